package check

import (
	"math"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/internal/parallel"
)

// Residuals are relative to the sizes of their terms. Without a limit on those, any error would pass at a point with a
// huge circulation, or with huge multipliers. The limits come from the numbers that the optimum really depends on.

const (
	// maxCancellation is the limit, as a multiple of the largest such number. It allows for the units of rows and columns.
	maxCancellation = 1e4
	// A bound matters if its multiplier times its size is this share of 1 + |f|. The gap keeps such a multiplier honest.
	payingShare = 1e-6
)

// magnitude gathers the sizes that matter.
type magnitude struct{ objective, sum, largest, slope float64 }

func (a magnitude) merge(b magnitude) magnitude {
	return magnitude{a.objective + b.objective, a.sum + b.sum, max(a.largest, b.largest), max(a.slope, b.slope)}
}

func (a *magnitude) add(size float64) {
	if size > 0 && size <= math.MaxFloat64 {
		a.sum += size
		if size > a.largest {
			a.largest = size
		}
	}
}

// addRange adds the bound that keeps a value from zero, and the one that the multiplier pays for.
// Without multipliers, any bound that the value has reached counts.
func (p *Point) addRange(m *magnitude, v, lower, upper float64, multipliers []float64, k int) {
	if lower > 0 {
		m.add(lower)
	} else if upper < 0 {
		m.add(-upper)
	}
	if p.Z == nil {
		if v <= lower || v >= upper {
			m.add(math.Abs(v))
		}
	} else if z := multipliers[k]; z != 0 {
		if size := math.Abs(boundFor(z, lower, upper)); size*math.Abs(z) >= payingShare*(1+math.Abs(p.objective)) {
			m.add(size)
		}
	}
}

// limitPrices sets the objective and maxPrice. A cost that its own bound takes up, as a prohibitive one is, does not
// reach the multipliers of the rows.
func (p *Point) limitPrices() {
	m := parallel.Reduce(p.Pool, len(p.X), p, func(p *Point, lo, hi int) (m magnitude) {
		var terms terms
		for j := lo; j < hi; j++ {
			k := uint(j-lo) % batch
			if k == 0 {
				terms.loadSlopes(p, j, min(hi, j+batch))
			}
			slope, size := terms.slope[k], terms.slopeSize[k]
			if x := p.X[j]; x != 0 {
				curve, _ := p.Program.QuadraticRow(j, p.X)
				m.objective += (p.Program.Linear[j] + curve/2) * x
			}
			if !(size > m.slope) || p.Y == nil {
				continue
			}
			if price, _ := p.Program.Price(j, p.Y); size > 2*math.Abs(slope) || 2*math.Abs(price) > math.Abs(slope) {
				m.slope = size
			} else {
				m.slope = max(m.slope, min(size, number.Far))
			}
		}
		return m
	}, magnitude.merge)
	p.objective, p.maxPrice = p.Program.Constant+p.Value+m.objective, maxCancellation*(1+m.slope)
}

// limitActivities sets maxActivity. A value counts as far as the objective accounts for it. In a network, no more needs
// to pass through a node than all those sizes together.
func (p *Point) limitActivities() {
	q := p.Program
	m := parallel.Reduce(p.Pool, len(p.X), p, func(p *Point, lo, hi int) (m magnitude) {
		q, accounted := p.Program, 0.0
		for j := lo; j < hi; j++ {
			p.addRange(&m, p.X[j], q.Lower[j], q.Upper[j], p.Z, j)
			if x := math.Abs(p.X[j]); x > accounted {
				if q.Diagonal != nil && q.Diagonal[j] != 0 {
					accounted = x
				} else if _, size := p.Slope(j); size != 0 {
					accounted = max(accounted, min(x, (1+math.Abs(p.objective))/size))
				}
			}
		}
		m.add(accounted)
		return m
	}, magnitude.merge)
	for i, v := range p.activity {
		p.addRange(&m, v, q.RowLower[i], q.RowUpper[i], p.Y, i)
	}
	p.maxActivity = maxCancellation * (1 + m.largest)
	if q.Graph != nil {
		p.maxActivity = min(p.maxActivity, 2*m.sum)
	}
}
