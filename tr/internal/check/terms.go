package check

import "math"

const batch = 64

// terms are the slopes and prices of a batch of columns, with their sizes. Short loops find them sooner than a call for each.
type terms struct{ slope, slopeSize, price, priceSize [batch]float64 }

// load takes the columns from lo on, but none from hi.
func (t *terms) load(p *Point, lo, hi int) {
	hi = min(hi, lo+batch)
	p.Program.Prices(t.price[:hi-lo], t.priceSize[:], lo, p.Y)
	t.loadSlopes(p, lo, hi)
}

func (t *terms) loadSlopes(p *Point, lo, hi int) {
	q := p.Program
	switch linear := q.Linear[lo:hi]; {
	case p.Gradient != nil || q.Coupling != nil:
		for k := range linear {
			t.slope[k], t.slopeSize[k] = p.Slope(lo + k)
		}
	case q.Diagonal != nil:
		diagonal, x := q.Diagonal[lo:hi], p.X[lo:hi]
		for k, cost := range linear {
			own := float64(diagonal[k] * x[k])
			t.slope[k], t.slopeSize[k] = own+cost, math.Abs(own)+math.Abs(cost)
		}
	default:
		for k, cost := range linear {
			t.slope[k], t.slopeSize[k] = cost, math.Abs(cost)
		}
	}
}
