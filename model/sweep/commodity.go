package sweep

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

func commoditySubject(base *commodity.Problem) (*subject, error) {
	if err := base.Validate(); err != nil {
		return nil, err
	}
	untitled, net := *base, *base.Network
	untitled.Network, net.Name = &net, ""
	s := &subject{data: &untitled, arcs: arcsOf(base.Network)}
	endsOf := func(d *commodity.Demand) ends { return ends{d.Origin, d.Destination} }
	pairs := indexEdges("pair", s.arcs.nodes, len(base.Demands), func(k int) ends { return endsOf(&base.Demands[k]) })
	s.newCopy = func() workingCopy {
		p := *base
		p.Network, p.Demands = p.Network.Clone(), slices.Clone(p.Demands)
		e := editor{Demand: pairList[commodity.Demand]{
			entries: &p.Demands, index: pairs, endsOf: endsOf,
			amount:  func(d *commodity.Demand) *float64 { return &d.Amount },
			between: func(e ends) commodity.Demand { return commodity.Demand{Origin: e.from, Destination: e.to} },
		}.setDemand}
		addArcRules(e, arcList(base.Network, p.Network, s.arcs, func(j int) error { return validateShared(p.Network, j) }))
		return workingCopy{e, func(ctx context.Context, settings *tr.Settings) (*answer, error) {
			r, err := p.Solve(ctx, settings)
			if err != nil {
				return nil, err
			}
			return newAnswer(&r.Result, r.WarmStart()), nil
		}}
	}
	return s, nil
}

// validateShared checks an arc that commodities share. Only the whole problem can say whether a curve makes up for a
// negative cost, so it is asked about a network of that one arc.
func validateShared(net *network.Network, arc int) error {
	a := net.Arc(arc)
	if err := net.ValidateArc(arc); err != nil || a.Cost >= 0 {
		return err
	}
	alone := network.NewNumbered(2)
	a.From, a.To = 0, 1
	alone.AddArc(a)
	if err := (&commodity.Problem{Network: alone}).Validate(); err != nil {
		return cmp.Or(errors.Unwrap(err), err)
	}
	return nil
}
