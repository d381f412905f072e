package routing

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
)

const (
	// leastLeap is the number of rounds that a leap must save, and leapBracket the ratio to which its length is found.
	leastLeap, leapBracket = 16, 2
	// longestLeap keeps the lengths finite.
	longestLeap = 1e100
)

// climb is a search along the last round's rise in prices.
//
// The master moves a price by a bounded step. Where the capacities leave only a far dearer way, or a penalty, the same
// step would be repeated for thousands of rounds. The dual bound is concave along it, and rises in a straight line
// until that way pays, so a few shortest paths find the place at any scale.
type climb struct {
	*generation
	rise, lengths, distances []float64
	offered                  float64 // Σ capacity · rise
}

// leap moves the prices along their rise, if that raises the dual bound for a long way. If it does so for ever, leap
// returns the proof. The answer is that of the last pricing.
func (g *generation) leap(ctx context.Context, at *mcf.Answer) (leapt bool, proof *mcf.Proof) {
	p := g.problem
	c := climb{generation: g, rise: g.master.Rise(), lengths: make([]float64, len(p.Arcs)), distances: make([]float64, len(p.Pairs))}
	for j, rise := range c.rise {
		if rise > 0 {
			c.offered += rise * p.Arcs[j].Capacity
		}
	}
	if c.offered == 0 {
		return false, nil
	}
	near, best := float64(leastLeap), c.bound(ctx, leastLeap)
	slope := (best - p.LeastLength(at.Distances)) / near
	if !(slope > mcf.Tie*c.offered) {
		return false, nil
	}
	if proof := proveOverload(ctx, p, g.pricing.Paths, at.X, c.rise); proof != nil {
		return false, proof
	}
	for far := math.Inf(1); far > leapBracket*near; {
		next := min(near*near, math.Sqrt(near*far), longestLeap)
		if bound := c.bound(ctx, next); next > near && bound > best+slope*(next-near)/4 {
			near, best = next, bound
		} else {
			far = next
		}
	}
	g.master.Leap(c.rise, near)
	return true, nil
}

// bound returns the dual bound after so many more steps, but for a constant. It is NaN if the context ends.
func (c *climb) bound(ctx context.Context, steps float64) float64 {
	vec.AddScaled(nil, c.lengths, c.pricing.Lengths, steps, c.rise)
	if c.pricing.Paths.Distances(ctx, c.distances, c.lengths) != nil {
		return math.NaN()
	}
	return c.problem.LeastLength(c.distances) - steps*c.offered
}

// climbWatch has the overflow when it last fell clearly, the rounds since then, and how many to wait for.
type climbWatch struct {
	overflow     float64
	rounds, wait int
}

// suspects reports whether a round is worth a search. After each, it waits longer.
func (w *climbWatch) suspects(overflow float64) bool {
	const clearly = 0.7
	if w.rounds++; overflow <= clearly*w.overflow || w.overflow == 0 {
		w.overflow, w.rounds = overflow, 0
	}
	if w.rounds < 2+w.wait/2 {
		return false
	}
	w.rounds, w.wait = 0, w.wait+1
	return true
}
