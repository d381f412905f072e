package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/solution"
	"github.com/dikin-go/dikin/tr"
)

// Commodities is a multicommodity flow problem.
type Commodities struct{ *commodity.Problem }

func (c Commodities) String() string {
	nodes, arcs := c.Network.Dims()
	kind := "multicommodity flow, "
	if c.GreatestShare {
		kind = "greatest share of a " + kind
	}
	return kind + Count(nodes, "node") + ", " + Count(arcs, "arc") + ", " +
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
	r, err := c.Problem.Solve(ctx, settings)
	if err == nil && r.Unrouted != nil && !c.SkipUnrouted {
		r.Reason += skipHint
	}
	return c.answer(r, err)
}

const skipHint = "; --skip-unrouted sets aside what has no route, and solves for the rest"

// Pack implements [Routed].
func (c Commodities) Pack(lines []solution.Route) (*tr.Result, error) {
	net := c.Network
	_, arcs := net.Dims()
	routes := make([]commodity.Route, len(lines))
	for k, line := range lines {
		if err := checkArcs(k, line, arcs); err != nil {
			return nil, err
		}
		first := net.Arc(line.Arcs[0])
		r := commodity.Route{Origin: first.From, Arcs: line.Arcs, Flow: line.Flow, Class: line.Class}
		if net.TwoWay(line.Arcs[0]) && line.Origin == net.NodeName(first.To) {
			r.Origin = first.To
		}
		r.Destination = r.Origin
		for _, j := range line.Arcs {
			if a := net.Arc(j); net.TwoWay(j) && r.Destination == a.To {
				r.Destination = a.From
			} else {
				r.Destination = a.To
			}
		}
		routes[k] = r
	}
	return c.PackRoutes(routes)
}

func checkArcs(k int, line solution.Route, arcs int) error {
	if last := slices.Max(line.Arcs); last >= arcs {
		return fmt.Errorf("route %d takes arc %d, and there are %d", k+1, last+1, arcs)
	}
	return nil
}

// Verify implements [Problem].
func (c Commodities) Verify(ctx context.Context, claim *solution.File, tolerance float64) (*Answer, error) {
	stored := &commodity.Result{Result: claim.Result, ByOrigin: claim.ByOrigin}
	stored.ClassFlows, stored.ReverseFlows, stored.Unmet = claim.ClassFlows, claim.ReverseFlows, claim.Unmet
	if claim.ArcLengths != nil {
		stored.Overload = &commodity.Overload{Lengths: claim.ArcLengths}
		for _, dual := range claim.RowDuals {
			stored.Overload.RowLengths = append(stored.Overload.RowLengths, 0-dual)
		}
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
	a := &Answer{
		File: solution.ForCommodities(c.Problem, r), RelativeGap: &gap,
		Picture: func() *Picture { return c.picture(r) },
		Evidence: func(limit int) []Table {
			if r.Status == tr.Infeasible {
				return append(c.unrouted(r.Unrouted, limit), c.overloaded(r.Overload, limit)...)
			}
			hubs := Network{c.Network}.fullHubs(r.Throughputs, r.RowDuals, limit)
			return slices.Concat(c.unrouted(r.Unrouted, limit), c.unmet(r, limit), c.congested(r, limit), hubs,
				classTotals(r.ClassFlows, "arc", limit))
		},
	}
	if r.Unmet != nil {
		a.Unmet = new(floats.Sum(r.Unmet))
	}
	if c.GreatestShare && r.Objective > 0 {
		a.Notes = append(a.Notes, Fact{"Congestion", Digits(1/r.Objective, objectiveDigits) + " with all demands met"})
	}
	if r.Flows != nil && r.Unrouted != nil && c.SkipUnrouted {
		a.Notes = append(a.Notes, Fact{"Set aside", Count(len(r.Unrouted), "pair") + " with no route"})
	}
	return a, err
}

// unmet ranks the demands by what their penalties come to.
func (c Commodities) unmet(r *commodity.Result, limit int) []Table {
	const trace = 1e-7
	worst := ranking[int]{limit: limit}
	for k, left := range r.Unmet {
		if d := c.Demands[k]; d.Optional && left > trace*d.Amount {
			worst.add(k, left*d.Penalty)
		}
	}
	return worst.fill(Table{
		Title: "Demands that are not met in full", Labels: 2,
		Header: []string{"origin", "destination", "demand", "unmet", "penalty"},
	}, func(k int) []string {
		d := c.Demands[k]
		return withFigures(ends(c.Network.NodeName, d.Origin, d.Destination, d.Class), d.Amount, r.Unmet[k], d.Penalty)
	})
}

// ends returns the labels of a pair.
func ends(name func(int) string, origin, destination int, class string) []string {
	if class != "" {
		class = " (" + class + ")"
	}
	return []string{name(origin), name(destination) + class}
}

// classTotals sums each class's flows.
func classTotals(flows map[string][]float64, noun string, limit int) []Table {
	return ranked(slices.Sorted(maps.Keys(flows)), limit, func(class string) float64 { return floats.Sum(flows[class]) }).fill(Table{
		Title: "Flows by class", Note: "In the class's own units.", Labels: 1,
		Header: []string{"class", "sum over the " + noun + "s", "greatest"},
	}, func(class string) []string {
		return withFigures([]string{className(class)}, floats.Sum(flows[class]), largest(flows[class]))
	})
}

func className(class string) string { return cmp.Or(class, "(none)") }

func (c Commodities) unrouted(demands []commodity.Demand, limit int) []Table {
	return ranked(demands, limit, func(d commodity.Demand) float64 { return d.Amount }).fill(
		Table{Title: "Demands without a route", Header: []string{"origin", "destination", "demand"}, Labels: 2},
		func(d commodity.Demand) []string {
			return withFigures(ends(c.Network.NodeName, d.Origin, d.Destination, d.Class), d.Amount)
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
		flow = c.forward(r, j, flow)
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
		flow, capacity, price := c.forward(r, j, r.Flows[j]), c.Network.Arc(j).Capacity, r.Prices[j]
		if !binds(flow, capacity, price, scale) {
			price = 0
		}
		return Network{c.Network}.arcRow(j, flow, capacity, price)
	})
}

// forward returns the part of an arc's flow that its Capacity limits.
func (c Commodities) forward(r *commodity.Result, arc int, flow float64) float64 {
	if _, own := c.Network.ReverseCapacity(arc); own && r.ReverseFlows != nil {
		return flow - r.ReverseFlows[arc]
	}
	return flow
}

// Survey implements [Problem].
func (c Commodities) Survey() *Survey {
	s := &Survey{}
	amounts, origins := s.newRange("demands"), map[int]bool{}
	penalties, units := s.newRange("penalties"), map[string]float64{}
	var total, optional float64
	for _, d := range c.Demands {
		amounts.add(d.Amount)
		penalties.add(d.Penalty)
		if units[d.Class] += d.Amount; d.Optional {
			optional += d.Amount
		}
		origins[d.Origin], total = true, total+d.Amount
	}
	s.fact("Demand", fmt.Sprintf("%s from %s", Digits(total, 12), Count(len(origins), "origin")))
	if optional > 0 {
		s.fact("Optional", Digits(optional, 12)+" may be left unmet, at a penalty")
	}
	surveyClasses(s, units, "arc", func(name string) (size float64, costs [][]float64) {
		if k := slices.IndexFunc(c.Classes, func(c commodity.Class) bool { return c.Name == name }); k >= 0 {
			return c.Classes[k].Size, [][]float64{c.Classes[k].Costs}
		}
		return 1, nil
	})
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
