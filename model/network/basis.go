package network

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/tr"
)

// Each mapping converts a basis and its ranges here. Both go before the result's vectors are converted: so restoreBasis
// sees the inner vectors, and applyBasis the outer ones. Ranges only come back.

// basisMapping is a mapping that changes the arcs or the rows.
type basisMapping interface {
	applyBasis(r *tr.Result) *tr.Basis
	restoreBasis(r *tr.Result) *tr.Basis
	restoreRanges(r *tr.Result) *tr.Ranges
}

// firstArcs returns the ranges with only so many arcs.
func firstArcs(r *tr.Ranges, arcs int) *tr.Ranges {
	return &tr.Ranges{Cost: slices.Clone(r.Cost[:arcs]), Lower: slices.Clone(r.Lower[:arcs]), Upper: slices.Clone(r.Upper[:arcs]), RHS: r.RHS}
}

// The return arc is basic if it carries flow, or if the basis is one short.
func (m returning) applyBasis(r *tr.Result) *tr.Basis {
	b, last := r.Basis, tr.AtLower
	missing := len(b.Rows)
	for _, position := range slices.Concat(b.Columns, b.Rows) {
		if position == tr.Basic {
			missing--
		}
	}
	if linear := m.outer.isLinear(); linear && missing > 0 || !linear && m.outer.delivered(r.X) > 0 {
		last = tr.Basic
	}
	return &tr.Basis{Columns: append(slices.Clip(b.Columns), last), Rows: b.Rows}
}

func (m returning) restoreBasis(r *tr.Result) *tr.Basis {
	return &tr.Basis{Columns: slices.Clip(r.Basis.Columns[:m.outer.arcCount()]), Rows: r.Basis.Rows}
}

func (m returning) restoreRanges(r *tr.Result) *tr.Ranges {
	return firstArcs(r.Ranges, m.outer.arcCount())
}

func isIdle(r *tr.Result, arc int) bool { return r.Basis.Columns[arc] != tr.Basic && r.X[arc] == 0 }

// A split arc has the position of the half that is in use, in signed terms, or rests at zero if neither is.
func (s *splitting) restoreBasis(r *tr.Result) *tr.Basis {
	inner := r.Basis.Columns
	outer := slices.Clone(inner[:s.count])
	for k, j := range s.reversed {
		switch reverse := s.count + k; {
		case !isIdle(r, int(j)):
		case isIdle(r, reverse):
			outer[j] = tr.AtZero
		case inner[reverse] == tr.Basic:
			outer[j] = tr.Basic
		default:
			outer[j] = tr.AtLower
		}
	}
	return &tr.Basis{Columns: outer, Rows: r.Basis.Rows}
}

func (s *splitting) applyBasis(r *tr.Result) *tr.Basis {
	inner := slices.Concat(r.Basis.Columns, slices.Repeat([]tr.Position{tr.AtLower}, len(s.reversed)))
	empty := &tr.Result{X: make([]float64, len(inner)), RowDuals: r.RowDuals}
	for k, j := range s.reversed {
		switch reverse := s.count + k; inner[j] {
		case tr.AtZero:
			inner[j] = tr.AtLower
		case tr.AtLower:
			inner[reverse] = tr.AtUpper
		case tr.Basic:
			if s.runsBackwards(int(j), reverse, r.X[j], empty) {
				inner[j], inner[reverse] = tr.AtLower, tr.Basic
			}
		}
	}
	return &tr.Basis{Columns: inner, Rows: r.Basis.Rows}
}

// runsBackwards tells which half of a basic arc is meant. If it is empty, that is the one which the potentials favour.
// empty has those, and no flow.
func (s *splitting) runsBackwards(arc, reverse int, x float64, empty *tr.Result) bool {
	if x != 0 || len(empty.RowDuals) == 0 {
		return x < 0
	}
	return s.lowerBoundDual(reverse, empty) < s.lowerBoundDual(arc, empty)
}

// Both halves of a split arc have its cost. While one is in use, the other stays out for as long as that cost is not negative.
func (s *splitting) restoreRanges(r *tr.Result) *tr.Ranges {
	inner, outer := r.Ranges, firstArcs(r.Ranges, s.count)
	for k, j := range s.reversed {
		reverse, cost := s.count+k, tr.Range{High: math.Inf(1)}
		for _, halves := range [...][2]int{{int(j), reverse}, {reverse, int(j)}} {
			if own := inner.Cost[halves[0]]; !isIdle(r, halves[0]) || isIdle(r, halves[1]) {
				cost = tr.Range{Low: max(cost.Low, own.Low), High: min(cost.High, own.High)}
			}
		}
		back := inner.Upper[reverse]
		outer.Cost[j], outer.Lower[j] = cost, tr.Range{Low: 0 - back.High, High: 0 - back.Low}
	}
	return outer
}

// A hub's row has the position of its arc, except that it has no lower bound. So an empty hub's row is basic, in place of
// the arc that held its entrance in the tree. At a degenerate vertex that may not give a basis, which the check shows.
func (m entrances) restoreBasis(r *tr.Result) *tr.Basis {
	b, nodes, arcs, hubs := r.Basis, m.outer.nodeCount(), m.outer.arcCount(), m.outer.hubs
	rows := slices.Concat(b.Rows[:nodes], b.Rows[nodes+len(hubs):], b.Columns[arcs:])
	columns, hubRows := slices.Clone(b.Columns[:arcs]), rows[len(rows)-len(hubs):]
	for j, head := range m.outer.arcs.head {
		if k, ok := m.outer.hubAt(int(head)); ok && hubRows[k] == tr.AtLower && columns[j] == tr.Basic {
			hubRows[k], columns[j] = tr.Basic, tr.AtLower
		}
	}
	for k := range hubs {
		if b.Rows[nodes+k] == tr.Basic {
			hubRows[k] = tr.Basic
		}
	}
	return &tr.Basis{Columns: columns, Rows: rows}
}

func (m entrances) applyBasis(r *tr.Result) *tr.Basis {
	b, nodes, hubs := r.Basis, m.outer.nodeCount(), len(m.outer.hubs)
	first := len(b.Rows) - hubs
	return &tr.Basis{
		Columns: slices.Concat(b.Columns, b.Rows[first:]),
		Rows:    slices.Concat(b.Rows[:nodes], slices.Repeat([]tr.Position{tr.AtLower}, hubs), b.Rows[nodes:first]),
	}
}

func (m entrances) restoreRanges(r *tr.Result) *tr.Ranges {
	inner, nodes, arcs := r.Ranges, m.outer.nodeCount(), m.outer.arcCount()
	outer := firstArcs(inner, arcs)
	outer.RHS = slices.Concat(inner.RHS[:nodes], inner.RHS[nodes+len(m.outer.hubs):], inner.Upper[arcs:])
	return outer
}

func (in *instance) isLinear() bool {
	return !slices.ContainsFunc(in.arcs.kind, func(k Kind) bool { return k != KindLinear })
}

// hasBasis reports whether a result has a point and a basis, and they fit the instance.
func (in *instance) hasBasis(r *tr.Result) bool {
	return r.Basis != nil && len(r.X) == in.arcCount() && len(r.Basis.Columns) == len(r.X) && len(r.Basis.Rows) == in.rowCount()
}

// forVertex returns the instance as a solve that ends at a vertex needs it, if this one may. Unsplit, a two-way arc that is
// not basic has to be full, even if that only sends flow round a cycle.
func (in *instance) forVertex(may bool) *instance {
	if !may || !slices.Contains(in.twoWay, true) || !in.isLinear() {
		return in
	}
	derived := *in
	derived.splitAll = true
	return &derived
}
