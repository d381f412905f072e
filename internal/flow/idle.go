package flow

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/number"
)

// WithoutIdleLimits returns n with each far limit lowered to the most that an optimal flow needs, or removed. The result
// has the same optimal potentials, and its optimal vertices are optimal in n. It is n itself if nothing changes.
//
// The least optimal flow is a sum of paths, which the supplies and the bounds that exclude zero pay for, and of cycles
// with a negative cost. If the limits above some level close no such cycle, the others bound what circulates.
func (n *Network) WithoutIdleLimits(ctx context.Context) (*Network, error) {
	levels := n.farLevels()
	if len(levels) == 0 || 2*levels[len(levels)-1] <= n.supplyVolume() { // every limit is below what may be needed
		return n, nil
	}
	var err error
	isSafe := func(level float64) bool {
		var cycle []float64
		if err == nil {
			cycle, err = NegativeCycle(ctx, n.withLimits(level, level, 0))
		}
		return cycle == nil
	}
	level := 0.0
	if slices.ContainsFunc(n.Cost, func(c float64) bool { return c < 0 }) || slices.ContainsFunc(n.Lower, func(l float64) bool { return l < 0 }) {
		k := 0
		if !isSafe(levels[0]) {
			k = sort.Search(len(levels), func(k int) bool { return isSafe(levels[k]) })
		}
		if k == len(levels) || err != nil {
			return n, err
		}
		level = levels[k]
	}
	needed := math.Ceil(n.volume(level, 0)) + 1
	lowered := max(needed, level, number.Far)
	// No vertex has more on an arc than all the bounds that stay add up to.
	return n.withLimits(lowered, n.volume(lowered, needed), needed), nil
}

// farLevels returns a power of two below each far limit, in ascending order and without repeats.
func (n *Network) farLevels() (levels []float64) {
	var seen [1024]bool
	note := func(limit float64) {
		if limit >= number.Far && limit <= math.MaxFloat64 {
			seen[math.Float64bits(limit)>>52-1023] = true // its binary exponent
		}
	}
	for a, upper := range n.Upper {
		note(upper)
		note(-n.Lower[a])
	}
	for exponent, ok := range seen {
		if ok {
			levels = append(levels, math.Ldexp(1, exponent))
		}
	}
	return levels
}

func (n *Network) supplyVolume() (total float64) {
	for _, supply := range n.Supply {
		total += math.Abs(supply)
	}
	return total
}

// volume adds the sizes of the supplies and the finite bounds. A limit of level or more counts as instead.
func (n *Network) volume(level, instead float64) float64 {
	total := n.supplyVolume()
	size := func(limit float64) float64 {
		switch {
		case limit < level:
			return math.Abs(limit)
		case limit <= math.MaxFloat64:
			return instead
		}
		return 0
	}
	for a, upper := range n.Upper {
		total += size(upper) + size(-n.Lower[a])
	}
	return total
}

// withLimits returns n with the limits from lowered up set to instead, and those from removed up absent.
func (n *Network) withLimits(lowered, removed, instead float64) *Network {
	change := func(limit float64) float64 {
		switch {
		case limit < lowered:
			return limit
		case limit < removed:
			return instead
		}
		return math.Inf(1)
	}
	// Most networks have no far lower bound, and share that list.
	changedBounds := func(bounds []float64, sign float64) []float64 {
		if !slices.ContainsFunc(bounds, func(bound float64) bool { return sign*bound >= lowered }) {
			return bounds
		}
		changed := memory.Make[float64](len(bounds))
		for a, bound := range bounds {
			changed[a] = sign * change(sign*bound)
		}
		return changed
	}
	changed := *n
	changed.Lower, changed.Upper = changedBounds(n.Lower, -1), changedBounds(n.Upper, 1)
	return &changed
}
