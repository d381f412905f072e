package network

import (
	"errors"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/memory"
)

// Arc carries a flow x, with Lower ≤ x ≤ Capacity, at the cost Cost·x + Curve(x).
type Arc struct {
	// From and To are the indices of its ends.
	From, To int
	// A Capacity of 0 closes the arc. For no limit, write [Unlimited].
	Lower, Capacity float64
	Cost            float64
	Curve           Curve
}

// Validate returns an error unless the arc's numbers are valid and its curve is defined between its bounds.
func (a *Arc) Validate() error {
	switch {
	case math.IsNaN(a.Lower) || a.Lower >= Unlimited:
		return fmt.Errorf("the lower bound is %g", a.Lower)
	case math.IsNaN(a.Capacity) || a.Capacity <= -Unlimited:
		return fmt.Errorf("the capacity is %g", a.Capacity)
	case a.Lower > a.Capacity:
		return fmt.Errorf("the lower bound %g is above the capacity %g", a.Lower, a.Capacity)
	case !finite(a.Cost):
		return fmt.Errorf("the cost is %g", a.Cost)
	case a.Curve.Kind == KindLinear:
		return nil
	}
	return a.checkCurve()
}

func (a *Arc) checkCurve() error {
	c := a.Curve
	switch {
	case c.Kind > KindCustom:
		return fmt.Errorf("%v is not a kind of cost", c.Kind)
	case !finite(c.Weight):
		return fmt.Errorf("the weight of the %v cost is %g", c.Kind, c.Weight)
	case c.Kind == KindPower && !(c.Exponent > 1 && finite(c.Exponent)):
		return fmt.Errorf("a power cost needs an exponent above 1, not %g", c.Exponent)
	case c.Kind == KindEntropy && a.Lower < 0:
		return fmt.Errorf("an entropy cost needs a lower bound of 0 or more, not %g", a.Lower)
	case c.Kind == KindCustom && (c.Function == nil || c.Function.Eval == nil):
		return errors.New("a custom cost needs a function")
	case c.Kind == KindDelay:
		return a.checkDelay()
	}
	return nil
}

func (a *Arc) checkDelay() error {
	switch {
	case a.Curve.Weight < 0:
		return fmt.Errorf("a delay cost needs a weight of 0 or more, not %g", a.Curve.Weight)
	case a.Capacity >= Unlimited:
		return errors.New("a delay cost needs a capacity")
	case a.Lower == 0 && a.Capacity == 0: // closed, and so free of cost
		return nil
	case a.Capacity <= 0:
		return fmt.Errorf("a delay cost needs a capacity above 0, not %g", a.Capacity)
	case a.Lower == a.Capacity:
		return fmt.Errorf("the delay is infinite, because the lower bound equals the capacity %g", a.Capacity)
	}
	return nil
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// arcTable stores arcs by column, in the form that the solver reads. The columns of curves are nil until needed.
// All others have one length and one capacity.
type arcTable struct {
	tail, head         []int32
	lower, upper, cost []float64

	kind             []Kind
	weight, exponent []float64
	function         []*Function
}

// extend adds an arc of zeros.
func (t *arcTable) extend() {
	count := len(t.tail) + 1
	if count > cap(t.tail) {
		t.reserve(count + count/2 + 16)
	}
	t.tail, t.head = t.tail[:count], t.head[:count]
	t.lower, t.upper, t.cost = t.lower[:count], t.upper[:count], t.cost[:count]
	if t.kind != nil {
		t.kind, t.weight = t.kind[:count], t.weight[:count]
	}
	if t.exponent != nil {
		t.exponent = t.exponent[:count]
	}
	if t.function != nil {
		t.function = t.function[:count]
	}
}

func (t *arcTable) reserve(room int) {
	if room <= cap(t.tail) {
		return
	}
	t.tail, t.head = withRoom(t.tail, room), withRoom(t.head, room)
	t.lower, t.upper, t.cost = withRoom(t.lower, room), withRoom(t.upper, room), withRoom(t.cost, room)
	if t.kind != nil {
		t.kind, t.weight = withRoom(t.kind, room), withRoom(t.weight, room)
	}
	if t.exponent != nil {
		t.exponent = withRoom(t.exponent, room)
	}
	if t.function != nil {
		t.function = withRoom(t.function, room)
	}
}

func withRoom[T any](s []T, room int) []T { return append(memory.Make[T](room)[:0], s...) }

func newColumn[T any](t *arcTable) []T { return make([]T, len(t.tail), cap(t.tail)) }

func (t *arcTable) get(j int) Arc {
	return Arc{int(t.tail[j]), int(t.head[j]), t.lower[j], t.upper[j], t.cost[j], t.curve(j)}
}

func (t *arcTable) curve(j int) Curve {
	if t.kind == nil {
		return Curve{}
	}
	c := Curve{Kind: t.kind[j], Weight: t.weight[j]}
	switch c.Kind {
	case KindPower:
		c.Exponent = t.exponent[j]
	case KindCustom:
		c.Function = t.function[j]
	}
	return c
}

func (t *arcTable) set(j int, a Arc) {
	t.tail[j], t.head[j], t.cost[j] = int32(a.From), int32(a.To), a.Cost
	t.setBounds(j, a.Lower, a.Capacity)
	t.setCurve(j, a.Curve)
}

func (t *arcTable) setBounds(j int, lower, upper float64) {
	if lower <= -Unlimited {
		lower = math.Inf(-1)
	}
	if upper >= Unlimited {
		upper = math.Inf(1)
	}
	t.lower[j], t.upper[j] = lower, upper
}

func (t *arcTable) setCurve(j int, c Curve) {
	if c.Kind == KindLinear || c.Weight == 0 {
		if t.kind != nil {
			t.kind[j], t.weight[j] = KindLinear, 0
		}
		return
	}
	if t.kind == nil {
		t.kind, t.weight = newColumn[Kind](t), newColumn[float64](t)
	}
	t.kind[j], t.weight[j] = c.Kind, c.Weight
	switch c.Kind {
	case KindPower:
		if t.exponent == nil {
			t.exponent = newColumn[float64](t)
		}
		t.exponent[j] = c.Exponent
	case KindCustom:
		if t.function == nil {
			t.function = newColumn[*Function](t)
		}
		t.function[j] = c.Function
	}
}
