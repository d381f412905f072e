package presolve

import "math"

// mergeParallelColumns joins the columns that are multiples of one another, with their costs. Where the costs differ,
// one may dominate.
func (s *presolver) mergeParallelColumns() {
	p := &s.work
	s.reset(p.Cols)
	for j := int32(0); int(j) < p.Cols; j++ {
		if s.byColumn.gone[j] || s.byColumn.count(j) == 0 || !s.isLinear(j) {
			continue
		}
		hash, lead := s.byColumn.hash(j)
		if twin := s.first(&s.byColumn, hash, j); twin != j && !s.pairColumns(j, twin) {
			hash += hashEntry(none, p.Linear[j]/lead+0) // -0 + 0 is 0
			if twin = s.first(&s.byColumn, hash, j); twin != j {
				s.pairColumns(j, twin)
			}
		}
	}
}

// pairColumns tries to remove one of two columns that may be parallel, and reports whether it removed j.
func (s *presolver) pairColumns(j, twin int32) bool {
	ratio, difference := s.ratio(&s.byColumn, j, twin)
	if size := math.Abs(ratio); !(difference <= sameColumn) || size < pivotShare || size > 1/pivotShare {
		return false
	}
	if cost := s.work.Linear; math.Abs(cost[j]-ratio*cost[twin]) <= sameColumn*math.Abs(cost[j]) {
		s.mergeColumns(j, twin, ratio)
	} else if !s.fixIfDominatedBy(j, twin, ratio) {
		s.fixIfDominatedBy(twin, j, 1/ratio)
	}
	return s.byColumn.gone[j]
}

// sameColumn is the relative difference up to which columns are merged. It leaves a ray its accuracy.
const sameColumn = 1e-15

// mergeColumns lets the twin stand for x_twin + ratio·x_j.
func (s *presolver) mergeColumns(j, twin int32, ratio float64) {
	p := &s.work
	low, high := termRange(ratio, p.Lower[j], p.Upper[j])
	lower, upper := p.Lower[twin]+low, p.Upper[twin]+high
	if !(lower < upper) {
		return
	}
	s.push(step{kind: mergedColumn, line: j, other: twin, factor: ratio}, nil, nil, none,
		p.Lower[twin], p.Upper[twin], p.Lower[j], p.Upper[j])
	s.substituted = true
	s.marks[twin] |= s.marks[j] & priced
	s.removeColumn(j, ParallelColumn)
	s.setBounds(twin, lower, upper)
}

func (p *page) splitMerged(t *step, x []float64, ray bool) {
	sum, b := x[t.other], p.ranges(t, ray)
	x[t.line] = nearestZero(t.factor, sum-b[1], sum-b[0], b[2], b[3])
	x[t.other] = min(max(cleaned(sum-t.factor*x[t.line], math.Abs(sum)), b[0]), b[1])
}

func priceMerged(t *step, z []float64) { z[t.line] = t.factor * z[t.other] }

func mergeValues(t *step, x []float64) { x[t.other] += t.factor * x[t.line] }
