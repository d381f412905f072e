// Package normal solves the normal equations (A W Aᵀ + δI) λ = rhs by PCG.
//
// A [Matrix] stands for their matrix, where A is a network, a network with a border of other rows, or anything else.
// A [Stage] names a preconditioner for it, and a [Solver] runs PCG with a cheap stage and then, if need be, a strong one.
package normal
