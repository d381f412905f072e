package traffic

import (
	"errors"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/power"
)

// delay is a link's travel time, fixed + scale·((preload + x)/capacity)^power. A constant one has the scale 0.
// For a system optimum it is the marginal time, whose integral is flow times travel time.
type delay struct{ fixed, scale, capacity, power, preload float64 }

// fixedTime returns the part of a generalised cost that no flow changes.
func (l *Link) fixedTime(cost, toll, tollWeight, distanceWeight float64) float64 {
	if l.Closed() || math.IsInf(toll, 1) {
		return math.Inf(1)
	}
	// The products are rounded, so that a rebate which cancels the time gives 0 on every processor.
	time := l.FreeFlowTime + float64(tollWeight*toll) + float64(distanceWeight*l.Length) + cost
	if l.Power == 0 {
		time += float64(l.FreeFlowTime * l.B)
	}
	return time
}

func (n *Network) delayOf(l *Link) delay {
	cost := l.Cost
	if math.IsInf(cost, 1) { // the classes that may use it have their own
		cost = 0
	}
	d := delay{fixed: l.fixedTime(cost, l.Toll, n.TollWeight, n.DistanceWeight)}
	if !l.Closed() && l.congestible() && vec.Finite(l.Capacity) {
		d.scale, d.capacity, d.power, d.preload = l.FreeFlowTime*l.B, l.Capacity, l.Power, l.Preload
	}
	if n.SystemOptimum {
		d.scale *= 1 + d.power
	}
	return d
}

// check refuses negative times, with which travellers would gain by driving in circles.
func (d delay) check() error {
	if d.fixed < 0 || !vec.Finite(d.fixed) {
		return fmt.Errorf("with its toll and length the travel time is %g, want a finite number of 0 or more", d.fixed)
	}
	if !vec.Finite(d.scale) {
		return errors.New("the free-flow time times B is too large a number")
	}
	return nil
}

// queue is the part of the time that the flow causes.
func (d delay) queue(flow float64) float64 {
	if flow += d.preload; flow <= 0 || d.scale == 0 {
		return 0
	}
	return d.scale * power.Of(flow/d.capacity, d.power)
}
