// Package ldl factors a sparse symmetric matrix as P A Pᵀ = L D Lᵀ, with L unit lower triangular and D diagonal.
//
// The order of the pivots is fixed in advance, to keep L sparse. That suits positive definite matrices, and
// quasi-definite ones such as regularised KKT matrices, which can be factored in any order (Vanderbei 1995).
// A singular matrix, such as a graph's Laplacian, needs a [Regularization]: see the example.
//
// Give the whole matrix or its upper triangle. Entries below the diagonal are ignored, and absent ones are zero.
// A lower triangle alone is an error.
//
// [Analyze] orders a pattern and predicts the factor's size and cost, cheaply even when they are enormous.
// [NewFactor] takes the memory. [Factor.Factorize] can then be called for any number of matrices with that pattern,
// and [Factor.SolveVecTo] and [Factor.RefineVecTo] for any number of right-hand sides.
//
// The method is supernodal and left-looking. Large problems run on a pool of threads, which share out independent
// subtrees and the rows of tall panels. The results have the same bits for any number of them.
package ldl
