// Package laplacian holds the Laplacian of a network, with or without gains, and its preconditioners.
//
// A [Matrix] is read from a CSR, or assembled from the weights of arcs by a [Network]. [NewForest], [NewSpanningTree] and
// [NewApproxCholesky] precondition it, and [StarMesh] shrinks it for a direct factor. Nothing here chooses among them.
package laplacian
