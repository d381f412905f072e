package iterate

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/bound"
)

// A limit that may only stand for "none" is dormant: the methods do not see it, and so take the same steps as without
// it. It wakes when the iterate heads that far out.

const (
	// dormantFrom is the least size of a dormant limit, in units where the solution is near one.
	dormantFrom = 1 << 10
	// A limit wakes before any entry of x gets within this factor of it.
	wakeMargin = 16
)

// hideFar returns the bounds of a side without the far limits. far gives the size from which a column's limit is far.
func (it *Iterate) hideFar(sign float64, bounds []float64, far func(j int) float64) []float64 {
	shared := true
	for j, v := range bounds {
		if limit := -sign * v; limit >= dormantFrom && limit <= math.MaxFloat64 && limit >= far(j) {
			if shared {
				bounds, shared = slices.Clone(bounds), false
			}
			bounds[j], it.horizon = math.Inf(-int(sign)), min(it.horizon, limit)
		}
	}
	return bounds
}

// WakeFor wakes the limits that the step d could come near, and reports whether there were any. The step must then be
// found again.
func (it *Iterate) WakeFor(d []float64) bool {
	if math.IsInf(it.horizon, 1) {
		return false
	}
	mu := it.MeanProduct()
	if it.Bounds == 0 {
		mu = it.ValueScale()
	}
	return it.wake(vec.MaxAbs(it.Pool, d), mu)
}

// wake restores the limits that a move of the given length could come near, with s·z = μ.
func (it *Iterate) wake(move, mu float64) bool {
	if math.IsInf(it.horizon, 1) {
		return false
	}
	reach := wakeMargin * (vec.MaxAbs(it.Pool, it.X) + move)
	if !(reach >= it.horizon) {
		return false
	}
	it.horizon = math.Inf(1)
	it.wakeSide(&it.Lower, it.Program.Lower, reach, mu)
	it.wakeSide(&it.Upper, it.Program.Upper, reach, mu)
	it.listSides()
	return true
}

func (it *Iterate) wakeSide(b *bound.Side, bounds []float64, reach, mu float64) {
	for j, v := range bounds {
		if v == b.Bound[j] {
			continue
		}
		if math.Abs(v) > reach {
			it.horizon = min(it.horizon, math.Abs(v))
		} else if _, held := slices.BinarySearch(it.held.columns, int32(j)); !held {
			b.Impose(j, v, it.X[j], mu)
		}
	}
}
