package traffic

import (
	"errors"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr"
)

// Network is a traffic assignment problem. Nodes are known by any numbers, and need no declaration.
type Network struct {
	// Name is a title for reports. It may be empty.
	Name  string
	Links []Link
	// Trips with the same ends add up. Those that end where they start use no link.
	Trips []Trip
	// FirstThruNode, if positive, closes the nodes with lower numbers to through traffic.
	FirstThruNode int
	// TollWeight and DistanceWeight turn a link's toll and length into time, which adds to its travel time.
	TollWeight, DistanceWeight float64
	// SystemOptimum asks for the flows with the least total travel time, in place of the equilibrium. They are the
	// equilibrium at marginal times, which add to each link's time the delay that one more traveller causes the others.
	SystemOptimum bool
}

// Link is a one-way road. At the flow x its travel time is FreeFlowTime·(1 + B·(x/Capacity)^Power), the function
// of the US Bureau of Public Roads. Capacity is a scale, and not a limit.
type Link struct {
	From, To                         int
	Capacity, FreeFlowTime, B, Power float64
	Length, Toll                     float64
}

// Trip is a demand for travel.
type Trip struct {
	Origin, Destination int
	Volume              float64
}

// Validate returns an error unless the link's numbers are valid.
func (l *Link) Validate() error {
	switch {
	case !(l.Capacity >= 0):
		return fmt.Errorf("the capacity is %g, want 0 or more", l.Capacity)
	case !(l.FreeFlowTime >= 0):
		return fmt.Errorf("the free-flow time is %g, want 0 or more", l.FreeFlowTime)
	case l.B < 0 || !vec.Finite(l.B):
		return fmt.Errorf("the factor B is %g, want a finite number of 0 or more", l.B)
	case l.Power < 0 || !vec.Finite(l.Power):
		return fmt.Errorf("the power is %g, want a finite number of 0 or more", l.Power)
	case !vec.Finite(l.Length) || !vec.Finite(l.Toll):
		return fmt.Errorf("the length is %g and the toll %g, want finite numbers", l.Length, l.Toll)
	}
	return nil
}

// Closed reports that any flow on the link would take for ever: its free-flow time is infinite, or its time depends
// on a capacity of 0. No trip uses such a link.
func (l *Link) Closed() bool {
	return math.IsInf(l.FreeFlowTime, 1) || l.Capacity == 0 && l.congestible()
}

func (l *Link) congestible() bool { return l.FreeFlowTime > 0 && l.B > 0 && l.Power > 0 }

// Validate returns the first mistake in the network, or nil.
func (n *Network) Validate() error {
	if n == nil {
		return errors.New("traffic: the network is nil")
	}
	if !vec.Finite(n.TollWeight) || !vec.Finite(n.DistanceWeight) {
		return fmt.Errorf("traffic: the toll weight is %g and the distance weight %g, want finite numbers",
			n.TollWeight, n.DistanceWeight)
	}
	if len(n.Links) == 0 {
		return errors.New("traffic: there are no links")
	}
	for k := range n.Links {
		l := &n.Links[k]
		err := l.Validate()
		if err == nil && !l.Closed() {
			err = n.delayOf(l).check()
		}
		if err != nil {
			return fmt.Errorf("traffic: link %d, from %d to %d: %w", k, l.From, l.To, err)
		}
	}
	return checkTrips(n.Trips)
}

func checkTrips(trips []Trip) error {
	var total float64
	for _, t := range trips {
		if t.Volume < 0 || !vec.Finite(t.Volume) {
			return fmt.Errorf("traffic: there are %g trips from %d to %d, want a finite number of 0 or more",
				t.Volume, t.Origin, t.Destination)
		}
		total += t.Volume
	}
	if total >= tr.Infinity {
		return fmt.Errorf("traffic: there are %g trips in all, want fewer than %g", total, tr.Infinity)
	}
	return nil
}
