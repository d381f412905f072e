// Package krylov has two conjugate gradient methods.
//
// [PCG] solves a symmetric positive semidefinite system. [Steihaug] minimises a quadratic on the null space of a
// matrix and within an ellipsoid, the subproblem of a trust-region method. Both see matrices and preconditioners only
// through small interfaces, keep their workspaces between calls, and report why they stopped.
// Package [github.com/dikin-go/dikin/precond] has preconditioners for the one and a [Projector] for the other.
package krylov
