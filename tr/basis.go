package tr

import (
	"encoding/json"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Position says where a variable, or a row's value, rests at an optimum.
type Position int8

// The positions.
const (
	Basic   Position = iota // no bound holds it, and its multiplier is exactly zero
	AtLower                 // a variable lies exactly on that bound, and a row does but for rounding
	AtUpper
	AtZero // it is not basic and rests at zero, which is no bound: a free variable, or an empty two-way arc
)

// Basis has a position for each variable and each row. In a linear program as many are [Basic] as there are rows, and
// their columns of [A I] are independent. In a quadratic program any number may be: it is the active set.
type Basis struct{ Columns, Rows []Position }

// Range is an interval, whose ends may be infinite.
type Range struct{ Low, High float64 }

// MarshalJSON writes [low, high], with null for no limit.
func (r Range) MarshalJSON() ([]byte, error) {
	var ends [2]*float64
	for k, end := range [2]*float64{&r.Low, &r.High} {
		if vec.Finite(*end) {
			ends[k] = end
		}
	}
	return json.Marshal(ends)
}

// UnmarshalJSON reads what [Range.MarshalJSON] writes.
func (r *Range) UnmarshalJSON(text []byte) error {
	ends := [2]float64{math.Inf(-1), math.Inf(1)} // which null leaves as they are
	err := json.Unmarshal(text, &ends)
	r.Low, r.High = ends[0], ends[1]
	return err
}

// Ranges say how far each number of a linear program can move, while all others stay, before the [Basis] is no longer
// optimal. Within a cost's range the point stays the same. Within a bound's range the multipliers do, so the objective
// changes by the bound's multiplier for each unit. At a degenerate vertex both may last longer than the basis.
type Ranges struct {
	// Cost, Lower and Upper are for each variable's linear cost and its bounds.
	Cost, Lower, Upper []Range
	// RHS is for each row's right-hand side: the bound that holds, or else the nearer one. An equation's move as one.
	RHS []Range
}

// keepClosed corrects the ranges of the variables that an infinite cost has closed, which were solved for as fixed and free
// of cost. Their bounds do not hold, and they stay closed for any cost from their price up.
func (r *Ranges) keepClosed(costs, reducedCosts []float64) {
	for j := 0; r != nil && j < len(costs); j++ {
		if inf := costs[j]; math.IsInf(inf, 1) {
			r.Cost[j], r.Lower[j], r.Upper[j] = Range{0 - reducedCosts[j], inf}, Range{-inf, 0}, Range{0, inf}
		}
	}
}

func basisOf(b program.Basis, cols int) *Basis {
	all := make([]Position, len(b))
	for k, position := range b {
		all[k] = Position(position)
	}
	return &Basis{Columns: all[:cols:cols], Rows: all[cols:]}
}

// fits reports whether b has a valid position for each of p's columns and rows.
func (b *Basis) fits(p *program.Program) bool {
	if b == nil || len(b.Columns) != p.Cols || len(b.Rows) != p.Rows {
		return false
	}
	for _, positions := range [...][]Position{b.Columns, b.Rows} {
		for _, position := range positions {
			if position < Basic || position > AtZero {
				return false
			}
		}
	}
	return true
}

// joined returns b in one list, in dst's storage.
func (b *Basis) joined(dst program.Basis) program.Basis {
	dst = vec.Resize(dst, len(b.Columns)+len(b.Rows))[:0]
	for _, positions := range [...][]Position{b.Columns, b.Rows} {
		for _, position := range positions {
			dst = append(dst, program.Position(position))
		}
	}
	return dst
}
