package commodity

import (
	"errors"
	"fmt"
	"hash/fnv"
	"math"
	"strings"

	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/network"
)

// Problem is a multicommodity flow problem.
type Problem struct {
	// Network has the arcs. It may have no supplies, no maximum flow and no extensions. Its arcs may have no lower
	// bound but 0, and only convex costs that do not fall as the flow rises.
	Network *network.Network
	// Demands with the same ends add up. Those that end where they start use no arc.
	Demands []Demand
}

// Demand is an amount to be sent. Its ends are indices of the network's nodes.
type Demand struct {
	Origin, Destination int
	Amount              float64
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
	if extensions := net.Extensions(); extensions != nil {
		return fmt.Errorf("commodity: demands do not combine with %s", strings.Join(extensions, " or "))
	}
	nodes, arcs := net.Dims()
	for i := range nodes {
		if net.Supply(i) != 0 {
			return fmt.Errorf("commodity: node %s has a supply, which does not combine with demands", net.NodeName(i))
		}
	}
	for j := range arcs {
		if err := checkArc(net.Arc(j)); err != nil {
			return fmt.Errorf("commodity: %s: %w", p.arcName(j), err)
		}
	}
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
	}
	return nil
}

func checkArc(a network.Arc) error {
	switch c, curved := a.Curve, a.Curve.Kind != network.KindLinear && a.Curve.Weight != 0; {
	case a.Lower != 0:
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

func arcOf(a network.Arc) mcf.Arc {
	arc := mcf.Arc{Tail: int32(a.From), Head: int32(a.To)}
	if a.Capacity <= 0 || math.IsInf(a.Cost, 1) {
		return arc
	}
	c := a.Curve
	arc.Capacity, arc.Cost, arc.Weight, arc.Unit = a.Capacity, a.Cost, c.Weight, 1
	switch {
	case c.Weight == 0:
	case c.Kind == network.KindQuadratic:
		arc.Shape, arc.Exponent = mcf.Power, 1
	case c.Kind == network.KindPower:
		arc.Shape, arc.Exponent = mcf.Power, c.Exponent-1
	case c.Kind == network.KindDelay:
		arc.Shape = mcf.Delay
	case c.Kind == network.KindCustom:
		arc.Shape, arc.Eval = mcf.Custom, c.Function.Eval
	}
	return arc
}

// formulation is a checked problem, and the engine's statement of it.
type formulation struct {
	*Problem
	engine *mcf.Problem
}

func (p *Problem) formulate() (formulation, error) {
	if err := p.Validate(); err != nil {
		return formulation{}, err
	}
	return p.translate(), nil
}

// translate states a valid problem for the engine.
func (p *Problem) translate() formulation {
	nodes, arcs := p.Network.Dims()
	e := &mcf.Problem{Keys: make([]float64, nodes), Arcs: make([]mcf.Arc, arcs)}
	// A node's index changes when an arc is taken out of a file. Its name does not.
	const spareBits = 16
	hash := fnv.New64a()
	for i := range e.Keys {
		hash.Reset()
		hash.Write([]byte(p.Network.NodeName(i)))
		e.Keys[i] = float64(hash.Sum64() << spareBits >> spareBits)
	}
	for j := range e.Arcs {
		e.Arcs[j] = arcOf(p.Network.Arc(j))
	}
	e.Pairs = make([]mcf.Pair, len(p.Demands))
	for k, d := range p.Demands {
		e.Pairs[k] = mcf.Pair{Origin: int32(d.Origin), Destination: int32(d.Destination), Demand: d.Amount}
	}
	e.Pairs = mcf.MergePairs(e.Pairs)
	return formulation{p, e}
}

func (p *Problem) between(from, to int) string {
	return "from " + p.Network.NodeName(from) + " to " + p.Network.NodeName(to)
}

func (p *Problem) arcName(j int) string {
	a := p.Network.Arc(j)
	return "the arc " + p.between(a.From, a.To)
}

func (f formulation) demand(pair int) Demand {
	p := f.engine.Pairs[pair]
	return Demand{int(p.Origin), int(p.Destination), p.Demand}
}
