// Package sparse stores sparse matrices and multiplies by them.
//
// [CSR] is the general form, and [Incidence] the node-arc matrix of a graph. Both are checked when they are made and
// both implement gonum's mat.Matrix. [Builder] assembles a CSR from entries in any order, and [FromMatrix] converts
// any gonum or james-bowman/sparse matrix. [Product] multiplies by a matrix and its transpose on a [Pool] of threads.
// [ReadMatrixMarket] and [WriteMatrixMarket] exchange matrices with other programs.
//
// Indices are 32 bits wide, so a matrix has at most [MaxSize] rows, columns and entries.
// As in gonum, At, Row and the products panic when an index or a length does not fit the matrix.
// A product's destination must not share storage with its operand.
//
// To solve a symmetric system, factor it with [github.com/dikin-go/dikin/sparse/ldl], or iterate with
// [github.com/dikin-go/dikin/krylov.PCG] and a preconditioner from [github.com/dikin-go/dikin/precond].
package sparse
