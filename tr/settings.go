package tr

import (
	"time"

	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/sparse"
)

// DefaultTolerance is the tolerance that a zero [Settings.Tolerance] stands for. For a Func with no gradient it
// stands for 1e-6.
const DefaultTolerance = 1e-8

// Settings control a solve. A nil *Settings, and each zero field, means the default.
type Settings struct {
	Method Method
	// Tolerance bounds the three relative [Residuals] of an optimum.
	Tolerance float64
	// MaxIterations limits the outer iterations, phase one included. The default is 1000.
	MaxIterations int
	// TimeLimit is none by default.
	TimeLimit time.Duration
	// Threads is GOMAXPROCS by default. The result does not depend on it.
	Threads int
	// Pool, when set, takes the place of Threads, so that the objective's own products can share the solver's
	// threads. The caller closes it.
	Pool *sparse.Pool
	// Solver, when set, does the solve, so that a model solved again and again reuses its orderings and storage.
	// Settings with one serve one goroutine at a time.
	Solver *Solver
	// MemoryLimit, in bytes, bounds a direct factorisation with its analysis. Beyond it, the automatic choice turns to PCG.
	// The default is most of the memory that is free.
	MemoryLimit int64

	// Callback is called at the start and after each iteration. To stop the solve from it, cancel the context.
	Callback func(Iteration)

	// WarmStart is the result for a problem of the same size and similar data. It needs only X, and
	// RowDuals if there are any. It takes the place of [Problem.Start].
	WarmStart *Result
	// Starts, if more than one, solves an objective that is not known to be convex from so many points, and keeps the best
	// optimum. The first is the usual start, and the others are seeded. MaxIterations is for each, and Callback sees the
	// first. They run side by side if the problem has no functions, or has [Problem.Fork].
	Starts int

	// Projection overrides the automatic choice of linear algebra.
	Projection precond.Kind
	// Preconditioner replaces the built-in preconditioners. It is given A G⁻¹ Aᵀ after presolve and scaling.
	Preconditioner precond.Preconditioner

	// NoPresolve keeps every row, and every variable that its own bounds do not fix. See [Removals].
	NoPresolve bool
	// Vertex finishes a linear program at an optimal vertex, and a convex quadratic one exactly on the bounds that hold,
	// whatever that costs. The result then has a [Basis]. NoVertex keeps the interior point. With neither, a problem is
	// finished if it is small, or if that takes little work beside the solve. A linear network with whole or decimal
	// supplies and bounds then always ends at a vertex, although a large one comes without its basis.
	Vertex, NoVertex bool
	// Ranges asks for the [Ranges] of a linear program, and implies Vertex.
	Ranges bool

	// Curvature selects M_k, the Hessian of the quadratic model.
	Curvature Curvature
	// ModelHessProd, when set, is M_k itself: it sets dst to M_k v at the point x. It stands for the whole objective.
	ModelHessProd func(dst, x, v []float64)

	// Beta shortens the step, and Gamma is the share of the predicted decrease that the Armijo test (2.1) asks for.
	// Both lie in (0, 1). The defaults are 0.5 and 1e-4.
	Beta, Gamma float64
	// Delta, in (0, 1), keeps the radius δ_k of the Affine method below 1/Delta, and its trust region's radius above
	// Delta. The default is 1e-6.
	Delta float64
	// Radius, in (0, 1), fixes δ_k for the Affine method. The default is to take long steps.
	Radius float64
	// ExactSubproblem makes the Affine method solve (SP) exactly, by a search on its multiplier ν.
	// With Radius and NoPresolve, that is Algorithm 1 to the letter.
	ExactSubproblem bool
}

// Method is a rule for building the model that each iteration minimises.
type Method int

const (
	// PrimalDual follows the barrier function's minimisers, from a start that need not be feasible.
	PrimalDual Method = iota
	// Affine is Bonnans and Pola's Algorithm 1. After phase one every iterate is feasible and f never rises.
	Affine
)

// Curvature is a source of M_k, the Hessian of the quadratic model.
type Curvature int

// The sources of M_k.
const (
	// AutoCurvature is the problem's Hessian where it has one, and otherwise Differences.
	AutoCurvature Curvature = iota
	// Differences takes products with the Hessian of Func from differences of its gradient.
	Differences
	// LBFGS is a limited-memory BFGS approximation to the Hessian of Func, kept positive definite.
	LBFGS
	// NoCurvature is M_k = 0. With the Affine method that gives Dikin's step.
	NoCurvature
)
