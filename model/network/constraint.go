package network

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/internal/vec"
)

// Constraint is a side constraint, Lower ≤ Σ Weights[j]·x[j] ≤ Upper, such as a budget for carbon or hours.
type Constraint struct {
	// Name says what is summed, for messages and solution files.
	Name string
	// Weights go by the arcs' indices. Arcs beyond the last weight have none.
	// On a two-way arc the weight multiplies |x|, and must not reward flow: a positive one needs a constraint with no
	// lower limit above 0, and a negative one likewise no upper limit below 0.
	Weights []float64
	// For no limit on one side, write -[Unlimited] or Unlimited.
	Lower, Upper float64
}

// AddConstraint adds a copy of a side constraint, and returns its index in [Result.Prices].
func (n *Network) AddConstraint(c Constraint) int {
	if c.Name == "" {
		c.Name = "constraint " + strconv.Itoa(len(n.constraints)+1)
	}
	c.Weights, c.Lower, c.Upper = slices.Clone(c.Weights), endOf(c.Lower), endOf(c.Upper)
	n.constraints = append(n.constraints, c)
	return len(n.constraints) - 1
}

// SetLimits changes the limits of a side constraint.
func (n *Network) SetLimits(constraint int, lower, upper float64) {
	if uint(constraint) >= uint(len(n.constraints)) {
		n.fail("no constraint has the index %d, in a network with %d", constraint, len(n.constraints))
		return
	}
	n.constraints[constraint].Lower, n.constraints[constraint].Upper = endOf(lower), endOf(upper)
}

// Constraints returns the side constraints. Their weights are the network's own, and must not be changed.
func (n *Network) Constraints() []Constraint { return slices.Clone(n.constraints) }

func (c *Constraint) weight(arc int) float64 {
	if arc >= len(c.Weights) {
		return 0
	}
	return c.Weights[arc]
}

func (n *Network) checkConstraint(c *Constraint) error {
	switch {
	case len(c.Weights) > n.arcCount():
		return fmt.Errorf("there are %d weights, for %d arcs", len(c.Weights), n.arcCount())
	case number.Crossed(c.Lower, c.Upper):
		return fmt.Errorf("no sum lies between the limits %g and %g", c.Lower, c.Upper)
	}
	// A limit that the signs of the terms already keep cannot reward anything.
	mayFall, mayRise := false, false
	for j, w := range c.Weights {
		if !vec.Finite(w) {
			return fmt.Errorf("the weight of %s is %g", n.arcName(j), w)
		}
		signed := n.arcs.lower[j] < 0 && !n.TwoWay(j)
		mayFall, mayRise = mayFall || w < 0 || w > 0 && signed, mayRise || w > 0 || w < 0 && signed
	}
	floor := c.Lower > 0 || mayFall && !math.IsInf(c.Lower, -1)
	ceiling := c.Upper < 0 || mayRise && !math.IsInf(c.Upper, 1)
	for j, w := range c.Weights {
		if n.TwoWay(j) && (w > 0 && floor || w < 0 && ceiling) {
			return fmt.Errorf("the weight %g of %s rewards flow in either direction, which does not combine with a "+
				"two-way arc", w, n.arcName(j))
		}
	}
	return nil
}
