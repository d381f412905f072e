package check

import "math"

const batch = 64

// terms are the slopes and prices of a batch of columns, with their sizes. Short loops find them sooner than a call for each.
type terms struct{ slope, slopeSize, price, priceSize [batch]float64 }

// load takes the columns from lo on, but none from hi.
func (t *terms) load(p *Point, lo, hi int) {
	hi = min(hi, lo+batch)
	p.Program.Prices(t.price[:hi-lo], t.priceSize[:], lo, p.Y)
	for k, cost := range p.Program.Linear[lo:hi] {
		if p.isLinear() {
			t.slope[k], t.slopeSize[k] = cost, math.Abs(cost)
		} else {
			t.slope[k], t.slopeSize[k] = p.Slope(lo + k)
		}
	}
}

func (p *Point) isLinear() bool { return p.Program.Diagonal == nil && p.Gradient == nil }
