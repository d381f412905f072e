package network

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/model/network/internal/explain"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// A reformulation rids an instance, the outer one, of a feature that the solver does not know. It returns the inner
// instance, and the mapping between their results or nil if they are the same. Without the feature it returns outer.
type reformulation func(outer *instance) (inner *instance, m mapping)

// reformulations are applied in this order and undone in reverse. What they leave is one-way arcs at least cost, whose
// gains, ranges of supply and side constraints [problemOf] writes as rows.
func reformulations() []reformulation {
	return []reformulation{dropCosts, fixAmount, negateObjective, splitTwoWay, splitHubs, addReturnArc}
}

// A mapping converts results, each of whose vectors is empty or has its full size. It replaces vectors, and never
// writes to them.
type mapping interface {
	// apply turns an outer warm start or claim into an inner one.
	apply(r *tr.Result)
	// restore turns an inner result into an outer one.
	restore(r *Result)
	// outerArc returns the arc that an inner arc stands for, or -1.
	outerArc(arc int) int
}

// formulation is an instance, the problem that stands for it, and the way between them. No solve changes it.
type formulation struct {
	outer, inner *instance
	mappings     []mapping
	// split is the one mapping that is a relaxation, so that its results need another check. It may be nil.
	split   *splitting
	problem *tr.Problem
}

// formulate takes a valid instance with one objective. The problem's functions run on the pool.
func formulate(in *instance, pool *sparse.Pool) (f *formulation, err error) {
	f = &formulation{outer: in, inner: in}
	for _, reformulate := range reformulations() {
		var m mapping
		if f.inner, m = reformulate(f.inner); m != nil {
			f.mappings = append(f.mappings, m)
		}
		if split, ok := m.(*splitting); ok {
			f.split = split
		}
	}
	f.problem, err = problemOf(f.inner, pool)
	return f, err
}

// apply returns a result in the problem's terms. The two may share storage.
func (f *formulation) apply(outer tr.Result) *tr.Result {
	if outer.Ranges = nil; f.mappings != nil && !f.outer.hasBasis(&outer) {
		outer.Basis = nil
	}
	for _, m := range f.mappings {
		if b, ok := m.(basisMapping); ok && outer.Basis != nil {
			outer.Basis = b.applyBasis(&outer)
		}
		m.apply(&outer)
	}
	return &outer
}

// restore returns a result for the problem in the outer terms, with its certificate explained.
func (f *formulation) restore(inner tr.Result) *Result {
	r := &Result{Result: inner}
	var reason string
	if c := r.Certificate; c != nil && r.Status == tr.Infeasible && len(c.RowDuals) > 0 {
		cut, sentence := f.explainer().Infeasible(c.RowDuals)
		r.Cut, reason = (*Cut)(cut), sentence
	} else if c != nil && r.Status == tr.Unbounded && len(c.Ray) > 0 {
		cycle, sentence := f.explainer().Unbounded(c.Ray)
		r.Cycle, reason = (*Cycle)(cycle), sentence
	}
	r.Reason = cmp.Or(reason, r.Reason)
	for _, m := range slices.Backward(f.mappings) {
		ranges := r.Ranges // which are for the arcs' own costs, whatever the sense
		if b, ok := m.(basisMapping); ok && r.Basis != nil {
			if ranges != nil {
				ranges = b.restoreRanges(&r.Result)
			}
			r.Basis = b.restoreBasis(&r.Result)
		}
		m.restore(r)
		r.Ranges = ranges
	}
	r.nameVectors(f.outer.nodeCount())
	return r
}

// settings converts the warm start, and what the callback sees.
func (f *formulation) settings(s tr.Settings) tr.Settings {
	if s.WarmStart != nil {
		s.WarmStart = f.apply(*s.WarmStart)
	}
	if callback := s.Callback; callback != nil && f.mappings != nil {
		s.Callback = func(it tr.Iteration) {
			if !it.PhaseOne {
				it.Objective = f.restore(tr.Result{Objective: it.Objective}).Objective
			}
			if x := it.X; x != nil {
				it.X = func() []float64 { return f.restore(tr.Result{X: x()}).X }
			}
			callback(it)
		}
	}
	return s
}

func (f *formulation) explainer() *explain.Network {
	in := f.inner
	n := &explain.Network{
		Problem: f.problem, Tail: in.arcs.tail, Head: in.arcs.head, Weight: in.arcs.weight,
		Nodes: in.nodeCount(), Arcs: in.arcCount(), NodeName: in.nodeName, Gains: in.hasGains(),
	}
	if in.goal.kind == circulation {
		n.Arcs--
	}
	for _, c := range in.constraints {
		n.Limits = append(n.Limits, c.Name)
	}
	return n
}

// verify is [Network.Verify] for a claim whose sizes were checked.
func (f *formulation) verify(ctx context.Context, claim *tr.Result, tolerance float64) (*Result, error) {
	checked, verdict := verifyProblem(ctx, &f.inner.arcs, f.problem, f.apply(*claim), tolerance)
	if checked == nil {
		return nil, verdict
	}
	if flaw, ok := errors.AsType[*tr.ClaimError](verdict); ok {
		flaw.Place = cmp.Or(placeOf(f.inner, flaw), flaw.Place)
		for _, m := range slices.Backward(f.mappings) {
			flaw.Column = m.outerArc(flaw.Column)
		}
	}
	return f.restore(*checked), verdict
}

// verify is [formulation.verify] for a single use.
func verify(ctx context.Context, in *instance, claim *tr.Result, tolerance float64) (*Result, error) {
	f, err := formulate(in.forVertex(claim.Basis != nil), nil)
	if err != nil {
		return nil, err
	}
	return f.verify(ctx, claim, tolerance)
}

func placeOf(in *instance, flaw *tr.ClaimError) string {
	switch i, j := flaw.Row, flaw.Column; {
	case i >= in.nodeCount():
		return fmt.Sprintf("the sum of %q", in.constraints[i-in.nodeCount()].Name)
	case i >= 0 && flaw.Claim == tr.Infeasible:
		return fmt.Sprintf("node %q", in.nodeName(i))
	case i >= 0:
		return fmt.Sprintf("the net flow out of node %q", in.nodeName(i))
	case in.isReturnArc(j):
		return "the flow from source to sink"
	case j >= 0:
		a := in.arcs.get(j)
		return fmt.Sprintf("the arc from %q to %q", in.nodeName(a.From), in.nodeName(a.To))
	}
	return ""
}

// recheck measures a result in the outer terms that came from another problem. A claim that does not hold here becomes
// a stall, whose reason is the flaw. It reports whether the result passed.
func (f *formulation) recheck(ctx context.Context, r *Result, tolerance float64) (passed bool, err error) {
	checked, flaw := f.verify(context.WithoutCancel(ctx), &r.Result, tolerance)
	if flaw != nil && r.Basis != nil { // a basis of the other problem need not be one here
		r.Basis, r.Reason = nil, r.Reason+"; its basis is not one of the network as it was given"
		return f.recheck(ctx, r, tolerance)
	}
	if checked == nil {
		return false, flaw
	}
	r.Objective, r.Residuals = checked.Objective, checked.Residuals
	if flaw != nil && (r.Status == tr.Optimal || r.Status == tr.Unbounded) {
		r.Status, r.Reason, r.Vertex, r.Ranges, r.Certificate, r.Cycle = tr.Stalled, flaw.Error(), false, nil, nil, nil
	}
	return flaw == nil, nil
}

// accept restores a result for the problem, with the status that holds in the outer terms. The two halves of a split
// arc may both carry flow, and a signed flow cannot, so each claim is checked again once the flows are netted.
func (f *formulation) accept(ctx context.Context, inner *tr.Result, tolerance float64) (*Result, error) {
	r := f.restore(*inner)
	if f.split == nil && (r.Basis == nil || len(f.outer.hubs) == 0) || r.Status == tr.Infeasible || len(r.X) == 0 {
		return r, nil
	}
	switch passed, err := f.recheck(ctx, r, tolerance); {
	case err != nil:
		return nil, err
	case r.Status != inner.Status && f.split != nil:
		r.Reason = cmp.Or(f.split.describeWaste(inner.X), "with signed flows, "+r.Reason)
	case passed && r.Status == tr.Stalled: // short of the margin, but within the tolerance
		r.Status = tr.Optimal
		r.Reason = fmt.Sprintf("the residuals are within the tolerance %g", cmp.Or(tolerance, tr.DefaultTolerance))
	}
	return r, nil
}

// mapRay replaces the ray of r's certificate, if it has one.
func mapRay(r *tr.Result, convert func([]float64) []float64) {
	if c := r.Certificate; c != nil && len(c.Ray) > 0 {
		r.Certificate = &tr.Certificate{RowDuals: c.RowDuals, Ray: convert(c.Ray)}
	}
}
