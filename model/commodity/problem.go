package commodity

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/model/network"
)

// Problem is a multicommodity flow problem.
type Problem struct {
	// Network has the arcs and any hubs. It may have no supplies, maximum flow, gains or side constraints. Its arcs may
	// have no lower bound but 0, and only convex costs that do not fall as the flow rises. The two directions of a
	// two-way arc share its capacity and its curve, unless it has a reverse capacity: each then has its own.
	Network *network.Network
	// Demands that differ only in amount add up. Those that end where they start use no arc.
	Demands []Demand
	// Classes describes those that differ from the default, which has the size 1 and pays the arcs' own costs.
	Classes []Class
	// GreatestShare maximises the multiple of all demands that fits the capacities, and costs and penalties then count
	// for nothing. Its reciprocal is the least possible congestion: the greatest ratio of a flow to its capacity.
	GreatestShare bool
	// SkipUnrouted sets aside the demands that no route joins, which would otherwise make the problem infeasible.
	SkipUnrouted bool
}

// Demand is so many units to be sent. Its ends are indices of the network's nodes.
type Demand struct {
	Origin, Destination int
	Amount              float64
	// Class is the name of the kind of goods, and may be empty.
	Class string
	// Optional lets any part be left unmet, at the cost Penalty for each unit.
	Optional bool
	Penalty  float64
}

// Class is a kind of goods.
type Class struct {
	Name string
	// Size is how much one unit counts in an arc's flow, and so towards capacities, curves and hubs. 0 means 1.
	Size float64
	// Costs has the cost of one unit on each arc, in place of the arc's Cost, and +Inf bars the class. Where it has NaN,
	// or stops short, a unit pays the arc's Cost, whatever its size.
	Costs []float64
}

// class returns the class of a name, with its size.
func (p *Problem) class(name string) Class {
	c := Class{Name: name}
	if k := slices.IndexFunc(p.Classes, func(c Class) bool { return c.Name == name }); k >= 0 {
		c = p.Classes[k]
	}
	c.Size = cmp.Or(c.Size, 1)
	return c
}

// cost returns what a unit of flow pays on an arc, given the arc's own cost.
func (c *Class) cost(arc int, own float64) float64 {
	if arc < len(c.Costs) && !math.IsNaN(c.Costs[arc]) {
		own = c.Costs[arc]
	}
	return own / c.Size
}

// Validate returns the first mistake in the problem, or nil.
func (p *Problem) Validate() error {
	if p == nil {
		return errors.New("commodity: the problem is nil")
	}
	net := p.Network
	if err := net.Validate(); err != nil {
		return err
	}
	if _, _, ok := net.Terminals(); ok {
		return errors.New("commodity: a maximum flow does not combine with demands")
	}
	known := func(name string) bool { return name == "two-way arcs" || name == "hubs" }
	if extensions := slices.DeleteFunc(net.Extensions(), known); len(extensions) > 0 {
		return fmt.Errorf("commodity: demands do not combine with %s", strings.Join(extensions, " or "))
	}
	nodes, arcs := net.Dims()
	for i := range nodes {
		if net.Supply(i) != 0 {
			return fmt.Errorf("commodity: node %s has a supply, which does not combine with demands", net.NodeName(i))
		}
	}
	for j := range arcs {
		if err := checkArc(net.Arc(j), net.TwoWay(j)); err != nil {
			return fmt.Errorf("commodity: %s: %w", p.arcName(j), err)
		}
	}
	for k, c := range p.Classes {
		if err := p.checkClass(k); err != nil {
			return fmt.Errorf("commodity: the class %q: %w", c.Name, err)
		}
	}
	return p.checkDemands()
}

func (p *Problem) checkClass(k int) error {
	c := p.Classes[k]
	switch _, arcs := p.Network.Dims(); {
	case slices.ContainsFunc(p.Classes[:k], func(other Class) bool { return other.Name == c.Name }):
		return errors.New("it is listed twice")
	case !(c.Size >= 0 && c.Size < network.Unlimited):
		return fmt.Errorf("the size is %g, want a positive number", c.Size)
	case len(c.Costs) > arcs:
		return fmt.Errorf("there are %d costs, for %d arcs", len(c.Costs), arcs)
	default:
		c.Size = cmp.Or(c.Size, 1)
		for j := range arcs {
			a := p.Network.Arc(j)
			a.Lower, a.Cost = 0, c.cost(j, a.Cost)
			if err := checkArc(a, false); err != nil {
				return fmt.Errorf("%s: %w", p.arcName(j), err)
			}
		}
	}
	return nil
}

func (p *Problem) checkDemands() error {
	nodes, _ := p.Network.Dims()
	var total float64
	for k, d := range p.Demands {
		if uint(d.Origin) >= uint(nodes) || uint(d.Destination) >= uint(nodes) {
			return fmt.Errorf("commodity: demand %d joins node indices %d and %d, in a network of %d nodes",
				k, d.Origin, d.Destination, nodes)
		}
		if total += d.Amount; !(d.Amount >= 0 && total < network.Unlimited) {
			return fmt.Errorf("commodity: the demand %s is %g, want 0 or more, and less than %g in all",
				p.between(d.Origin, d.Destination), d.Amount, network.Unlimited)
		}
		if !(d.Penalty >= 0 && d.Penalty < network.Unlimited) || d.Penalty > 0 && !d.Optional {
			return fmt.Errorf("commodity: the demand %s has the penalty %g, want it Optional, with 0 or more and less "+
				"than %g", p.between(d.Origin, d.Destination), d.Penalty, network.Unlimited)
		}
	}
	return nil
}

func checkArc(a network.Arc, twoWay bool) error {
	switch c, curved := a.Curve, a.Curve.Kind != network.KindLinear && a.Curve.Weight != 0; {
	case a.Lower != 0 && !twoWay:
		return fmt.Errorf("the lower bound %g does not combine with demands", a.Lower)
	case curved && c.Kind == network.KindEntropy:
		return errors.New("an entropy cost does not combine with demands, since it falls as a small flow rises")
	case curved && (c.Weight < 0 || c.Kind == network.KindCustom && !c.Function.Convex):
		return fmt.Errorf("a %v cost that is not convex does not combine with demands", c.Kind)
	}
	if arc := arcOf(a); arc.Capacity > 0 {
		if _, slope, _ := arc.At(0); !(slope >= 0) {
			return fmt.Errorf("the first unit of flow costs %g, and a negative cost does not combine with demands", slope)
		}
	}
	return nil
}

func (p *Problem) between(from, to int) string {
	return "from " + p.Network.NodeName(from) + " to " + p.Network.NodeName(to)
}

func (p *Problem) arcName(j int) string {
	a := p.Network.Arc(j)
	return "the arc " + p.between(a.From, a.To)
}
