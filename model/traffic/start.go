package traffic

import (
	"context"

	"github.com/dikin-go/dikin/internal/parallel"
)

const (
	// startRounds is the number of quickest-route loadings that the first guess averages.
	startRounds = 8
	// startFloor is the share of an origin's trips that the guess adds to each of its links, to be well inside the
	// bounds. On two-way streets that leaves the nodes balanced.
	startFloor = 3e-3
)

// start returns a first guess by the method of successive averages. Without one, the solver starts from flows that
// congest every link, and spends a third of its iterations or more on coming down the steep side of the travel times.
func (r *roads) start(ctx context.Context, pool *parallel.Pool, blocks []block, f *beckmann) []float64 {
	x, times := make([]float64, len(f.link)), make([]float64, len(r.delays))
	byOrigin, rest := make([][]float64, len(blocks)), x
	for o, b := range blocks {
		byOrigin[o], rest = rest[:len(b.links)], rest[len(b.links):]
	}
	routers := make([]router, pool.Threads())
	for round := 0; round < startRounds && ctx.Err() == nil; round++ {
		f.update(x, nil)
		for k, l := range f.loads {
			times[k] = l.time
		}
		parallel.Tasks(pool, len(blocks), r, func(r *roads, o, worker int) {
			if ctx.Err() != nil {
				return
			}
			flows, own := routers[worker].load(ctx, r, &r.origins[o], times), byOrigin[o]
			for j, k := range blocks[o].links {
				own[j] += (flows[k] - own[j]) / float64(round+1)
			}
		})
	}
	for o, own := range byOrigin {
		floor := startFloor * r.origins[o].total()
		for j := range own {
			own[j] += floor
		}
	}
	return x
}
