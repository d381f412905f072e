package problem

import (
	"fmt"
	"math"
	"strings"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

// sensitivity words the ranges of an optimum.
type sensitivity struct {
	limits ranking[limitRange]
	costs  ranking[costRange]
}

// limitRange is a bound that holds, at the price by which the objective gets better for each unit that it is raised.
type limitRange struct {
	name         func() string
	value, worth float64
	tr.Range
}

type costRange struct {
	name        func() string
	value, cost float64
	tr.Range
}

func newSensitivity(most int) *sensitivity {
	return &sensitivity{ranking[limitRange]{limit: most}, ranking[costRange]{limit: most}}
}

func (s *sensitivity) addLimit(l limitRange) {
	if l.worth != 0 && l.Low < l.High {
		s.limits.add(l, math.Abs(l.worth))
	}
}

// addCost ranks a cost by how small a share of it would change the plan.
func (s *sensitivity) addCost(c costRange) {
	if margin := min(c.cost-c.Low, c.High-c.cost); vec.Finite(margin) && c.cost != 0 {
		s.costs.add(c, -margin/(math.Abs(c.cost)+margin))
	}
}

func (l limitRange) String() string {
	more, less := "up to a limit of "+Figure(l.High), "down to "+Figure(l.Low)
	if math.IsInf(l.High, 1) {
		more = "without limit"
	}
	if math.IsInf(l.Low, -1) {
		less = "without limit"
	}
	raising, lowering := "more is worth", "less costs"
	if l.worth < 0 {
		raising, lowering = "more costs", "less is worth"
	}
	switch price := Figure(math.Abs(l.worth)); l.value {
	case l.High:
		return fmt.Sprintf("%s %s a unit, %s", lowering, price, less)
	case l.Low:
		return fmt.Sprintf("%s %s a unit, %s", raising, price, more)
	default:
		return fmt.Sprintf("%s %s a unit, %s; %s %s, %s", raising, price, more, lowering, price, less)
	}
}

func (c costRange) String() string {
	switch {
	case math.IsInf(c.Low, -1):
		return "up to " + Figure(c.High)
	case math.IsInf(c.High, 1):
		return "down to " + Figure(c.Low)
	}
	return "from " + Figure(c.Low) + " to " + Figure(c.High)
}

// tables takes the user's words for a variable, its value and its cost, and for whatever else is held fixed.
func (s *sensitivity) tables(variable, value, cost, held string) []Table {
	holds := "Each line holds while all other numbers stay" + held + "."
	return append(
		s.limits.fill(Table{
			Title: "What each limit is worth", Note: holds + " Beyond it the price may change.",
			Header: []string{"limit", "at the margin", "now"}, Labels: 2,
		}, func(l limitRange) []string { return withFigures([]string{l.name(), l.String()}, l.value) }),
		s.costs.fill(Table{
			Title: strings.ToUpper(cost[:1]) + cost[1:] + "s that could change the plan", Note: "The closest calls come first. " + holds,
			Header: []string{variable, "the plan stays for a " + cost, cost, value}, Labels: 2,
		}, func(c costRange) []string { return withFigures([]string{c.name(), c.String()}, c.cost, c.value) })...)
}

func (p Program) ranges(r *tr.Result, most int) []Table {
	s, gain, cost := newSensitivity(most), -1.0, "cost"
	if p.Maximize {
		gain, cost = 1, "profit"
	}
	for i, y := range r.RowDuals {
		lower, upper := p.RowBounds(i)
		if r.Basis.Rows[i] == tr.AtUpper {
			lower = upper
		}
		s.addLimit(limitRange{func() string { return "row " + p.RowName(i) }, lower, gain * y, r.Ranges.RHS[i]})
	}
	for j, x := range r.X {
		name := func() string { return p.ColumnName(j) }
		if worth := gain * r.ReducedCosts[j]; r.Basis.Columns[j] == tr.AtUpper {
			s.addLimit(limitRange{func() string { return "upper bound of " + name() }, x, worth, r.Ranges.Upper[j]})
		} else if x != 0 {
			s.addLimit(limitRange{func() string { return "lower bound of " + name() }, x, worth, r.Ranges.Lower[j]})
		}
		if j < len(p.Cost) {
			s.addCost(costRange{name, x, p.Cost[j], r.Ranges.Cost[j]})
		}
	}
	return s.tables("column", "value", cost, "")
}

func (n Network) ranges(r *network.Result, most int) []Table {
	s, gain := newSensitivity(most), -n.sense()
	for j, x := range r.Flows {
		arc, worth := n.Arc(j), gain*r.ReducedCosts[j]
		name := func() string { return fmt.Sprintf("arc %d, %s to %s", j+1, n.NodeName(arc.From), n.NodeName(arc.To)) }
		capacity := func() string { return "capacity of " + name() }
		switch back := r.Ranges.Lower[j]; {
		case !vec.Finite(arc.Cost): // which closes the arc, whatever its capacity
		case r.Basis.Columns[j] == tr.AtUpper:
			s.addLimit(limitRange{capacity, x, worth, r.Ranges.Upper[j]})
		case n.TwoWay(j):
			if _, own := n.ReverseCapacity(j); own {
				capacity = func() string { return "reverse capacity of " + name() }
			}
			s.addLimit(limitRange{capacity, -x, -worth, tr.Range{Low: -back.High, High: -back.Low}})
		case x != 0:
			s.addLimit(limitRange{func() string { return "lower bound of " + name() }, x, worth, back})
		}
		s.addCost(costRange{name, x, arc.Cost, r.Ranges.Cost[j]})
	}
	for i, y := range r.Potentials {
		supply, most := n.SupplyRange(i)
		if r.Basis.Rows[i] == tr.AtUpper {
			supply = most
		}
		switch g := r.Ranges.RHS[i]; {
		case supply > 0:
			s.addLimit(limitRange{func() string { return "supply at " + n.NodeName(i) }, supply, gain * y, g})
		case supply < 0:
			s.addLimit(limitRange{func() string { return "demand at " + n.NodeName(i) }, -supply, -gain * y, tr.Range{Low: -g.High, High: -g.Low}})
		}
	}
	for k, limit := range n.limits(r) {
		s.addLimit(limitRange{func() string { return limit.Name }, limit.Amount, gain * limit.Price, r.Ranges.RHS[len(r.Potentials)+k]})
	}
	for k, hub := range n.Hubs() {
		row := len(r.Potentials) + len(n.Constraints()) + k
		s.addLimit(limitRange{func() string { return "throughput of " + n.NodeName(hub.Node) }, hub.Throughput, gain * r.RowDuals[row], r.Ranges.RHS[row]})
	}
	if _, _, ok := n.LeastCostTerminals(); ok {
		return s.tables("arc", "flow", "cost", ", and so does the amount that is sent")
	}
	return s.tables("arc", "flow", "cost", "")
}
