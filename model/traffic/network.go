package traffic

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr"
)

// Network is a traffic assignment problem. Nodes are known by any numbers, and need no declaration.
type Network struct {
	// Name is a title for reports. It may be empty.
	Name  string
	Links []Link
	// Trips with the same ends and class add up. Those that end where they start use no link.
	Trips []Trip
	// FirstThruNode, if positive, closes the nodes with lower numbers to through traffic.
	FirstThruNode int
	// NoThrough lists further nodes that are closed to it.
	NoThrough []int
	// TollWeight and DistanceWeight turn a link's toll and length into time, which adds to its travel time.
	TollWeight, DistanceWeight float64
	// SystemOptimum asks for the flows with the least total travel time, in place of the equilibrium. They are the
	// equilibrium at marginal times, which add to each link's time the delay that one more traveller causes the others.
	// Each vehicle's time then counts by its size.
	SystemOptimum bool
	// SkipUnrouted sets aside the trips that no route joins, which would otherwise make the problem infeasible.
	SkipUnrouted bool

	// Classes describes those that differ from the default, which has the size 1 and the network's own numbers.
	Classes []Class
	Turns   []Turn
	// Names has the names of nodes that are not called by their numbers. Zones, if it is not nil, has the nodes at which
	// trips may start and end, with the names that a table of trips gives them.
	Names, Zones map[int]string
}

// NodeName returns a node's name, or else its number.
func (n *Network) NodeName(node int) string {
	if name, ok := n.Names[node]; ok {
		return name
	}
	return strconv.Itoa(node)
}

// ZoneName returns what a node is called as the end of a trip.
func (n *Network) ZoneName(node int) string {
	if name, ok := n.Zones[node]; ok {
		return name
	}
	return n.NodeName(node)
}

func (n *Network) linkName(k int) string {
	return fmt.Sprintf("link %d, from %s to %s", k, n.NodeName(n.Links[k].From), n.NodeName(n.Links[k].To))
}

// closedNodes returns the test of whether a node is closed to through traffic.
func (n *Network) closedNodes() func(node int) bool {
	listed := make(map[int]bool, len(n.NoThrough))
	for _, node := range n.NoThrough {
		listed[node] = true
	}
	return func(node int) bool { return n.FirstThruNode > 0 && node < n.FirstThruNode || listed[node] }
}

// Link is a one-way road. At the flow x its travel time is FreeFlowTime·(1 + B·(x/Capacity)^Power), the function
// of the US Bureau of Public Roads. Capacity is a scale, and not a limit.
type Link struct {
	From, To                         int
	Capacity, FreeFlowTime, B, Power float64
	Length, Toll                     float64
	// Cost is a time that adds to the travel time, and +Inf bars all but the classes that have their own.
	Cost float64
	// Preload is flow that is on the link already. It adds to x in the travel time, but is no part of the result's flow.
	Preload float64
}

// Trip is a demand for travel.
type Trip struct {
	Origin, Destination int
	Volume              float64
	// Class is the name of the kind of vehicle, and may be empty.
	Class string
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
	case !(l.Cost > math.Inf(-1)):
		return fmt.Errorf("the cost is %g", l.Cost)
	case l.Preload < 0 || !vec.Finite(l.Preload):
		return fmt.Errorf("the preload is %g, want a finite number of 0 or more", l.Preload)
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
			return fmt.Errorf("traffic: %s: %w", n.linkName(k), err)
		}
	}
	for k, c := range n.Classes {
		if err := n.checkClass(k); err != nil {
			return fmt.Errorf("traffic: the class %q: %w", c.Name, err)
		}
	}
	return cmp.Or(n.checkTurns(), n.checkTrips())
}

func (n *Network) checkTrips() error {
	var total float64
	for _, t := range n.Trips {
		if t.Volume < 0 || !vec.Finite(t.Volume) {
			return fmt.Errorf("traffic: there are %g trips from %s to %s, want a finite number of 0 or more",
				t.Volume, n.ZoneName(t.Origin), n.ZoneName(t.Destination))
		}
		total += t.Volume
	}
	if total >= tr.Infinity {
		return fmt.Errorf("traffic: there are %g trips in all, want fewer than %g", total, tr.Infinity)
	}
	return nil
}
