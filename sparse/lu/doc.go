// Package lu factors a basis of a sparse matrix, and keeps the factor up to date as its columns are replaced.
//
// A basis B of the m by n matrix A is m independent columns of [A I]. Index j < n stands for a column of A, and n+i for
// the unit column of row i. [Factor.Factorize] takes any list of such columns, keeps an independent set of them, and
// fills the basis up with unit columns. So it reveals the rank, and for a square matrix of full rank it is an ordinary
// LU factorisation. Each column of B has a slot, which [Factor.Basis] tells, and a solution of B x = b goes by slots.
//
// Pivots are chosen by Markowitz's rule with a threshold, and [Factor.Replace] is the update of Forrest and Tomlin
// (1972). A solve with a sparse right-hand side reads only the entries that it needs, and one bit for each row.
//
// The tolerances suit a matrix whose rows and columns are scaled so that its entries are near 1.
package lu
