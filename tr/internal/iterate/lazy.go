package iterate

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/bound"
)

// A bound that may only stand for "none" is lazy: the methods do not see it, and so take the same steps as without
// it. It is imposed when the iterate heads that far out.

const (
	// lazyFrom is the least size of a lazy bound, in units where the solution is near one.
	lazyFrom = 1 << 10
	// It is imposed before any entry of x gets within this factor of it.
	imposeMargin = 16
)

// deferFar returns the bounds of a side without the far limits. far gives the size from which a column's limit is far.
func (it *Iterate) deferFar(sign float64, bounds []float64, far func(j int) float64) []float64 {
	shared := true
	for j, v := range bounds {
		if limit := -sign * v; limit >= lazyFrom && limit <= math.MaxFloat64 && limit >= far(j) {
			if shared {
				bounds, shared = slices.Clone(bounds), false
			}
			bounds[j], it.nearestLazy = math.Inf(-int(sign)), min(it.nearestLazy, limit)
		}
	}
	return bounds
}

// ImposeBoundsFor imposes the lazy bounds that the step d could come near, and reports whether there were any. The step must then be
// found again.
func (it *Iterate) ImposeBoundsFor(d []float64) bool {
	if math.IsInf(it.nearestLazy, 1) {
		return false
	}
	mu := it.MeanProduct()
	if it.Bounds == 0 {
		mu = it.ValueScale()
	}
	return it.impose(vec.MaxAbs(it.Pool, d), mu)
}

// impose restores the bounds that a move of the given length could come near, with s·z = μ.
func (it *Iterate) impose(move, mu float64) bool {
	if math.IsInf(it.nearestLazy, 1) {
		return false
	}
	reach := imposeMargin * (vec.MaxAbs(it.Pool, it.X) + move)
	if !(reach >= it.nearestLazy) {
		return false
	}
	it.nearestLazy = math.Inf(1)
	it.imposeSide(&it.Lower, it.Program.Lower, reach, mu)
	it.imposeSide(&it.Upper, it.Program.Upper, reach, mu)
	it.listSides()
	return true
}

func (it *Iterate) imposeSide(b *bound.Side, bounds []float64, reach, mu float64) {
	for j, v := range bounds {
		if v == b.Bound[j] {
			continue
		}
		if math.Abs(v) > reach {
			it.nearestLazy = min(it.nearestLazy, math.Abs(v))
		} else if _, held := slices.BinarySearch(it.held.columns, int32(j)); !held {
			b.Impose(j, v, it.X[j], mu)
		}
	}
}
