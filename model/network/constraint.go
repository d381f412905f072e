package network

import (
	"slices"
	"strconv"

	"github.com/dikin-go/dikin/model/internal/sense"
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
		c.Name = "constraint " + strconv.Itoa(len(n.data.constraints)+1)
	}
	c.Weights, c.Lower, c.Upper = slices.Clone(c.Weights), sense.Bound(c.Lower), sense.Bound(c.Upper)
	n.data.constraints = append(n.data.constraints, c)
	return len(n.data.constraints) - 1
}

// SetLimits changes the limits of a side constraint.
func (n *Network) SetLimits(constraint int, lower, upper float64) {
	if uint(constraint) >= uint(len(n.data.constraints)) {
		n.fail("no constraint has the index %d, in a network with %d", constraint, len(n.data.constraints))
		return
	}
	n.data.constraints[constraint].Lower, n.data.constraints[constraint].Upper = sense.Bound(lower), sense.Bound(upper)
}

// Constraints returns the side constraints. Their weights are the network's own, and must not be changed.
func (n *Network) Constraints() []Constraint { return slices.Clone(n.data.constraints) }

func (c *Constraint) weight(arc int) float64 {
	if arc >= len(c.Weights) {
		return 0
	}
	return c.Weights[arc]
}
