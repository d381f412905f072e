package check

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Certificates are judged by ratios within one sum, so that no choice of units matters.
const (
	// Margin is the share of its terms by which a certificate's inequality must hold.
	Margin = 1e-9
	// maxDefect is the share of its terms by which a sum that should vanish may fail to. The certificate is then exact
	// for a matrix whose entries differ by that share.
	maxDefect = 1e-13
	// The margin must also exceed the worst defect this many times, or the defect alone might explain it.
	marginOverDefect = 1e4
	// leastSum keeps a proof clear of products that underflow to zero.
	leastSum = 1e-200
)

// proof is a sum that must be positive, with the sum of its terms' sizes and the worst defect met on the way.
type proof struct{ sum, size, defect float64 }

func (p *proof) add(term float64) { p.sum, p.size = p.sum+term, p.size+math.Abs(term) }

// tolerate accepts a value that should be zero, given the size of its terms.
func (p *proof) tolerate(value, size float64) bool {
	if value != 0 {
		p.defect = max(p.defect, math.Abs(value)/size)
	}
	return p.defect <= maxDefect
}

func (p *proof) holds() bool {
	return p.sum > max(Margin, marginOverDefect*p.defect)*p.size+leastSum
}

func boundFor(multiplier, lower, upper float64) float64 {
	if multiplier > 0 {
		return lower
	}
	return upper
}

// Infeasible returns nil if y proves, by Farkas's lemma, that no x meets the rows and bounds.
func Infeasible(p *program.Program, y []float64) *Flaw {
	var excess proof
	for i, v := range y {
		if v == 0 {
			continue
		}
		bound := boundFor(v, p.RowLower[i], p.RowUpper[i])
		if !vec.Finite(v * bound) {
			return inRow(i, "has the multiplier %g and no bound on that side", v)
		}
		excess.add(v * bound)
	}
	for j := range p.Cols {
		price, size := p.Price(j, y)
		if bound := boundFor(-price, p.Lower[j], p.Upper[j]); vec.Finite(bound) {
			// What rounding or the defect leaves of a price that should vanish proves nothing.
			term := -price * bound
			excess.add(min(term, max(0, term-Margin*size*math.Abs(bound))))
		} else if !excess.tolerate(price, size) {
			return InColumn(j, "has the weight %g in the combined row and no bound on that side", price)
		}
	}
	if !excess.holds() && !InfeasibleExactly(p, y) {
		return Overall("the combined row is violated by only %g, among terms of size %g, with a defect of %.2g",
			excess.sum, excess.size, excess.defect)
	}
	return nil
}

// Unbounded returns nil if no row or bound limits the ray from x, and the objective falls without limit along it.
// It does not test x itself.
func Unbounded(p *program.Program, x, ray []float64) *Flaw {
	if p.Smooth {
		return Overall("no finite test shows that a general function is unbounded")
	}
	var descent proof
	for j, d := range ray {
		if d != 0 && (vec.Finite(boundFor(-d, p.Lower[j], p.Upper[j])) || !vec.Finite(d)) {
			return InColumn(j, "moves by %g towards a bound", d)
		}
	}
	change, size := make([]float64, p.Rows), make([]float64, p.Rows)
	p.Activities(change, size, ray)
	for i, d := range change {
		if !vec.Finite(d) || vec.Finite(boundFor(-d, p.RowLower[i], p.RowUpper[i])) && !descent.tolerate(d, size[i]) {
			return inRow(i, "moves by %g towards a bound", d)
		}
	}
	concavity, flat := descent, true
	for j, d := range ray {
		curve, size := p.QuadraticRow(j, ray)
		concavity.sum, concavity.size = concavity.sum-d*curve, concavity.size+math.Abs(d)*size
		descent.add(-p.Linear[j] * d)
		// Where Q·ray is not zero the slope depends on x, and only an exact zero curvature can be trusted.
		if math.Abs(curve) > maxDefect*size {
			descent.add(-curve * x[j])
			flat = false
		} else {
			descent.tolerate(curve, size)
		}
	}
	if concavity.holds() || descent.holds() && (flat || concavity.size == 0) {
		return nil
	}
	return Overall("along the ray the objective has slope %g and curvature %g", -descent.sum, -concavity.sum)
}
