package simplex

import (
	"context"
	"math"
)

// Range is an interval.
type Range = struct{ Low, High float64 }

// Ranges are those of tr.Ranges.
type Ranges[R ~Range] struct{ Cost, Lower, Upper, RHS []R }

// FindRanges returns the ranges of the basis that was last read. One solve for each variable that is not basic gives its
// column α of the tableau. Moving that variable by t moves the basic ones by -tα, which limits its bound. Raising the
// cost of the basic variable in slot i by t lowers its reduced cost by tα[i], which limits that cost.
func FindRanges[R ~Range](ctx context.Context, solver *Solver) (*Ranges[R], error) {
	s := &solver.search
	s.ctx, s.limit = ctx, math.MaxInt64
	if s.factor.Updates() > 0 {
		if _, err := s.factorize(ctx, 0); err != nil {
			return nil, err
		}
	}
	// These are the changes that each cost, and each variable that is not basic, can take.
	costs, moves := make([]Range, len(s.x)), make([]Range, len(s.x))
	for j := range costs {
		costs[j], moves[j] = Range{math.Inf(-1), math.Inf(1)}, Range{math.Inf(-1), math.Inf(1)}
	}
	for j := range int32(len(s.x)) {
		if s.position[j] != basic {
			s.limitBy(j, costs, &moves[j])
		}
		if err := s.interruption(); err != nil {
			return nil, err
		}
	}
	p := s.program
	r := &Ranges[R]{make([]R, s.cols), make([]R, s.cols), make([]R, s.cols), make([]R, s.rows)}
	for j, unit := range s.unit[:s.cols] {
		r.Cost[j] = R(around(p.Linear[j], costs[j], 1/unit))
		lower, upper := s.boundRanges(j, moves[j])
		r.Lower[j], r.Upper[j] = R(around(0, lower, unit)), R(around(0, upper, unit))
	}
	for i, unit := range s.unit[s.cols:] {
		r.RHS[i] = R(around(0, s.rowRange(s.cols+i, moves[s.cols+i]), unit))
	}
	return r, nil
}

// limitBy narrows the ranges by variable j's column of the tableau.
func (s *search) limitBy(j int32, costs []Range, move *Range) {
	s.findColumn(j)
	// The changes of j's reduced cost that leave it on its bound.
	slack := Range{math.Inf(-1), math.Inf(1)}
	if position := s.position[j]; !s.isFixed(j) {
		if position != atUpper {
			slack.Low = min(-s.z[j], 0)
		}
		if position != atLower {
			slack.High = max(-s.z[j], 0)
		}
	}
	costs[j] = slack
	for k, slot := range s.column.Index {
		if i, rate := s.factor.Basis()[slot], -s.column.Value[k]; math.Abs(rate) > leastPivot {
			narrow(&costs[i], slack, rate)
			narrow(move, Range{min(s.lower[i]-s.x[i], 0), max(s.upper[i]-s.x[i], 0)}, rate)
		}
	}
}

// narrow keeps in r the t for which t·rate is allowed.
func narrow(r *Range, allowed Range, rate float64) {
	low, high := allowed.Low/rate, allowed.High/rate
	if rate < 0 {
		low, high = high, low
	}
	if low > r.Low {
		r.Low = low
	}
	if high < r.High {
		r.High = high
	}
}

// around returns centre + unit·r.
func around(centre float64, r Range, unit float64) Range {
	low, high := centre+unit*r.Low, centre+unit*r.High
	return Range{min(low, high), max(low, high)}
}

// boundRanges lets the bound that holds move with the variable, up to the other one. A bound that does not hold can come
// as near as the value.
func (s *search) boundRanges(j int, move Range) (lower, upper Range) {
	x := min(max(s.x[j], s.lower[j]), s.upper[j])
	lower, upper = Range{math.Inf(-1), x}, Range{x, math.Inf(1)}
	switch s.position[j] {
	case atLower:
		lower = Range{x + move.Low, min(x+move.High, s.upper[j])}
	case atUpper:
		upper = Range{max(x+move.Low, s.lower[j]), x + move.High}
	}
	return lower, upper
}

func (s *search) rowRange(j int, move Range) Range {
	position := s.position[j]
	switch fixed := s.isFixed(int32(j)); {
	case fixed && position == basic:
		return Range{s.lower[j], s.upper[j]}
	case fixed:
		return around(s.x[j], move, 1)
	case math.IsInf(s.lower[j], -1) && math.IsInf(s.upper[j], 1):
		return Range{s.lower[j], s.upper[j]}
	case position == basic:
		position = s.nearestBound(int32(j))
	}
	lower, upper := s.boundRanges(j, move)
	if position == atLower {
		return lower
	}
	return upper
}
