// Package tuning holds the choices that depend on a program's structure. They are made once, here, so that the methods
// and the subproblem never ask what kind of matrix they have.
package tuning

import (
	"math"

	"github.com/dikin-go/dikin/tr/internal/program"
)

// Tuning is those choices.
type Tuning struct {
	// Oversteps lets Mehrotra's steps pass a few bounds. Ill-conditioned rows would magnify the errors that this leaves.
	Oversteps bool
	// RefinePredictor is false where a direct factor, such as a Laplacian's, is accurate enough as it is.
	RefinePredictor bool
	// Potentials reports that y is fixed only up to a constant, so that its size means nothing.
	Potentials bool
	// CheckRowsWithin puts off the check of an answer while the rows' residual is falling and is more than so many
	// times its aim.
	CheckRowsWithin float64
}

// For returns the tuning for a scaled program.
func For(p *program.Program) Tuning {
	if p.Graph != nil { // a check costs half an iteration here, and seldom passes sooner
		return Tuning{Oversteps: true, Potentials: true, CheckRowsWithin: 40}
	}
	return Tuning{Oversteps: p.Bordered, RefinePredictor: true, CheckRowsWithin: math.Inf(1)}
}

// Cautious returns t without the heuristics that have no proof, for a program that has stalled or is likely to.
func (t Tuning) Cautious() Tuning {
	t.Oversteps = false
	return t
}
