package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/solution"
	"github.com/dikin-go/dikin/tr"
)

// Network is a flow problem.
type Network struct{ *network.Network }

func (n Network) String() string {
	kind := "minimum-cost flow"
	if _, _, ok := n.Terminals(); ok {
		kind = "maximum flow"
	} else if _, _, ok := n.LeastCostTerminals(); ok {
		kind = "greatest flow at least cost"
	}
	nodes, arcs := n.Dims()
	size := Count(nodes, "node") + ", " + Count(arcs, "arc")
	if limits := len(n.Constraints()); limits > 0 {
		size += ", " + Count(limits, "limit")
	}
	return kind + ", " + size
}

// Names implements [Problem].
func (n Network) Names() *solution.File { return solution.ForNetwork(n.Network, nil) }

// WarmStart implements [Problem].
func (n Network) WarmStart(earlier *solution.File) (*tr.Result, error) {
	nodes, arcs := n.Dims()
	potentials := earlier.RowDuals[:max(len(earlier.RowDuals)-earlier.Constraints, 0)]
	err := cmp.Or(fits(earlier.X, "flow", arcs, "arc"), fits(potentials, "potential", nodes, "node"))
	if err != nil {
		return byNames(earlier, n, err)
	}
	start, err := startOf(earlier)
	if limits := len(n.Constraints()) + len(n.Hubs()); err == nil && len(potentials) > 0 && limits != earlier.Constraints {
		start.RowDuals = slices.Concat(potentials, make([]float64, limits)) // other limits, whose prices are not known
	}
	return start, err
}

// Solve implements [Problem].
func (n Network) Solve(ctx context.Context, settings *tr.Settings) (*Answer, error) {
	a, err := n.answer(n.Network.Solve(ctx, settings))
	if err == nil && a.Status == tr.Infeasible && n.imbalance() > 0 {
		a.Reason += "; " + unbalancedHint
	}
	return a, err
}

// Verify implements [Problem].
func (n Network) Verify(ctx context.Context, claim *solution.File, tolerance float64) (*Answer, error) {
	a, err := n.answer(n.Network.Verify(ctx, &claim.Result, tolerance))
	n.nameArc(err)
	return a, err
}

// nameArc puts the arc of a false claim in the user's terms.
func (n Network) nameArc(err error) {
	if flaw, ok := errors.AsType[*tr.ClaimError](err); ok && flaw.Column >= 0 {
		a := n.Arc(flaw.Column) // counted from 1, as in the file
		flaw.Place = fmt.Sprintf("arc %d, from %q to %q,", flaw.Column+1, n.NodeName(a.From), n.NodeName(a.To))
	}
}

func (n Network) answer(r *network.Result, err error) (*Answer, error) {
	if r == nil {
		return nil, err
	}
	a := &Answer{File: solution.ForNetwork(n.Network, &r.Result), Limits: n.limits(r)}
	if _, _, ok := n.LeastCostTerminals(); ok {
		a.Sent, a.Remark = &r.Sent, "; no more can be sent"
	}
	a.Picture = func() *Picture { return n.picture(r) }
	a.Evidence = func(limit int) []Table {
		switch {
		case r.Cut != nil:
			return n.cut(r.Cut, limit)
		case r.Cycle != nil:
			return n.cycle(r.Cycle, limit)
		case r.Ranges != nil && r.Basis != nil:
			return n.ranges(r, limit)
		case r.Status == tr.Optimal:
			return slices.Concat(bindingLimits(a.Limits, limit), n.bindingSupplies(r, a.Supplies, limit),
				n.fullHubs(n.Throughputs(r.Flows), r.Prices[len(a.Limits):], limit), n.bindingArcs(r, limit))
		}
		return nil
	}
	return a, err
}

// arcRow starts with the arc's place in the file, which tells parallel arcs apart.
func (n Network) arcRow(j int, numbers ...float64) []string {
	arc := n.Arc(j)
	return withFigures([]string{strconv.Itoa(j + 1), n.NodeName(arc.From), n.NodeName(arc.To)}, numbers...)
}

func (n Network) cut(c *network.Cut, limit int) []Table {
	nodes := ranked(c.Nodes, limit, func(i int) float64 { return math.Abs(n.Supply(i)) })
	arcs := ranked(c.Arcs, limit, inOrder)
	inside := Table{Title: "Nodes inside the cut", Header: []string{"node", "supply"}, Labels: 1}
	across := Table{Title: "Arcs across the cut", Header: []string{"arc", "from", "to", "lower", "capacity"}, Labels: 3}
	return append(
		nodes.fill(inside, func(i int) []string { return []string{n.NodeName(i), Figure(n.Supply(i))} }),
		arcs.fill(across, func(j int) []string { return n.arcRow(j, n.lower(j), n.Arc(j).Capacity) })...)
}

// lower returns the least signed flow on an arc.
func (n Network) lower(j int) float64 {
	if n.TwoWay(j) {
		back, _ := n.ReverseCapacity(j)
		return -back
	}
	return n.Arc(j).Lower
}

func (n Network) cycle(c *network.Cycle, limit int) []Table {
	return ranked(c.Arcs, limit, inOrder).fill(
		Table{Title: "Arcs that can carry any amount", Header: []string{"arc", "from", "to", "cost"}, Labels: 3},
		func(j int) []string { return n.arcRow(j, n.Arc(j).Cost) })
}

// bindingArcs lists the arcs that are full, and then the lower bounds that cost something, other than the usual 0.
func (n Network) bindingArcs(r *network.Result, limit int) []Table {
	full, held, scale := ranking[int]{limit: limit}, ranking[int]{limit: limit}, largest(r.ReducedCosts)
	for j, z := range r.ReducedCosts {
		switch arc := n.Arc(j); {
		case n.TwoWay(j):
			if binds(r.Flows[j], arc.Capacity, z, scale) || binds(r.Flows[j], n.lower(j), z, scale) {
				full.add(j, math.Abs(z))
			}
		case n.sense()*z < 0 && binds(r.Flows[j], arc.Capacity, z, scale):
			full.add(j, math.Abs(z))
		case n.sense()*z > 0 && arc.Lower != 0 && binds(r.Flows[j], arc.Lower, z, scale):
			held.add(j, math.Abs(z))
		}
	}
	table := func(arcs *ranking[int], title, note, heading string, bound func(network.Arc) float64) []Table {
		return arcs.fill(
			Table{Title: title, Note: note, Header: []string{"arc", "from", "to", heading, "cost", "price"}, Labels: 3},
			func(j int) []string { return n.arcRow(j, bound(n.Arc(j)), n.Arc(j).Cost, math.Abs(r.ReducedCosts[j])) })
	}
	return append(
		table(&full, "Bottleneck arcs",
			"These arcs are full. The price is the most that one more unit of capacity would be worth.",
			"capacity", func(a network.Arc) float64 { return a.Capacity }),
		table(&held, "Arcs held at their lower bound",
			"The price is the most that lowering the bound by one unit would be worth.",
			"lower", func(a network.Arc) float64 { return a.Lower })...)
}

// sense is 1 if the objective is minimised, and -1 for a maximum flow.
func (n Network) sense() float64 {
	if _, _, maximizes := n.Terminals(); maximizes {
		return -1
	}
	return 1
}
