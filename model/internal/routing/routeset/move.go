package routeset

import (
	"iter"
	"slices"
)

// Shift is the flow moved on to a detour, and its bounds.
type Shift struct{ Value, Lower, Upper float64 }

// room is the flow that an option may take from its main route, whatever the pair's other options take.
func (t *tree) room(o option) float64 {
	return t.routes[t.first[o.pair]].flow / float64(t.first[o.pair+1]-t.first[o.pair]-1)
}

// Shifts returns a shift of 0 for each detour, in dst if that has room. Any values within their bounds leave no
// route with a negative flow.
func (s *Set) Shifts(dst []Shift) []Shift {
	dst = resized(dst, s.detours.Len())
	clear(dst)
	for k := range s.trees {
		t := &s.trees[k]
		for _, o := range t.options {
			dst[o.detour].Lower -= t.routes[o.route].flow
			dst[o.detour].Upper += t.room(o)
		}
	}
	return dst
}

// Move divides each detour's shift among its routes, in proportion to their room.
func (s *Set) Move(shifts []Shift) {
	for k := range s.trees {
		t := &s.trees[k]
		var room float64
		for _, o := range t.options {
			main, r, moved := &t.routes[t.first[o.pair]], &t.routes[o.route], 0.0
			if o.route == t.first[o.pair]+1 {
				room = t.room(o)
			}
			if d := shifts[o.detour]; d.Value < 0 {
				moved = -r.flow * (d.Value / d.Lower)
			} else if d.Value > 0 {
				moved = room * (d.Value / d.Upper)
			}
			r.flow, main.flow = r.flow+moved, max(main.flow-moved, 0)
		}
	}
}

// Choice is a pair with more than one route. Its options are those other than the main one, in order of their detours.
type Choice struct {
	tree    *tree
	options []option
}

// Choices yields the pairs that have a choice, in order. Each is valid until the next.
func (s *Set) Choices() iter.Seq[Choice] {
	return func(yield func(Choice) bool) {
		var sorted []option
		for k := range s.trees {
			t := &s.trees[k]
			for rest := t.options; len(rest) > 0; rest = rest[len(sorted):] {
				sorted = append(sorted[:0], rest[:len(t.routesOf(int(rest[0].pair)))-1]...)
				slices.SortFunc(sorted, func(a, b option) int { return int(a.detour - b.detour) })
				if !yield(Choice{t, sorted}) {
					return
				}
			}
		}
	}
}

// Demand returns the pair's demand.
func (c Choice) Demand() float64 { return c.tree.Pairs[c.options[0].pair].Demand }

// Len returns the number of options.
func (c Choice) Len() int { return len(c.options) }

// Option returns an option's detour and its flow.
func (c Choice) Option(i int) (detour int32, flow float64) {
	return c.options[i].detour, c.tree.routes[c.options[i].route].flow
}

// Split gives each option in turn the flow that share returns, out of the rest of the demand. The main route takes
// what is left.
func (c Choice) Split(share func(option int, rest float64) float64) {
	t, rest := c.tree, c.Demand()
	for i, o := range c.options {
		t.routes[o.route].flow = share(i, rest)
		rest -= t.routes[o.route].flow
	}
	t.routes[t.first[c.options[0].pair]].flow = rest
}
