package starmesh

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/sparse/ldl"
)

// joined returns the edges that join each node to the earlier ones that others names.
func joined(nodes int, others func(v int) []int) (edges []Edge) {
	for v := range nodes {
		for _, u := range others(v) {
			if u >= 0 && u < v {
				edges = append(edges, Edge{int32(u), int32(v)})
			}
		}
	}
	slices.SortFunc(edges, func(a, b Edge) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	return slices.Compact(edges)
}

// solve returns x with L x = b, and the number of nodes that stayed.
func solve(t *testing.T, pool *parallel.Pool, edges []Edge, weights, excess, b []float64) ([]float64, int) {
	t.Helper()
	r, err := New(t.Context(), len(b), slices.Clone(edges), pool)
	if err != nil {
		t.Fatal(err)
	}
	for range 2 { // nothing may be left of the first time
		copy(r.Weights(), weights)
		r.Eliminate(slices.Clone(excess), 0)
	}
	symbolic, err := ldl.Analyze(t.Context(), r.Matrix(), nil)
	if err != nil {
		t.Fatal(err)
	}
	factor, err := ldl.NewFactor(symbolic, nil)
	if err == nil {
		err = factor.Factorize(t.Context(), r.Matrix(), nil)
	}
	if err != nil {
		t.Fatal(err)
	}
	x, rest := slices.Clone(b), make([]float64, len(r.staying))
	r.Restrict(rest, x)
	factor.SolveVecTo(rest, rest)
	r.Extend(x, rest)
	return x, len(rest)
}

func TestSolutionsMeetTheEquations(t *testing.T) {
	const large = 2*blockNodes + 1000
	rng, pool := rand.New(rand.NewPCG(1, 2)), parallel.NewPool(3)
	defer pool.Close()
	for name, c := range map[string]struct {
		nodes   int
		others  func(v int) []int
		staying float64 // the most, as a share
	}{
		"no edges": {5, func(int) []int { return nil }, 0},
		"path":     {large, func(v int) []int { return []int{v - 1} }, 0},
		"tree":     {large, func(v int) []int { return []int{rng.IntN(v + 1)} }, 0.1},
		"lattice":  {large, func(v int) []int { return []int{v - 1, v - 50} }, 0.52},
		"roads":    {large, func(v int) []int { return []int{v - 1, (v - 50) * (rng.IntN(5)/3*2 - 1)} }, 0.35},
		"hubs":     {500, func(int) []int { return []int{0, 1, 2} }, 0.01},
		"clique":   {12, func(int) []int { return rng.Perm(12) }, 1},
		"tangle":   {900, func(v int) []int { return []int{rng.IntN(v + 1), rng.IntN(v + 1)} }, 0.5},
	} {
		edges := joined(c.nodes, c.others)
		random := func(n int, decades float64) (v []float64) {
			for range n {
				v = append(v, math.Pow(10, -decades*rng.Float64()))
			}
			return v
		}
		weights, excess, b := random(len(edges), 3), random(c.nodes, 6), random(c.nodes, 1)
		x, staying := solve(t, nil, edges, weights, excess, b)
		if float64(staying) > c.staying*float64(c.nodes) {
			t.Errorf("%s: %d of %d nodes stay", name, staying, c.nodes)
		}
		if threaded, _ := solve(t, pool, edges, weights, excess, b); !slices.Equal(x, threaded) {
			t.Errorf("%s: threads change the result", name)
		}
		for e, ends := range edges {
			flow := weights[e] * (x[ends[0]] - x[ends[1]])
			b[ends[0]] -= flow
			b[ends[1]] += flow
		}
		for v, left := range b {
			if miss := left - excess[v]*x[v]; !(math.Abs(miss) <= 1e-10) {
				t.Fatalf("%s: node %d is out by %g", name, v, miss)
			}
		}
	}
}

func TestLoosePartGetsOneOfItsSolutions(t *testing.T) {
	x, _ := solve(t, nil, []Edge{{0, 1}, {1, 2}}, []float64{2, 4}, make([]float64, 3), []float64{1, 0, -1})
	if x[0]-x[1] != 0.5 || x[1]-x[2] != 0.25 {
		t.Errorf("the potentials are %v", x)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := New(ctx, 2, []Edge{{0, 1}}, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}
