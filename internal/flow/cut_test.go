package flow

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

// checkCut runs Cut on the network in inexact units, and checks the result on the exact data.
func checkCut(t *testing.T, rng *rand.Rand, n *Network, feasible bool) {
	t.Helper()
	inexact := inOtherUnits(n, []float64{1, 0.1, 1e-30, 1e30}[rng.IntN(4)])
	inexact.Cost = nil
	y, err := Cut(t.Context(), inexact)
	if err != nil || (y == nil) != feasible {
		t.Fatalf("%+v: got %v, %v, but feasible is %v", n, y, err, feasible)
	}
	if feasible {
		return
	}
	sign, outside := slices.Min(y)+slices.Max(y), 1
	for _, v := range y {
		if v == 0 {
			outside++
		} else if v*v != 1 || v*sign <= 0 {
			t.Fatalf("%v does not mark a set", y)
		}
	}
	within := func(a int) bool { return at(y, n.Tail[a]) != 0 && at(y, n.Head[a]) != 0 }
	if shortfall(n, y) <= 0 || components(n, within) != outside+1 {
		t.Fatalf("%+v: %v is not a connected set that falls short", n, y)
	}
}

func TestCutAgreesWithEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for range 5000 {
		n := oddNetwork(rng, 1+rng.IntN(8), rng.IntN(20))
		disturb(rng, n)
		checkCut(t, rng, n, feasibleByEnumeration(n))
	}
}

func TestCutAgreesWithSimplex(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	infeasible := 0
	for range 100 {
		// More and more must cross from one half of a lattice to the other.
		n := lattice(rng, 20, 1)
		extra := float64(rng.IntN(100))
		for v := range 200 {
			n.plantFlow(arc{tail: int32(v), head: int32(v + 200)}, extra)
		}
		_, err := new(Solver).Vertex(t.Context(), n, nil, nil, nil, endless)
		checkCut(t, rng, n, err == nil)
		if errors.Is(err, ErrInfeasible) {
			infeasible++
		}
	}
	if infeasible < 20 || infeasible > 80 {
		t.Errorf("%d of 100 networks were infeasible", infeasible)
	}
}

func TestCutChoosesTheTellingSet(t *testing.T) {
	wide := func(u, v int32) arc { return arc{u, v, -100, 100, 0} }
	for name, c := range map[string]struct {
		net  *Network
		want []float64
	}{
		"the smaller side": {
			build([]float64{40, 0, 0, -20, -20}, wide(0, 1), wide(1, 2), arc{2, 3, 0, 35, 0}, wide(3, 4)),
			[]float64{0, 0, 0, -1, -1},
		},
		"the side without the ground": {
			build([]float64{5, 0, 0}, wide(0, 1), wide(1, 2), arc{2, -1, 0, 4, 0}), []float64{1, 1, 1},
		},
		"the worst single node": {build([]float64{1, -7, 6}), []float64{0, -1, 0}},
		"a small part beside a huge one": {
			build([]float64{1e15, -1e15 + 1, 2e-9, -1e-9}, arc{0, 1, 0, inf, 0}, wide(2, 3)), []float64{0, 0, 1, 1},
		},
		"rounding alone": {build([]float64{0.1, 0.2, -0.3}, wide(0, 1), wide(1, 2)), nil},
		"huge bounds":    {build([]float64{2, -1}, arc{0, 1, -1e30, 1e30, 0}), []float64{1, 1}},
	} {
		if y, err := Cut(t.Context(), c.net); err != nil || !slices.Equal(y, c.want) {
			t.Errorf("%s: got %v, %v, want %v", name, y, err, c.want)
		}
	}
}
