// Package commodity sends many commodities through one network at the least cost. Each has its own origin and
// destination, and each arc's capacity, cost and convex curve apply to the total flow on it. That covers freight, and
// least-delay routing in data networks.
//
// [Problem.Solve] keeps a working set of routes, and shortest paths under the arcs' prices both add to it and prove
// the optimum. [Problem.Verify] checks a stored answer without solving.
//
// Package table reads arcs and demands from CSV files, and package traffic is the same model for roads.
package commodity
