package flow

import (
	"context"
	"math"
)

// Bottleneck is like [Cut], but returns the set that falls short by the most, connected or not. Arcs across it relieve
// every shortage at once, where those across the smallest set would relieve one.
func Bottleneck(ctx context.Context, n *Network) ([]float64, error) {
	search, p := cutSearch{net: n, margin: rounding}, newPreflow(newResidual(n))
	for _, sign := range [...]float64{1, -1} {
		if sign < 0 {
			p.mirror()
		}
		p.excess[ground] = math.Inf(-1)
		if err := p.drain(ctx); err != nil {
			return nil, err
		}
		seeds := p.overfull()
		if len(seeds) == 0 {
			continue
		}
		part := p.trapped(seeds)
		for v := range part {
			if part[v] != none {
				part[v] = seeds[0]
			}
		}
		if search.try(part, sign); search.best != nil {
			break
		}
	}
	return search.best, nil
}
