package traffic

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr"
)

// Class is a kind of vehicle or traveller, which is in equilibrium under its own generalised cost: a link's travel time
// at the total flow, plus the class's cost, weighted toll and weighted length.
type Class struct {
	Name string
	// Size is how much one vehicle counts in a link's flow, as in passenger car equivalents. 0 means 1.
	Size float64
	// Costs and Tolls replace the links', and Penalties the turns'. +Inf bars the class. Where one has NaN, or stops
	// short, the network's own number holds.
	Costs, Tolls, Penalties []float64
	// The weights replace the network's, unless they are nil.
	TollWeight, DistanceWeight *float64
}

// Turn is a move from one link to another that starts where it ends. Any that is not listed is allowed and free.
type Turn struct {
	// From and To are indices in [Network.Links].
	From, To int
	// Penalty is a time, and +Inf bans the turn.
	Penalty float64
}

// class returns the class of a name, with its size and weights.
func (n *Network) class(name string) Class {
	c := Class{Name: name}
	if k := slices.IndexFunc(n.Classes, func(c Class) bool { return c.Name == name }); k >= 0 {
		c = n.Classes[k]
	}
	c.Size = cmp.Or(c.Size, 1)
	c.TollWeight, c.DistanceWeight = cmp.Or(c.TollWeight, &n.TollWeight), cmp.Or(c.DistanceWeight, &n.DistanceWeight)
	return c
}

// own returns a class's number, if it has one.
func own(numbers []float64, k int, otherwise float64) float64 {
	if k < len(numbers) && !math.IsNaN(numbers[k]) {
		return numbers[k]
	}
	return otherwise
}

// fixedTime returns the part of a class's generalised cost on a link that no flow changes.
func (n *Network) fixedTime(c *Class, link int) float64 {
	l := &n.Links[link]
	return l.fixedTime(own(c.Costs, link, l.Cost), own(c.Tolls, link, l.Toll), *c.TollWeight, *c.DistanceWeight)
}

func (n *Network) checkClass(k int) error {
	c := n.class(n.Classes[k].Name)
	switch {
	case slices.ContainsFunc(n.Classes[:k], func(other Class) bool { return other.Name == c.Name }):
		return errors.New("it is listed twice")
	case !(c.Size > 0 && c.Size < tr.Infinity):
		return fmt.Errorf("the size is %g, want a positive number", c.Size)
	case !vec.Finite(*c.TollWeight) || !vec.Finite(*c.DistanceWeight):
		return fmt.Errorf("the toll weight is %g and the distance weight %g, want finite numbers", *c.TollWeight, *c.DistanceWeight)
	case max(len(c.Costs), len(c.Tolls)) > len(n.Links) || len(c.Penalties) > len(n.Turns):
		return fmt.Errorf("there are %d costs and %d tolls for %d links, and %d penalties for %d turns",
			len(c.Costs), len(c.Tolls), len(n.Links), len(c.Penalties), len(n.Turns))
	}
	for j := range n.Links {
		if time := n.fixedTime(&c, j); !(time >= 0) {
			return fmt.Errorf("%s: the generalised cost is %g, want 0 or more", n.linkName(j), time)
		}
	}
	if j := slices.IndexFunc(c.Penalties, func(penalty float64) bool { return penalty < 0 }); j >= 0 {
		return fmt.Errorf("turn %d: the penalty is %g, want 0 or more", j, c.Penalties[j])
	}
	return nil
}

func (n *Network) checkTurns() error {
	seen := make(map[[2]int]bool, len(n.Turns))
	for k, t := range n.Turns {
		switch ends := [2]int{t.From, t.To}; {
		case uint(t.From) >= uint(len(n.Links)) || uint(t.To) >= uint(len(n.Links)) || n.Links[t.From].To != n.Links[t.To].From:
			return fmt.Errorf("traffic: turn %d is from link %d to link %d, which do not meet", k, t.From, t.To)
		case !(t.Penalty >= 0):
			return fmt.Errorf("traffic: turn %d: the penalty is %g, want 0 or more", k, t.Penalty)
		case seen[ends]:
			return fmt.Errorf("traffic: the turn from link %d to link %d is listed twice", t.From, t.To)
		default:
			seen[ends] = true
		}
	}
	return nil
}
