package network

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr"
)

// Validate returns the first mistake in the network, or nil.
func (n *Network) Validate() error {
	if n == nil {
		return errors.New("network: the network is nil")
	} else if n.err != nil {
		return n.err
	}
	in := &n.data
	if in.nodeCount() == 0 {
		return errors.New("network: there are no nodes")
	}
	for i := range in.supply {
		if err := checkSupply(in, i); err != nil {
			return fmt.Errorf("network: node %s: %w", in.nodeName(i), err)
		}
	}
	for j := range in.arcCount() {
		if j >= len(in.gain) && j >= len(in.reverse) && !in.isTwoWay(j) && in.arcs.isPlain(j) {
			continue
		}
		if err := checkArc(in, j); err != nil {
			a := in.arcs.get(j)
			return fmt.Errorf("network: arc %d, from %s to %s: %w", j, in.nodeName(a.From), in.nodeName(a.To), err)
		}
	}
	for k := range in.constraints {
		if err := checkConstraint(in, &in.constraints[k]); err != nil {
			return fmt.Errorf("network: the limit on %s: %w", in.constraints[k].Name, err)
		}
	}
	return cmp.Or(checkHubs(in), checkTerminals(in))
}

// ValidateArc is [Arc.Validate] for an arc of the network, with its gain and its direction. The arc must exist.
func (n *Network) ValidateArc(arc int) error { return checkArc(&n.data, arc) }

func checkArc(in *instance, arc int) error {
	a, gain := in.arcs.get(arc), in.gainOf(arc)
	if err := a.Validate(); err != nil {
		return err
	}
	if gain < 0 || !vec.Finite(gain) {
		return fmt.Errorf("the gain is %g, want a finite number, 0 or more", gain)
	}
	back, own := in.reverseCapacity(arc)
	switch {
	case own && !in.isTwoWay(arc):
		return errors.New("only a two-way arc has a reverse capacity")
	case own:
		reverse := a
		reverse.Lower, reverse.Capacity = 0, back
		if err := cmp.Or(reverse.checkTwoWay(gain), reverse.Validate()); err != nil {
			return fmt.Errorf("in reverse, %w", err)
		} else if a.Lower == -back {
			a.Lower = 0
		}
	case !in.isTwoWay(arc):
		return nil
	}
	return a.checkTwoWay(gain)
}

func checkSupply(in *instance, node int) error {
	switch least, most := in.supplyRange(node); {
	case least == most || math.IsNaN(least):
		if !(math.Abs(least) < Unlimited) {
			return fmt.Errorf("the supply is %g, want a size below %g", least, Unlimited)
		}
	case number.Crossed(least, most):
		return fmt.Errorf("no supply lies in the range from %g to %g", least, most)
	}
	return nil
}

func checkConstraint(in *instance, c *Constraint) error {
	switch {
	case len(c.Weights) > in.arcCount():
		return fmt.Errorf("there are %d weights, for %d arcs", len(c.Weights), in.arcCount())
	case number.Crossed(c.Lower, c.Upper):
		return fmt.Errorf("no sum lies between the limits %g and %g", c.Lower, c.Upper)
	}
	// A limit that the signs of the terms already keep cannot reward anything.
	mayFall, mayRise := false, false
	for j, w := range c.Weights {
		if !vec.Finite(w) {
			return fmt.Errorf("the weight of %s is %g", in.arcName(j), w)
		}
		signed := in.arcs.lower[j] < 0 && !in.isTwoWay(j)
		mayFall, mayRise = mayFall || w < 0 || w > 0 && signed, mayRise || w > 0 || w < 0 && signed
	}
	floor := c.Lower > 0 || mayFall && !math.IsInf(c.Lower, -1)
	ceiling := c.Upper < 0 || mayRise && !math.IsInf(c.Upper, 1)
	for j, w := range c.Weights {
		if in.isTwoWay(j) && (w > 0 && floor || w < 0 && ceiling) {
			return fmt.Errorf("the weight %g of %s rewards flow in either direction, which does not combine with a "+
				"two-way arc", w, in.arcName(j))
		}
	}
	return nil
}

func checkTerminals(in *instance) error {
	for _, node := range []int{in.goal.source, in.goal.sink} {
		if least, most := in.supplyRange(node); in.goal.kind != leastCost && least != most {
			return fmt.Errorf("network: node %s is the source or the sink, which does not combine with a range of supply",
				in.nodeName(node))
		}
	}
	return nil
}

// checkSizes returns an error unless each of r's vectors is empty or fits the instance.
func checkSizes(in *instance, r *tr.Result) error {
	if r == nil {
		return errors.New("network: the result is nil")
	}
	var c tr.Certificate
	if r.Certificate != nil {
		c = *r.Certificate
	}
	rows, arcs := "nodes", in.arcCount()
	if len(in.hubs) > 0 {
		rows = "nodes, side constraints and hubs"
	} else if len(in.constraints) > 0 {
		rows = "nodes and side constraints"
	}
	for _, v := range []struct {
		what, each string
		got, want  int
	}{
		{"flows", "arcs", len(r.X), arcs},
		{"reduced costs", "arcs", len(r.ReducedCosts), arcs},
		{"potentials", rows, len(r.RowDuals), in.rowCount()},
		{"entries in its certificate", "arcs", len(c.Ray), arcs},
		{"entries in its certificate", rows, len(c.RowDuals), in.rowCount()},
	} {
		if v.got != 0 && v.got != v.want {
			return fmt.Errorf("network: the solution has %d %s, for %d %s", v.got, v.what, v.want, v.each)
		}
	}
	return nil
}
