// Package commodity sends many commodities through one network at the least cost. Each has its own origin and
// destination, and each arc's capacity, cost and convex curve apply to the total flow on it. That covers freight, and
// least-delay routing in data networks.
//
// Each [Class] of goods may have its own costs, barred arcs and size. A [Demand] may be left unmet at a penalty, or
// [Problem.GreatestShare] finds the multiple of all demands that fits. The network may have hubs and two-way arcs.
//
// [Problem.Solve] keeps a working set of routes, and shortest paths under the arcs' prices both add to it and prove
// the optimum. [Problem.Verify] checks a stored answer without solving.
//
// Package table reads arcs and demands from CSV files, and package traffic is the same model for roads.
package commodity
