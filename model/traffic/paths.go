package traffic

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
)

// leastTime returns the total time of the trips if each takes a quickest route.
func (r *roads) leastTime(ctx context.Context, pool *parallel.Pool, times []float64) (total float64, err error) {
	least, unrouted := make([]float64, len(r.origins)), make([][]Trip, len(r.origins))
	routers := make([]router, pool.Threads())
	parallel.Tasks(pool, len(r.origins), r, func(r *roads, k, worker int) {
		if ctx.Err() != nil {
			return
		}
		o := &r.origins[k]
		distance := routers[worker].distances(r, o.node, times)
		for _, d := range o.demands {
			least[k] += d.volume * distance[d.node]
			if math.IsNaN(distance[d.node]) {
				unrouted[k] = append(unrouted[k], Trip{r.number[o.node], r.number[d.node], d.volume})
			}
		}
	})
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	if trips := slices.Concat(unrouted...); len(trips) > 0 {
		return 0, &NoRouteError{trips}
	}
	for _, t := range least {
		total += t
	}
	return total, nil
}

// quickestFlows returns each link's flow when all trips take quickest routes.
func (r *roads) quickestFlows(ctx context.Context, times []float64) []float64 {
	var w router
	flows := make([]float64, len(times))
	for o := range r.origins {
		for k, x := range w.load(ctx, r, &r.origins[o], times) {
			flows[k] += x
		}
	}
	return flows
}

// router is one thread's workspace for Dijkstra's algorithm.
type router struct {
	distance []float64
	via      []int32 // the last link of the route to each node
	heap     []label
	flows    []float64
}

type label struct {
	distance float64
	node     int32
}

// distances returns the least time from the origin to each node. It is NaN where there is no route, as distinct from
// one whose time overflows.
func (w *router) distances(r *roads, origin int32, times []float64) []float64 {
	w.distance, w.via = vec.Resize(w.distance, len(r.number)), vec.Resize(w.via, len(r.number))
	vec.Fill(w.distance, math.NaN())
	w.distance[origin] = 0
	for w.push(label{0, origin}); len(w.heap) > 0; {
		l := w.pop()
		if l.distance > w.distance[l.node] || !r.through[l.node] && l.node != origin {
			continue
		}
		for _, k := range r.out.at(l.node) {
			d, next := l.distance+times[k], r.head[k]
			if d < w.distance[next] || math.IsNaN(w.distance[next]) && !math.IsNaN(d) {
				w.distance[next], w.via[next] = d, k
				w.push(label{d, next})
			}
		}
	}
	return w.distance
}

// load returns each link's flow when all of an origin's trips take quickest routes. It stops short if ctx ends.
func (w *router) load(ctx context.Context, r *roads, o *origin, times []float64) []float64 {
	w.flows = vec.Resize(w.flows, len(times))
	clear(w.flows)
	distance := w.distances(r, o.node, times)
	for _, d := range o.demands {
		if ctx.Err() != nil {
			break
		}
		for node := d.node; node != o.node && !math.IsNaN(distance[node]); node = r.tail[w.via[node]] {
			w.flows[w.via[node]] += d.volume
		}
	}
	return w.flows
}

func (w *router) push(l label) {
	k := len(w.heap)
	w.heap = append(w.heap, l)
	for ; k > 0 && w.heap[(k-1)/2].distance > l.distance; k = (k - 1) / 2 {
		w.heap[k] = w.heap[(k-1)/2]
	}
	w.heap[k] = l
}

func (w *router) pop() label {
	h, size := w.heap, len(w.heap)-1
	nearest, last := h[0], h[size]
	k := 0
	for child := 1; child < size; k, child = child, 2*child+1 {
		if child+1 < size && h[child+1].distance < h[child].distance {
			child++
		}
		if h[child].distance >= last.distance {
			break
		}
		h[k] = h[child]
	}
	h[k], w.heap = last, h[:size]
	return nearest
}
