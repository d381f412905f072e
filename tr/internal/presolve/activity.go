package presolve

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

// extreme is one end of the range of a sum: its finite terms, their sizes, and the number of infinite ones.
type extreme struct {
	sum, size float64
	infinite  int
}

func (e extreme) plus(term float64) extreme {
	if size := math.Abs(term); size <= math.MaxFloat64 {
		return extreme{e.sum + term, e.size + size, e.infinite}
	}
	return extreme{e.sum, e.size, e.infinite + 1}
}

func (e extreme) isFinite() bool { return e.infinite == 0 && vec.Finite(e.size) }

// without returns the sum less one of its terms, and whether that is finite.
func (e extreme) without(term float64) (float64, bool) {
	if e.infinite == 0 {
		return e.sum - term, true
	}
	return e.sum, e.infinite == 1 && !vec.Finite(term)
}

// activity is the range of a row's value within the columns' bounds.
type activity struct{ least, most extreme }

// termRange returns the range of a·x for x between two bounds.
func termRange(a, lower, upper float64) (low, high float64) {
	if a < 0 {
		return float64(a * upper), float64(a * lower)
	}
	return float64(a * lower), float64(a * upper)
}

// quotientRange returns the range of x for a·x between two bounds.
func quotientRange(a, low, high float64) (lower, upper float64) {
	if a < 0 {
		return high / a, low / a
	}
	return low / a, high / a
}

func (s *presolver) activityOf(i int32) activity { return s.activityWithout(i, none) }

func (s *presolver) activityWithout(i, except int32) activity {
	var least, most extreme
	cols, vals := s.byRow.entries(i)
	lower, upper := s.work.Lower, s.work.Upper
	for k, j := range cols {
		if j != except {
			low, high := termRange(vals[k], lower[j], upper[j])
			least, most = least.plus(low), most.plus(high)
		}
	}
	return activity{least, most}
}

// settleRow reports whether row i is redundant, forcing or a singleton, and if so leaves it ready to be removed.
// It also finds a row that cannot be met.
func (s *presolver) settleRow(i int32, r *activity) (rule Rule, settled bool) {
	lower, upper := s.work.RowLower[i], s.work.RowUpper[i]
	least, most, hasLeast, hasMost := r.least.sum, r.most.sum, r.least.isFinite(), r.most.isFinite()
	lowSize, highSize := r.least.size+s.shifted[i], r.most.size+s.shifted[i]
	switch {
	case hasLeast && least > upper+rounding*lowSize && !s.overlook(least-upper, lowSize, weighted{i, -1}),
		hasMost && most < lower-rounding*highSize && !s.overlook(lower-most, highSize, weighted{i, 1}),
		s.byRow.count(i) == 0:
		return RedundantRow, true
	case hasLeast && least >= upper-rounding*lowSize:
		s.force(i, -1)
		return ForcingRow, true
	case hasMost && most <= lower+rounding*highSize:
		s.force(i, 1)
		return ForcingRow, true
	case r.staysAbove(lower) && r.staysBelow(upper):
		return RedundantRow, true
	case s.byRow.count(i) == 1:
		s.boundBySingleton(i)
		return SingletonRow, true
	}
	return 0, false
}

func (r *activity) staysAbove(lower float64) bool {
	return lower < -math.MaxFloat64 || r.least.isFinite() && r.least.sum >= lower
}

func (r *activity) staysBelow(upper float64) bool {
	return upper > math.MaxFloat64 || r.most.isFinite() && r.most.sum <= upper
}

// dropRedundantBound removes the bound of a range that the row cannot pass, which may free its columns.
func (s *presolver) dropRedundantBound(i int32, r *activity) {
	switch p := &s.work; {
	case s.isEquation(i):
		return
	case vec.Finite(p.RowLower[i]) && r.staysAbove(p.RowLower[i]):
		p.RowLower[i] = math.Inf(-1)
	case vec.Finite(p.RowUpper[i]) && r.staysBelow(p.RowUpper[i]):
		p.RowUpper[i] = math.Inf(1)
	default:
		return
	}
	s.byRow.touchCrossing(i)
}
