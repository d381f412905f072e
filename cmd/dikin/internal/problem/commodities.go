package problem

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/solution"
	"github.com/dikin-go/dikin/tr"
)

// Commodities is a multicommodity flow problem.
type Commodities struct{ *commodity.Problem }

func (c Commodities) String() string {
	nodes, arcs := c.Network.Dims()
	return "multicommodity flow, " + Count(nodes, "node") + ", " + Count(arcs, "arc") + ", " +
		Count(len(c.Demands), "demand")
}

// Names implements [Problem].
func (c Commodities) Names() *solution.File { return solution.ForCommodities(c.Problem, nil) }

// WarmStart implements [Problem].
func (Commodities) WarmStart(earlier *solution.File) (*tr.Result, error) {
	if earlier.ByOrigin == nil {
		return nil, errors.New("demands start from stored routes, which only a JSON solution with flows holds")
	}
	return earlier.ByOrigin, nil
}

// Solve implements [Problem].
func (c Commodities) Solve(ctx context.Context, settings *tr.Settings) (*Answer, error) {
	return c.answer(c.Problem.Solve(ctx, settings))
}

// Pack returns a table's routes in the form that a solution holds them in.
func (c Commodities) Pack(lines []solution.Route) (*tr.Result, error) {
	_, arcs := c.Network.Dims()
	routes := make([]commodity.Route, len(lines))
	for k, line := range lines {
		routes[k] = commodity.Route{Arcs: line.Arcs, Flow: line.Flow}
		if first, last := line.Arcs[0], line.Arcs[len(line.Arcs)-1]; max(first, last) < arcs {
			routes[k].Origin, routes[k].Destination = c.Network.Arc(first).From, c.Network.Arc(last).To
		} else {
			return nil, fmt.Errorf("route %d takes arc %d, and there are %d", k+1, max(first, last)+1, arcs)
		}
	}
	return c.PackRoutes(routes)
}

// Verify implements [Problem].
func (c Commodities) Verify(ctx context.Context, claim *solution.File, tolerance float64) (*Answer, error) {
	stored := &commodity.Result{Result: claim.Result, ByOrigin: claim.ByOrigin}
	if claim.ArcLengths != nil {
		stored.Overload = &commodity.Overload{Lengths: claim.ArcLengths}
	}
	a, err := c.answer(c.Problem.Verify(ctx, stored, tolerance))
	if a == nil {
		return nil, err
	}
	Network{c.Network}.nameArc(err)
	if a.Remark = "; its routes carry every demand"; claim.ByOrigin == nil {
		a.Remark = "; the flows balance at each node, but only routes would prove that they carry every demand"
	}
	return a, err
}

func (c Commodities) answer(r *commodity.Result, err error) (*Answer, error) {
	if r == nil {
		return nil, err
	}
	gap := r.Residuals.Gap
	if r.Flows == nil {
		gap = math.NaN()
	}
	return &Answer{
		File: solution.ForCommodities(c.Problem, r), RelativeGap: &gap,
		Picture: func() *Picture { return c.picture(r) },
		Evidence: func(limit int) []Table {
			if r.Status == tr.Infeasible {
				return append(c.unrouted(r.Unrouted, limit), c.overloaded(r.Overload, limit)...)
			}
			return c.congested(r, limit)
		},
	}, err
}

func (c Commodities) unrouted(demands []commodity.Demand, limit int) []Table {
	return ranked(demands, limit, func(d commodity.Demand) float64 { return d.Amount }).fill(
		Table{Title: "Demands without a route", Header: []string{"origin", "destination", "demand"}, Labels: 2},
		func(d commodity.Demand) []string {
			return []string{c.Network.NodeName(d.Origin), c.Network.NodeName(d.Destination), Figure(d.Amount)}
		})
}

func (c Commodities) overloaded(o *commodity.Overload, limit int) []Table {
	if o == nil {
		return nil
	}
	return ranked(o.Arcs, limit, func(j int) float64 { return o.Lengths[j] }).fill(Table{
		Title:  "Arcs that cannot carry the demands",
		Note:   "With these lengths, and 0 elsewhere, demand times shortest distance exceeds capacity times length.",
		Header: []string{"arc", "from", "to", "capacity", "length"}, Labels: 3,
	}, func(j int) []string { return Network{c.Network}.arcRow(j, c.Network.Arc(j).Capacity, o.Lengths[j]) })
}

// congested ranks the full arcs by their prices, and then the others by the share of their capacity that is used.
func (c Commodities) congested(r *commodity.Result, limit int) []Table {
	worst, scale := ranking[int]{limit: limit}, largest(r.Prices)
	for j, flow := range r.Flows {
		switch capacity := c.Network.Arc(j).Capacity; {
		case binds(flow, capacity, r.Prices[j], scale):
			worst.add(j, 2+r.Prices[j]/scale)
		case flow/capacity > 0:
			worst.add(j, flow/capacity)
		}
	}
	return worst.fill(Table{
		Title:  "Most congested arcs",
		Note:   "The price is the most that one more unit of a full arc's capacity would be worth.",
		Header: []string{"arc", "from", "to", "flow", "capacity", "price"}, Labels: 3,
	}, func(j int) []string {
		capacity, price := c.Network.Arc(j).Capacity, r.Prices[j]
		if !binds(r.Flows[j], capacity, price, scale) {
			price = 0
		}
		return Network{c.Network}.arcRow(j, r.Flows[j], capacity, price)
	})
}

// Survey implements [Problem].
func (c Commodities) Survey() *Survey {
	s := &Survey{}
	amounts, origins := s.newRange("demands"), map[int]bool{}
	var total float64
	for _, d := range c.Demands {
		amounts.add(d.Amount)
		origins[d.Origin], total = true, total+d.Amount
	}
	s.fact("Demand", fmt.Sprintf("%s from %s", Digits(total, 12), Count(len(origins), "origin")))
	Network{c.Network}.surveyArcs(s)
	s.warnOfWideRanges()
	if err := c.Validate(); err != nil {
		s.warn("%v", err)
	}
	return s
}

// WriteMPS implements [Problem].
func (c Commodities) WriteMPS(w io.Writer, warn func(string)) error {
	p, err := c.Program()
	if err != nil {
		return fmt.Errorf("cannot write MPS: %w", err)
	}
	return writeMPS(w, p, warn)
}

// WriteDIMACS implements [Problem], by refusing.
func (Commodities) WriteDIMACS(io.Writer, func(string)) error {
	return errors.New("DIMACS holds one commodity, and cannot hold --demands; write MPS")
}
