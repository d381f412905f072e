// Package tuning holds the choices that depend on a program's structure. They are made once, here, so that the methods
// and the subproblem never ask what kind of matrix they have.
package tuning

import (
	"math"

	"github.com/dikin-go/dikin/tr/internal/program"
)

// Tuning is those choices.
type Tuning struct {
	// Oversteps lets Mehrotra's steps pass a few bounds. After a WideOvershoot μ waits for the rows, and a step is shortened
	// until its overshoot is below MostOvershoot. Both are shares of the gap.
	Oversteps                    bool
	WideOvershoot, MostOvershoot float64
	// WarmOversteps reports that they save more time than centrality correctors after a warm start too.
	WarmOversteps bool
	// MostOversteps bounds their number.
	MostOversteps float64
	// Proximal times μ, over (1 + |x|)², is added to the damping. It keeps free variables in step with the others, and
	// the more there is, the fewer digits they cost a factor.
	Proximal float64
	// DearProofs reports that the search for a certificate costs as much as the solve.
	DearProofs bool
	// RefinePredictor is false where a direct factor, such as a Laplacian's, is accurate enough as it is.
	RefinePredictor bool
	// Potentials reports that y is fixed only up to a constant, so that its size means nothing.
	Potentials bool
	// CheckRowsWithin puts off the check of an answer while the rows' residual is falling and is more than so many
	// times its aim.
	CheckRowsWithin float64
}

// manyColumns is the number from which a few bounds block most steps. With fewer, centrality correctors do better.
const manyColumns = 4000

// leastProximal barely shortens a step.
const leastProximal = 1e-4

// For returns the tuning for a scaled program.
func For(p *program.Program) Tuning {
	none := math.Inf(1)
	t := Tuning{
		Oversteps: true, WideOvershoot: 0.002, MostOvershoot: none, MostOversteps: 50,
		Proximal: leastProximal, RefinePredictor: true, CheckRowsWithin: none,
	}
	switch {
	case p.Graph != nil: // a check costs half an iteration here, and seldom passes sooner
		t.RefinePredictor, t.Potentials, t.CheckRowsWithin = false, true, 40
		t.WarmOversteps = p.Cols >= manyColumns
	case p.Bordered:
	case p.Cols >= manyColumns && !p.Smooth:
		t.WideOvershoot, t.MostOvershoot, t.MostOversteps = 0.01, 0.02, 150
		t.Proximal, t.DearProofs = 1e-2, true
	default:
		t.Oversteps, t.DearProofs = false, true
	}
	return t
}

// Cautious returns t without the heuristics that have no proof, for a program that has stalled or is likely to.
func (t Tuning) Cautious() Tuning {
	t.Oversteps, t.Proximal = false, leastProximal
	return t
}

// IsOnTrial reports that trouble is more likely to come from oversteps than from the program, and cheaper to rule out.
func (t Tuning) IsOnTrial() bool { return t.Oversteps && t.DearProofs }
