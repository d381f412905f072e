// Package kkt solves the equations of a projection,
//
//	G d + Aᵀλ = r,  A d - δλ = b.
//
// A [System] eliminates d, has a [Solver] find λ, and refines the result. A [Factor] is the direct Solver. The [Planner]
// decides which matrix it is made of, and whether that fits in [Memory].
package kkt
