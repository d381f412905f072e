// Package traffic finds the user equilibrium of a road network: the link flows at which no traveller can save time
// by changing route (Wardrop 1952).
//
// The equilibrium minimises Beckmann's objective, the sum over the links of the integral of their travel time.
// [Network.Solve] keeps a working set of routes for each origin and destination, which shortest paths add to.
// [Network.Evaluate] judges any link flows without the solver. With [Network.SystemOptimum], the total travel time is
// minimised instead, and the result has the tolls that would bring that about.
//
// Each [Class] of vehicle is in equilibrium under its own generalised cost, and a [Turn] may be banned or take time.
//
// Packages tntp, table and gmns read networks and trips from files.
package traffic
