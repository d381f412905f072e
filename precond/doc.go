// Package precond has preconditioners for symmetric positive semidefinite systems, and the projection on the null
// space of a matrix that an interior-point method builds from them.
//
// [New] gives a preconditioner for use with [github.com/dikin-go/dikin/krylov.PCG]. For graph Laplacians,
// [ApproxCholesky] takes a number of steps that hardly grows with the graph's size or with the spread of its weights. For
// other matrices, try [IncompleteCholesky], or a direct factor from package [github.com/dikin-go/dikin/sparse/ldl].
//
// [Projection] solves G d + Aᵀλ = r, A d = b, directly or by PCG. It chooses between them by predicted work,
// and changes over when the counted work calls for it. It finds a network, with gains or a few other rows, in any matrix.
//
// docs/linear-algebra.md is the manual.
package precond
