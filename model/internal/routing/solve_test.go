package routing

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/routingtest"
	"github.com/dikin-go/dikin/tr"
)

func solve(t *testing.T, p *mcf.Problem, s tr.Settings) Result {
	t.Helper()
	r, err := Solve(t.Context(), p, s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// Each status is rechecked by weak duality, with Bellman and Ford's distances.
func TestEveryStatusHasItsProof(t *testing.T) {
	rng, seen := rand.New(rand.NewPCG(1, 1)), map[string]int{}
	for trial := range 150 {
		p := routingtest.Feasible(rng, 4+rng.IntN(20))
		for j := len(p.Arcs) - len(p.Keys); j < len(p.Arcs); j++ {
			p.Arcs[j].Capacity = []float64{0, 3, 100}[trial%3]
		}
		r, lengths := solve(t, p, tr.Settings{}), make([]float64, len(p.Arcs))
		// bound is Σ demand · distance − Σ capacity · price.
		bound := func(lengths, prices []float64) (sum float64) {
			for k, d := range routingtest.Distances(p, lengths) {
				sum += p.Pairs[k].Demand * d
			}
			for j, price := range prices {
				sum -= price * p.Arcs[j].Capacity
			}
			return sum
		}
		switch {
		case r.Status == tr.Infeasible && r.Unrouted != nil:
			for k, d := range routingtest.Distances(p, lengths) {
				if math.IsInf(d, 1) != slices.Contains(r.Unrouted, k) {
					t.Errorf("trial %d: pair %d is at %g, and the unrouted are %v", trial, k, d, r.Unrouted)
				}
			}
			seen["unrouted"]++
		case r.Status == tr.Infeasible:
			if !(bound(r.Proof.Lengths, r.Proof.Lengths) > 0) {
				t.Errorf("trial %d: %+v proves nothing", trial, r.Proof)
			}
			seen["overloaded"]++
		case r.Status == tr.Optimal:
			var cost float64
			for j, a := range p.Arcs {
				if cost, lengths[j] = cost+a.Cost*r.X[j], a.Cost+r.Prices[j]; r.X[j] > a.Capacity*(1+1e-7) {
					t.Errorf("trial %d: arc %d carries %g of %g", trial, j, r.X[j], a.Capacity)
				}
			}
			if least := bound(lengths, r.Prices); !(math.Abs(cost-least) <= 1e-7*(1+cost)) {
				t.Errorf("trial %d: the cost is %g, and its bound %g", trial, cost, least)
			}
			if warm := solve(t, p, tr.Settings{WarmStart: r.WarmStart(r.Prices)}); warm.Stats.Iterations != 0 {
				t.Errorf("trial %d: %d rounds from the optimum", trial, warm.Stats.Iterations)
			}
			seen["optimal"]++
		default:
			t.Errorf("trial %d: %v: %s", trial, r.Status, r.Reason)
		}
	}
	if min(seen["unrouted"], seen["overloaded"], seen["optimal"]) < 20 {
		t.Errorf("too few of some kind: %v", seen)
	}
}

func TestStoppedSolvesMeetTheDemands(t *testing.T) {
	p := routingtest.Feasible(rand.New(rand.NewPCG(2, 2)), 20)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var numbers []int
	interrupted, err := Solve(ctx, p, tr.Settings{Callback: func(it tr.Iteration) {
		if numbers = append(numbers, it.Number); it.Number == 2 {
			cancel()
		}
	}})
	if err != nil || !slices.Equal(numbers, []int{0, 1, 2}) {
		t.Fatalf("rounds %v: %v", numbers, err)
	}
	for want, r := range map[tr.Status]Result{tr.Interrupted: interrupted, tr.IterationLimit: solve(t, p, tr.Settings{MaxIterations: 2})} {
		if worst, _ := p.Imbalance(mcf.Load{Flows: r.X}, 0); r.Status != want || worst > 1e-12 || r.Routes == nil {
			t.Errorf("%v, want %v, with an imbalance of %g", r.Status, want, worst)
		}
	}
	if r, err := Solve(ctx, p, tr.Settings{}); err != nil || r.Status != tr.Interrupted || r.X != nil {
		t.Errorf("got %+v and %v", r, err)
	}
}
