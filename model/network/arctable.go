package network

import (
	"math"
	"slices"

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

// extend adds an arc, which the caller must set.
func (t *arcTable) extend() {
	count := len(t.tail) + 1
	if count > cap(t.tail) {
		t.reserve(count + count/2 + 16)
	}
	t.resize(count)
}

func (t *arcTable) resize(count int) {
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
	if room > cap(t.tail) {
		*t = t.clone(room)
	}
}

// clone returns a copy with room for so many arcs in all.
func (t *arcTable) clone(room int) arcTable {
	return arcTable{
		withRoom(t.tail, room), withRoom(t.head, room),
		withRoom(t.lower, room), withRoom(t.upper, room), withRoom(t.cost, room),
		ifAny(t.kind, room), ifAny(t.weight, room), ifAny(t.exponent, room), ifAny(t.function, room),
	}
}

func ifAny[T any](column []T, room int) []T {
	if column == nil {
		return nil
	}
	return withRoom(column, room)
}

// plus returns the table with one more arc, a linear one, and leaves t's storage as it is.
func (t *arcTable) plus(a Arc) arcTable {
	longer := arcTable{
		tail: followedBy(t.tail, int32(a.From)), head: followedBy(t.head, int32(a.To)),
		lower: followedBy(t.lower, a.Lower), upper: followedBy(t.upper, a.Capacity), cost: followedBy(t.cost, a.Cost),
	}
	if t.kind != nil {
		longer.kind, longer.weight = followedBy(t.kind, KindLinear), followedBy(t.weight, 0)
	}
	longer.exponent, longer.function = t.exponent, t.function // which a linear arc never reads
	return longer
}

// followedBy is append that writes to no shared storage. It copies s unless last is in its place already.
func followedBy[T comparable](s []T, last T) []T {
	if n := len(s); n < cap(s) && s[:n+1][n] == last {
		return s[:n+1]
	}
	return withLast(s, last)
}

func withLast[T any](s []T, last T) []T { return append(withRoom(s, len(s)+1), last) }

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

// padded appends the filler to s until it has the length.
func padded[T any](s []T, length int, filler T) []T {
	s = slices.Grow(s, max(length-len(s), 0))
	for len(s) < length {
		s = append(s, filler)
	}
	return s
}
