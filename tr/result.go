package tr

import "time"

// Status says how a solve ended. Optimal, Infeasible and Unbounded are checked on the problem as it was given.
type Status int

// The statuses. With Stalled and the last three, the result holds the best point that was found.
const (
	Stalled        Status = iota // progress ended before any claim could be checked
	Optimal                      // the residuals are within the tolerance
	Infeasible                   // Certificate.RowDuals proves that no point meets the constraints
	Unbounded                    // X is feasible, and the objective falls without limit along Certificate.Ray
	IterationLimit               // Settings.MaxIterations was reached
	TimeLimit                    // Settings.TimeLimit or the context's deadline was reached
	Interrupted                  // the context was cancelled
)

// Result is the outcome of a solve.
type Result struct {
	Status Status
	// Reason is a sentence on why the solve ended, with the figures that decided it.
	Reason string

	// X is the point, always within its bounds, and Objective is the objective there.
	X         []float64
	Objective float64
	// RowDuals y and ReducedCosts z satisfy ∇f(X) = Aᵀy + z at an optimum. Each is the rate at which the optimum
	// changes with the bound that holds: positive on a lower bound and negative on an upper one.
	RowDuals, ReducedCosts []float64
	Residuals              Residuals

	// Local reports that the objective is not known to be convex, so that an optimum may be only a local one.
	// It is false if the solve ended before convexity was tested.
	Local bool
	// Optima is the number of local optima with different objectives that [Settings.Starts] found, and otherwise 0.
	Optima int `json:",omitempty"`
	// Vertex reports that X is a vertex, proved optimal in exact arithmetic. With integer data it is integer.
	Vertex bool
	// Basis says which bounds hold, if the optimum of a linear or convex quadratic program was finished exactly on them.
	// See [Settings.Vertex].
	Basis *Basis `json:",omitempty"`
	// Ranges is set if [Settings.Ranges] is, and the optimum of a linear program has a Basis.
	Ranges *Ranges `json:",omitempty"`
	// Certificate is nil unless the status is Infeasible or Unbounded.
	Certificate *Certificate

	// Removals has what presolve took out, by rule.
	Removals []Removal

	Stats Stats
	Times Times
}

// Residuals measure how far a point and its multipliers are from optimal. Each is relative.
type Residuals struct {
	// Primal is the worst violation of a row or bound, over 1 + the sum of the sizes of its terms.
	Primal float64
	// Dual is the largest entry of ∇f - Aᵀy - z, each over 1 + the sizes of its terms and of the gradient.
	Dual float64
	// Gap is the sum of each multiplier times the distance to its bound, plus the effect on f of the other two
	// residuals, over 1 + |f|. Up to 1e-7 of it is excused where it is no more than rounding error.
	Gap float64
}

// Certificate proves a problem infeasible or unbounded. One of its fields is set.
type Certificate struct {
	// RowDuals is a y for which the least yᵀr over the rows' ranges exceeds the greatest yᵀA x within the bounds.
	// For a network it is +1 on a set of nodes that cannot send all that they supply, or -1 on a set that cannot
	// receive all that they demand, and 0 elsewhere.
	RowDuals []float64
	// Ray is a direction that no row or bound limits, along which the objective falls for ever.
	// For a network it is ±1 on the arcs of one cycle.
	Ray []float64
}

// Stats count the work of a solve.
type Stats struct {
	Iterations         int // outer iterations, of every phase
	PhaseOneIterations int // those of them spent on finding a feasible point or a certificate
	SteihaugSteps      int // steps of projected CG on the subproblem
	PCGSteps           int // steps of PCG inside iterative projections
	Factorizations     int // direct factorisations and preconditioner builds
	Pivots             int // simplex pivots on the way to a vertex

	FuncEvaluations, GradEvaluations, HessEvaluations int

	// Rows and Columns are the size of the problem that was iterated on, after presolve and with slacks.
	Rows, Columns int
	// Projection names the linear algebra that was last in use.
	Projection string
}

// Times split a solve's time by phase. The phases also label CPU profiles, under the key "phase".
type Times struct {
	Prepare    time.Duration // checking the input, presolve, scaling and orderings
	Factor     time.Duration // building the model and factorising it
	Subproblem time.Duration // projections and CG
	Search     time.Duration // the Armijo search, the update and the stop tests
	Vertex     time.Duration // finishing at a vertex
	Verify     time.Duration // restoring the answer and checking it on the original problem
	PhaseOne   time.Duration // the part of all the above that went on a feasible point or a certificate
	Total      time.Duration
}

// Iteration reports on one iteration to [Settings.Callback].
type Iteration struct {
	// Number is 0 for the starting point.
	Number int
	// PhaseOne reports that the iteration sought a feasible point or a certificate. Objective is then not f.
	PhaseOne  bool
	Objective float64
	// Residuals are the solver's running estimates, taken on the scaled problem.
	Residuals Residuals

	Mu         float64 // the barrier parameter μ, or for Affine the multiplier ν_k
	Radius     float64 // δ_k, for Affine
	Step       float64 // the share of the model's step that was taken
	Backtracks int     // ℓ_k of (2.1)
	Predicted  float64 // the decrease that the model predicted
	CGSteps    int     // steps of projected CG and of PCG in this iteration
	Projection string  // the linear algebra in use
	Elapsed    time.Duration

	// X returns a copy of the iterate in the problem's own variables. It may be called only during the callback.
	X func() []float64
}
