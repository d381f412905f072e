package check

import (
	"math"

	"github.com/dikin-go/dikin/tr/internal/program"
)

// BasisFlaw returns why an optimum, which must have been measured, does not rest where the basis says.
// The allowance is for numbers that were saved with fewer digits.
func (p *Point) BasisFlaw(b program.Basis, tolerance float64) *Flaw {
	q := p.Program
	for j, x := range p.X {
		_, slope := p.Slope(j)
		_, price := q.Price(j, p.Y)
		if cause := misplaced(b[j], x, q.Lower[j], q.Upper[j], tolerance*(1+math.Abs(x)), math.Abs(p.Z[j]) > tolerance*(1+slope+price)); cause != "" {
			return InColumn(j, "is at %.10g with the reduced cost %.10g, %s", x, p.Z[j], cause)
		}
	}
	return p.MisplacedRow(b, tolerance)
}

// MisplacedRow is [Point.BasisFlaw] for the rows alone.
func (p *Point) MisplacedRow(b program.Basis, tolerance float64) *Flaw {
	q := p.Program
	for i, v := range p.activity {
		if cause := misplaced(b[q.Cols+i], v, q.RowLower[i], q.RowUpper[i], tolerance*(1+p.size[i]), math.Abs(p.Y[i]) > tolerance); cause != "" {
			return inRow(i, "is at %.10g with the dual value %.10g, %s", v, p.Y[i], cause)
		}
	}
	return nil
}

func misplaced(position program.Position, v, lower, upper, near float64, priced bool) string {
	switch rest, at := program.Rest(position, lower, upper); {
	case position == program.Basic && priced:
		return "and so is not basic"
	case position != program.Basic && (rest != position || !(math.Abs(v-at) <= near)):
		return "which is not where the basis has it"
	}
	return ""
}
