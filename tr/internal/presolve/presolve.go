// Package presolve removes rows and columns that simple reasoning settles, and restores their multipliers afterwards
// (Andersen and Andersen 1995). Besides saving work, it removes the commonest causes of an empty interior.
//
// A rule is a case in reduceColumn or reduceRow. If it moves a row's multiplier elsewhere, it also appends a step, whose
// undo method (postsolve.go) moves it back.
package presolve

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Two numbers that differ by less than this share of the terms that they came from are taken as equal.
const rounding = 1e-13

// maxPasses bounds the work on chains of reductions that free only a row at a time.
const maxPasses = 40

// Reduction is a smaller program with the way back.
type Reduction struct {
	Program *program.Program
	Mapping program.Mapping

	original *program.Program
	steps    []step
}

type presolver struct {
	Reduction
	work                program.Program // with the bounds tightened so far
	rowGone, columnGone []bool
	x                   []float64 // of the columns that are gone
	changed             bool
	nearTwins           [][2]int // pairs of rows that are nearly parallel

	proves Prover
	proofs int // the conflicts that were put to it
	// infeasible reports that it accepted one, and unsound that one was neither proved nor slight.
	infeasible, unsound bool
}

// Reduce presolves p, whose matrix must be A. It returns nil if it removes nothing, or meets a conflict that it cannot
// pass over, which it has shown to proves.
func Reduce(ctx context.Context, p *program.Program, proves Prover) (*Reduction, error) {
	s := &presolver{work: *p, rowGone: make([]bool, p.Rows), columnGone: make([]bool, p.Cols), x: make([]float64, p.Cols)}
	s.original, s.proves, s.Mapping = p, proves, program.Identity(p)
	s.Mapping.Presolve = &s.Reduction
	for _, bounds := range []*[]float64{&s.work.RowLower, &s.work.RowUpper, &s.work.Lower, &s.work.Upper} {
		*bounds = slices.Clone(*bounds)
	}
	s.reduceUntilSettled(ctx)
	if !s.infeasible && ctx.Err() == nil {
		s.mergeDuplicateRows()
	}
	if s.changed {
		s.reduceUntilSettled(ctx)
	}
	if err := ctx.Err(); err != nil || s.infeasible || s.unsound {
		return nil, err
	}
	if len(s.steps)+len(s.nearTwins) == 0 && !slices.Contains(s.rowGone, true) && !slices.Contains(s.columnGone, true) {
		return nil, nil
	}
	rows := program.Where(p.Rows, func(i int) bool { return !s.rowGone[i] })
	cols := program.Where(p.Cols, func(j int) bool { return !s.columnGone[j] })
	var err error
	if s.Program, err = s.work.Restrict(rows, cols, s.x); err != nil {
		return nil, err
	}
	s.Mapping = s.Mapping.Restrict(rows, cols, s.x)
	return &s.Reduction, s.subtractParallel(rows)
}

func (s *presolver) reduceUntilSettled(ctx context.Context) {
	for pass := 0; pass < maxPasses && !s.infeasible && ctx.Err() == nil; pass++ {
		s.changed = false
		for j, gone := range s.columnGone {
			if !gone {
				s.reduceColumn(j)
			}
		}
		for k := range s.rowGone {
			i := k
			if pass%2 == 1 { // alternate directions, so that a chain in either one unravels in a single pass
				i = len(s.rowGone) - 1 - k
			}
			if !s.rowGone[i] && !s.infeasible {
				s.reduceRow(i)
			}
		}
		if !s.changed {
			return
		}
	}
}

func (s *presolver) fix(j int, value float64) {
	s.columnGone[j], s.x[j], s.changed = true, value, true
}

// reduceColumn fixes a column whose bounds meet, that is in no row, or whose cost and rows all favour the same bound.
func (s *presolver) reduceColumn(j int) {
	p := &s.work
	lower, upper := p.Lower[j], p.Upper[j]
	if lower == upper {
		s.fix(j, lower)
		return
	}
	if p.Smooth || p.IsCoupled(j) {
		return
	}
	rows, vals := p.ByColumn.Row(j)
	if p.Diagonal != nil && p.Diagonal[j] != 0 {
		if p.Diagonal[j] > 0 && !slices.ContainsFunc(rows, s.isActive) {
			s.fix(j, min(max(-p.Linear[j]/p.Diagonal[j], lower), upper))
		}
		return
	}
	mayFall, mayRise := p.Linear[j] >= 0, p.Linear[j] <= 0
	for k, i := range rows {
		if !mayFall && !mayRise {
			return
		}
		if s.rowGone[i] {
			continue
		}
		below, above := vec.Finite(p.RowLower[i]), vec.Finite(p.RowUpper[i])
		if vals[k] < 0 {
			below, above = above, below
		}
		mayFall, mayRise = mayFall && !below, mayRise && !above
	}
	switch {
	case mayFall && mayRise:
		s.fix(j, min(max(0, lower), upper))
	// Without a cost to gain, a column is not sent to its further bound, which may only stand for infinity.
	case mayFall && vec.Finite(lower) && (p.Linear[j] != 0 || math.Abs(lower) < math.Abs(upper)):
		s.fix(j, lower)
	case mayRise && vec.Finite(upper) && (p.Linear[j] != 0 || math.Abs(upper) < math.Abs(lower)):
		s.fix(j, upper)
	}
}

func (s *presolver) isActive(i int32) bool { return !s.rowGone[i] }

// span is the range of a row's value within the bounds.
type span struct {
	fixed, fixedSize float64 // from the columns that are gone
	least, leastSize float64
	most, mostSize   float64
	count, last      int // of the entries that are left
}

func (s *presolver) spanOf(i int) (r span) {
	cols, vals := s.work.A.Row(i)
	for k, j := range cols {
		if s.columnGone[j] {
			r.fixed, r.fixedSize = r.fixed+vals[k]*s.x[j], r.fixedSize+math.Abs(vals[k]*s.x[j])
			continue
		}
		low, high := vals[k]*s.work.Lower[j], vals[k]*s.work.Upper[j]
		if vals[k] < 0 {
			low, high = high, low
		}
		r.least, r.leastSize = r.least+low, r.leastSize+math.Abs(low)
		r.most, r.mostSize = r.most+high, r.mostSize+math.Abs(high)
		r.count, r.last = r.count+1, k
	}
	return r
}

// reduceRow removes a row that is empty, redundant, forcing or a singleton, or finds that it cannot be met.
func (s *presolver) reduceRow(i int) {
	r := s.spanOf(i)
	lower := program.Less(s.work.RowLower[i], r.fixed, r.fixedSize)
	upper := program.Less(s.work.RowUpper[i], r.fixed, r.fixedSize)
	lowNoise, highNoise := rounding*(r.leastSize+r.fixedSize), rounding*(r.mostSize+r.fixedSize)
	switch {
	case r.least > upper+lowNoise && !s.overlook(r.least-upper, r.leastSize+r.fixedSize, weighted{i, -1}),
		r.most < lower-highNoise && !s.overlook(lower-r.most, r.mostSize+r.fixedSize, weighted{i, 1}):
	case r.count == 0:
	case vec.Finite(r.least) && r.least >= upper-lowNoise:
		s.force(i, -1)
	case vec.Finite(r.most) && r.most <= lower+highNoise:
		s.force(i, 1)
	case r.least >= lower && r.most <= upper:
	case r.count == 1:
		s.tighten(i, r.last, lower, upper)
	default:
		return
	}
	s.rowGone[i], s.changed = true, true
}

// force fixes the columns of a row that can only just reach its lower bound (sign 1) or its upper one (sign -1).
func (s *presolver) force(i int, sign float64) {
	forced := forcingRow{row: i, sign: sign}
	cols, vals := s.work.A.Row(i)
	for k, j := range cols {
		if s.columnGone[j] {
			continue
		}
		forced.entries = append(forced.entries, k)
		if sign*vals[k] > 0 {
			s.fix(int(j), s.work.Upper[j])
		} else {
			s.fix(int(j), s.work.Lower[j])
		}
	}
	s.steps = append(s.steps, forced)
}

// tighten turns a row with one entry left into bounds on that column.
func (s *presolver) tighten(i, entry int, lower, upper float64) {
	cols, vals := s.work.A.Row(i)
	j, a := cols[entry], vals[entry]
	lower, upper = lower/a, upper/a
	if a < 0 {
		lower, upper = upper, lower
	}
	s.steps = append(s.steps, singletonRow{i, int(j), a, lower > s.work.Lower[j], upper < s.work.Upper[j]})
	lower, upper = max(lower, s.work.Lower[j]), min(upper, s.work.Upper[j])
	s.work.Lower[j], s.work.Upper[j] = lower, upper
	if lower >= upper {
		s.fix(int(j), upper)
	}
}
