package traffic

import (
	"errors"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/power"
)

// delay is a link's travel time, fixed + scale·(x/capacity)^power. A constant one has the scale 0.
// For a system optimum it is the marginal time, whose integral is flow times travel time.
type delay struct{ fixed, scale, capacity, power float64 }

// load is a link's state at some flow: the integral of its time from 0, and its time.
type load struct{ integral, time float64 }

func (n *Network) delayOf(l *Link) delay {
	if l.Closed() {
		return delay{fixed: math.Inf(1)}
	}
	// The products are rounded, so that a rebate which cancels the time gives 0 on every processor.
	d := delay{fixed: l.FreeFlowTime + float64(n.TollWeight*l.Toll) + float64(n.DistanceWeight*l.Length)}
	if l.Power == 0 {
		d.fixed += float64(l.FreeFlowTime * l.B)
	} else if l.congestible() && vec.Finite(l.Capacity) {
		d.scale, d.capacity, d.power = l.FreeFlowTime*l.B, l.Capacity, l.Power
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

func (d delay) at(flow float64) load {
	switch {
	case flow <= 0:
		return load{0, d.fixed}
	case d.scale == 0:
		return load{d.fixed * flow, d.fixed}
	}
	queue := d.queue(flow)
	return load{(d.fixed + queue/(d.power+1)) * flow, d.fixed + queue}
}

// queue is the part of the time that the flow causes.
func (d delay) queue(flow float64) float64 {
	if flow <= 0 || d.scale == 0 {
		return 0
	}
	return d.scale * power.Of(flow/d.capacity, d.power)
}
