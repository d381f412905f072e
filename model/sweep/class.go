package sweep

import (
	"math"
	"slices"
)

// classesOf indexes the classes that are described, in their order, and then any others that the pairs name.
func classesOf[C, P any](described []C, nameOf func(C) string, pairs []P, classOf func(P) string) *names {
	var all []string
	for _, c := range described {
		all = append(all, nameOf(c))
	}
	for _, p := range pairs {
		if name := classOf(p); name != "" && !slices.Contains(all, name) {
			all = append(all, name)
		}
	}
	return indexNames("class", len(all), func(k int) string { return all[k] })
}

// byClass has a number for each class and then each arc, with NaN where the class takes the arc's.
type byClass [][]float64

// add appends a full copy of a class's numbers, and returns it.
func (b *byClass) add(numbers []float64, arcs int) []float64 {
	full := slices.Repeat([]float64{math.NaN()}, arcs)
	copy(full, numbers)
	*b = append(*b, full)
	return full
}

// charge is an arc's cost or toll, and those that classes pay in its place.
type charge struct {
	common float64
	own    []float64
}

func (b byClass) get(arc int, common float64) charge {
	c := charge{common: common}
	for _, numbers := range b {
		c.own = append(c.own, numbers[arc])
	}
	return c
}

// set returns the common part, for the caller to store.
func (b byClass) set(arc int, c charge) (common float64) {
	for k, numbers := range b {
		numbers[arc] = c.own[k]
	}
	return c.common
}

// change sets the charge of the change's class, or else the common one. A factor without a class multiplies them all.
func (ch *charge) change(c *Change, classes *names) {
	if k, ok := classes.lookup(c.Class); ok && c.Class != "" {
		if math.IsNaN(ch.own[k]) {
			ch.own[k] = ch.common
		}
		ch.own[k] = c.ofCost(ch.own[k])
		return
	}
	ch.common = c.ofCost(ch.common)
	for k, own := range ch.own {
		if c.Multiply && !math.IsNaN(own) {
			ch.own[k] = c.ofCost(own)
		}
	}
}

// bar closes an arc to a class.
func (ch *charge) bar(class string, classes *names) {
	ch.change(&Change{Class: class, Value: math.Inf(1)}, classes)
}
