// Package network models minimum-cost and maximum flow problems, with linear or nonlinear arc costs.
//
// A [Network] has nodes with supplies, and arcs with bounds and costs. A flow is feasible when it lies within the
// bounds and the net flow out of each node equals the node's supply. A demand is a negative supply. An arc that
// carries x costs Cost·x, plus its [Curve] if it has one.
//
// [Network.Solve] returns the flows and the node potentials. If there is no feasible flow it returns the [Cut] that
// proves so, and if the cost can fall without limit, the [Cycle].
//
// A network may also have ranges of supply ([Network.SetSupplyRange], [Network.RelaxImbalance]), two-way arcs
// ([Network.SetTwoWay]), gains ([Network.SetGain]) and side constraints ([Constraint]), and may ask for the greatest
// flow at the least cost ([Network.MaximizeFlowAtLeastCost]). docs/networks.md says how they combine.
//
// The packages dimacs and table read networks from files, and [FromGraph] takes a gonum graph.
package network
