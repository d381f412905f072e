package network

import (
	"math"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/vec"
)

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

// first returns a copy of the first arcs, with room for so many in all.
func (t *arcTable) first(count, room int) arcTable {
	return arcTable{
		leading(t.tail, count, room), leading(t.head, count, room),
		leading(t.lower, count, room), leading(t.upper, count, room), leading(t.cost, count, room),
		leading(t.kind, count, room), leading(t.weight, count, room), leading(t.exponent, count, room),
		leading(t.function, count, room),
	}
}

func leading[T any](column []T, count, room int) []T {
	if column == nil {
		return nil
	}
	return withRoom(column[:count], room)
}

func withRoom[T any](s []T, room int) []T { return append(memory.Make[T](room)[:0], s...) }

func newColumn[T any](t *arcTable) []T { return make([]T, len(t.tail), cap(t.tail)) }

func (t *arcTable) get(j int) Arc {
	return Arc{int(t.tail[j]), int(t.head[j]), t.lower[j], t.upper[j], t.cost[j], t.curve(j)}
}

// isPlain reports that an arc is of the usual kind, and valid. It is many times quicker than [Arc.Validate].
func (t *arcTable) isPlain(j int) bool {
	lower := t.lower[j]
	return lower <= t.upper[j] && vec.Finite(lower+t.cost[j]) && lower < Unlimited && lower > -Unlimited &&
		(t.kind == nil || t.kind[j] <= KindQuadratic && vec.Finite(t.weight[j]))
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
