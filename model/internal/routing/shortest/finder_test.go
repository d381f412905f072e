package shortest

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/routingtest"
)

// eachFinder runs a test on both kinds of finder, for random networks, with several sets of lengths in turn.
func eachFinder(t *testing.T, test func(p *mcf.Problem, f *Finder, lengths []float64)) {
	rng, pool := rand.New(rand.NewPCG(1, 1)), parallel.NewPool(3)
	defer pool.Close()
	for range 40 {
		p := routingtest.Sparse(rng, 30+rng.IntN(20))
		chosen := New(t.Context(), pool, p)
		if _, ok := chosen.graph.(*hierarchy); !ok {
			t.Fatal("no hierarchy was built")
		}
		for _, f := range []*Finder{chosen, NewDijkstra(pool, p)} {
			for range 3 {
				lengths := routingtest.Lengths(rng, p)
				lengths[rng.IntN(len(lengths))] = math.Inf(1)
				test(p, f, lengths)
			}
		}
	}
}

func TestDistancesMatchBellmanFord(t *testing.T) {
	eachFinder(t, func(p *mcf.Problem, f *Finder, lengths []float64) {
		got := make([]float64, len(p.Pairs))
		err := f.Distances(t.Context(), got, lengths)
		if want := routingtest.Distances(p, lengths); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%T: got %v, want %v: %v", f.graph, got, want, err)
		}
	})
}

func TestTracesHaveTheirDistance(t *testing.T) {
	eachFinder(t, func(p *mcf.Problem, f *Finder, lengths []float64) {
		f.SetLengths(lengths, 0)
		distances := make([]float64, len(p.Pairs))
		for _, o := range p.Origins() {
			known := slices.Repeat([]int32{-1}, len(p.Keys))
			known[o.Pairs[0].Origin] = 0
			f.Searcher(0).Search(o.Pairs, distances)
			for k, pair := range o.Pairs {
				if math.IsInf(distances[k], 1) {
					continue
				}
				at, length := pair.Destination, 0.0
				for _, j := range f.Searcher(0).Trace(nil, at, known) {
					if p.Arcs[j].Head != at || p.Arcs[j].Capacity == 0 {
						t.Fatalf("%T: arc %d does not lead to node %d", f.graph, j, at)
					}
					at, length = p.Arcs[j].Tail, length+lengths[j]
				}
				if at != pair.Origin || length != distances[k] {
					t.Fatalf("%T: %+v is traced to %d after %g, want %g", f.graph, pair, at, length, distances[k])
				}
			}
		}
	})
}

func TestDenseNetworksGetNoHierarchy(t *testing.T) {
	const nodes = 1000
	rng, p := rand.New(rand.NewPCG(2, 2)), &mcf.Problem{Keys: make([]float64, nodes)}
	for range 6 * nodes {
		p.Arcs = append(p.Arcs, mcf.Arc{Tail: rng.Int32N(nodes), Head: rng.Int32N(nodes), Capacity: 1})
	}
	if g, ok := newGraph(t.Context(), p, leastOrigins).(*star); !ok {
		t.Errorf("got %T", g)
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	f, distances := New(ctx, nil, routingtest.Parallel(1, mcf.Arc{Capacity: 1})), []float64{-1}
	if err := f.Distances(ctx, distances, []float64{1}); !errors.Is(err, context.Canceled) || distances[0] != -1 {
		t.Errorf("got %v and %v", distances, err)
	}
}
