package traffic

import (
	"errors"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/power"
)

// delay is a link's travel time, fixed + scale·(x/capacity)^power. A constant one has the scale 0.
type delay struct{ fixed, scale, capacity, power float64 }

// load is a link's state at some flow: the integral of its time from 0, its time, and its time's slope.
type load struct{ flow, integral, time, slope float64 }

func (n *Network) delayOf(l *Link) delay {
	if l.Closed() {
		return delay{fixed: math.Inf(1)}
	}
	d := delay{fixed: l.FreeFlowTime + n.TollWeight*l.Toll + n.DistanceWeight*l.Length}
	if l.Power == 0 {
		d.fixed += l.FreeFlowTime * l.B
	} else if l.congestible() && vec.Finite(l.Capacity) {
		d.scale, d.capacity, d.power = l.FreeFlowTime*l.B, l.Capacity, l.Power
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

// free reports that the link takes no time at any flow.
func (d delay) free() bool { return d.fixed == 0 && d.scale == 0 }

func (d delay) at(flow float64) load {
	switch {
	case flow <= 0 && d.scale > 0:
		return load{flow, 0, d.fixed, d.scale * d.power * power.Of(0, d.power-1) / d.capacity}
	case flow <= 0:
		return load{flow, 0, d.fixed, 0}
	case d.scale == 0:
		return load{flow, d.fixed * flow, d.fixed, 0}
	}
	queue := d.scale * power.Of(flow/d.capacity, d.power)
	return load{flow, (d.fixed + queue/(d.power+1)) * flow, d.fixed + queue, d.power * queue / flow}
}
