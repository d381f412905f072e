package flow

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/internal/parallel"
)

// endless is more passes than any test needs.
const endless = math.MaxInt32

// checkVertex proves in integers that sol is feasible, optimal and a vertex.
func checkVertex(t *testing.T, n *Network, sol *Solution) {
	t.Helper()
	for _, v := range slices.Concat(sol.Flow, sol.Potential) {
		if v != math.Trunc(v) || math.Abs(v) >= 1<<53 {
			t.Fatalf("%v is not an exact integer", v)
		}
	}
	sent := make([]int64, len(n.Supply)+1)
	for a, x := range sol.Flow {
		sent[n.Tail[a]+1] += int64(x)
		sent[n.Head[a]+1] -= int64(x)
		price := int64(n.Cost[a]) - int64(at(sol.Potential, n.Tail[a])) + int64(at(sol.Potential, n.Head[a]))
		if x < n.Lower[a] || x > n.Upper[a] || price > 0 && x != n.Lower[a] || price < 0 && x != n.Upper[a] {
			t.Fatalf("arc %d has flow %v in [%v, %v] and reduced cost %d", a, x, n.Lower[a], n.Upper[a], price)
		}
	}
	for v, supply := range n.Supply {
		if sent[v+1] != int64(supply) {
			t.Fatalf("node %d sends %d of %v", v, sent[v+1], supply)
		}
	}
	inside := func(a int) bool { return n.Lower[a] < sol.Flow[a] && sol.Flow[a] < n.Upper[a] }
	free := func(a int) bool { return n.Lower[a] == -inf && n.Upper[a] == inf }
	joins := components(n, free) - components(n, inside)
	for a := range sol.Flow {
		if inside(a) && !free(a) {
			joins--
		}
	}
	if joins != 0 {
		t.Fatalf("the arcs inside their bounds close %d cycles", -joins)
	}
}

func solveAndCheck(t *testing.T, n *Network, x, y []float64) *Solution {
	t.Helper()
	if !n.Integral() {
		t.Fatal("not integral")
	}
	sol, err := new(Solver).Vertex(t.Context(), n, x, y, nil, endless)
	if err != nil {
		t.Fatal(err)
	}
	checkVertex(t, n, sol)
	return sol
}

// blur adds noise to a solution, keeping the flows within their bounds.
func blur(rng *rand.Rand, n *Network, sol *Solution, noise float64) (x, y []float64) {
	x, y = slices.Clone(sol.Flow), slices.Clone(sol.Potential)
	for a := range x {
		x[a] = min(max(x[a]+noise*rng.NormFloat64(), n.Lower[a]), n.Upper[a])
	}
	for v := range y {
		y[v] += noise * rng.NormFloat64()
	}
	return x, y
}

// wildGuess is nil, poor, huge or not a number.
func wildGuess(rng *rand.Rand, n *Network) (x, y []float64) {
	zero := &Solution{Flow: make([]float64, len(n.Tail)), Potential: make([]float64, len(n.Supply))}
	x, y = blur(rng, n, zero, []float64{1, 3, 30, 1e15, 1e300, math.NaN()}[rng.IntN(6)])
	return [][]float64{x, x, nil}[rng.IntN(3)], [][]float64{y, y, nil}[rng.IntN(3)]
}

func TestVertexAgreesWithEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	outcomes := map[error]int{}
	for trial := range 10000 {
		n := oddNetwork(rng, 1+rng.IntN(7), rng.IntN(18))
		if trial%3 == 0 {
			disturb(rng, n)
		}
		var want error
		if !feasibleByEnumeration(n) {
			want = ErrInfeasible
		} else if hasEndlessCycle(n) {
			want = ErrUnbounded
		}
		outcomes[want]++
		x, y := wildGuess(rng, n)
		sol, err := new(Solver).Vertex(t.Context(), n, x, y, nil, endless)
		if !errors.Is(err, want) {
			t.Fatalf("%+v from %v, %v: got %v, want %v", n, x, y, err, want)
		}
		if err == nil {
			checkVertex(t, n, sol)
		}
	}
	if min(outcomes[nil], outcomes[ErrInfeasible], outcomes[ErrUnbounded]) < 500 {
		t.Errorf("the outcomes are too uneven: %v", outcomes)
	}
}

func TestVertexFromAnyGuess(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 40 {
		nodes := 10 + rng.IntN(600)
		n := oddNetwork(rng, nodes, nodes*(1+rng.IntN(8)))
		if cycle, _ := NegativeCycle(t.Context(), n); cycle != nil {
			checkCycle(t, n, cycle)
			continue
		}
		sol := solveAndCheck(t, n, nil, nil)
		for _, noise := range []float64{0, 0.3, 3} {
			x, y := blur(rng, n, sol, noise)
			solveAndCheck(t, n, x, y)
		}
		x, y := wildGuess(rng, n)
		solveAndCheck(t, n, x, y)
	}
}

// lattice is a feasible square grid with arcs both ways.
func lattice(rng *rand.Rand, side int32, costs int) *Network {
	n := &Network{Supply: make([]float64, side*side)}
	join := func(u, v int32) {
		for _, ends := range [][2]int32{{u, v}, {v, u}} {
			a := arc{ends[0], ends[1], 0, float64(10 + rng.IntN(1000)), float64(rng.IntN(costs))}
			n.add(a)
			if rng.IntN(3) == 0 {
				n.plantFlow(a, math.Floor(a.upper*rng.Float64()))
			}
		}
	}
	for v := range side * side {
		if v%side > 0 {
			join(v-1, v)
		}
		if v >= side {
			join(v-side, v)
		}
	}
	return n
}

func TestGoodGuessSavesPivots(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	n := lattice(rng, 60, 10000)
	cold := solveAndCheck(t, n, nil, nil)
	x, y := blur(rng, n, cold, 0.1)
	if warm := solveAndCheck(t, n, x, y); warm.Pivots > cold.Pivots/20 {
		t.Errorf("%d pivots from a good guess, and %d from none", warm.Pivots, cold.Pivots)
	}
}

func TestVertexFromTheMiddleOfAFace(t *testing.T) {
	const side = 60
	assignment := &Network{Supply: make([]float64, 2*side)}
	for i := range int32(side * side) {
		a := arc{i / side, side + i%side, 0, 1, float64(i/side + i%side)}
		assignment.add(a)
		assignment.Supply[a.tail], assignment.Supply[a.head] = 1, -1
	}
	solveAndCheck(t, assignment, slices.Repeat([]float64{1.0 / side}, side*side), nil)

	maxFlow := lattice(rand.New(rand.NewPCG(4, 4)), 40, 1)
	clear(maxFlow.Supply)
	maxFlow.add(arc{40*40 - 1, 0, 0, inf, -1})
	solveAndCheck(t, maxFlow, slices.Repeat([]float64{5}, len(maxFlow.Tail)), make([]float64, 40*40))
}

func TestVertexIgnoresThreadsAndKeepsItsInputs(t *testing.T) {
	generate := func() (*Network, []float64, []float64) {
		rng := rand.New(rand.NewPCG(5, 5))
		n := lattice(rng, 80, 100)
		zero := &Solution{Flow: make([]float64, len(n.Tail)), Potential: make([]float64, len(n.Supply))}
		x, y := blur(rng, n, zero, 10)
		return n, x, y
	}
	n, x, y := generate()
	pool := parallel.NewPool(3)
	defer pool.Close()
	got, err := new(Solver).Vertex(t.Context(), n, x, y, pool, endless)
	if err != nil || !reflect.DeepEqual(got, solveAndCheck(t, n, x, y)) {
		t.Errorf("three threads give another result, with error %v", err)
	}
	if n0, x0, y0 := generate(); !reflect.DeepEqual(n, n0) || !slices.Equal(x, x0) || !slices.Equal(y, y0) {
		t.Error("the inputs changed")
	}
}

func TestVertexAtTheLimitsOfIntegral(t *testing.T) {
	const flow, cost = 1<<51 - 1, 1<<47 - 1
	n := build([]float64{flow, 0, -flow},
		arc{0, 1, 0, inf, cost}, arc{1, 2, -inf, inf, cost}, arc{0, 2, 0, flow - 1, -cost}, arc{2, -1, 0, 1, cost})
	sol := solveAndCheck(t, n, []float64{8e15, -8e15, 3, 1}, []float64{1e300, -1e300, 1e300})
	if want := []float64{1, 1, flow - 1, 0}; !slices.Equal(sol.Flow, want) {
		t.Errorf("got %v, want %v", sol.Flow, want)
	}
}

func TestIntegral(t *testing.T) {
	for name, c := range map[string]struct {
		net  *Network
		want bool
	}{
		"empty":                 {build(nil), true},
		"no bounds":             {build([]float64{1}, arc{0, -1, -inf, inf, -3}), true},
		"large bounds":          {build([]float64{1}, arc{0, -1, -8e15, 8e15, 1}), true},
		"fractional supply":     {build([]float64{0.5}), false},
		"fractional lower":      {build([]float64{1}, arc{0, -1, 0.5, 2, 1}), false},
		"fractional upper":      {build([]float64{1}, arc{0, -1, 0, 2.5, 1}), false},
		"fractional cost":       {build([]float64{1}, arc{0, -1, 0, 2, 0.1}), false},
		"not a number":          {build([]float64{math.NaN()}), false},
		"huge bound":            {build([]float64{1}, arc{0, -1, 0, 1e20, 1}), false},
		"huge cost":             {build([]float64{1}, arc{0, -1, 0, 1, 1e15}), false},
		"huge flow on free arc": {build([]float64{8e15, 8e15}, arc{0, 1, 0, inf, 1}, arc{1, -1, 0, inf, 1}), false},
	} {
		if got := c.net.Integral(); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestEmptyNetwork(t *testing.T) {
	solveAndCheck(t, build(nil), nil, nil)
	if y, err := Cut(t.Context(), build(nil)); y != nil || err != nil {
		t.Errorf("got %v, %v", y, err)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	n := build([]float64{1, -1}, arc{0, 1, 0, inf, -1})
	_, vertexErr := new(Solver).Vertex(ctx, n, nil, nil, nil, endless)
	_, cutErr := Cut(ctx, n)
	_, cycleErr := NegativeCycle(ctx, n)
	for i, err := range []error{vertexErr, cutErr, cycleErr} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("call %d: got %v", i, err)
		}
	}
}

func TestVertexGivesUpOrAgrees(t *testing.T) {
	n := lattice(rand.New(rand.NewPCG(9, 9)), 30, 1000)
	if _, err := new(Solver).Vertex(t.Context(), n, nil, nil, nil, 5); !errors.Is(err, ErrEffort) {
		t.Errorf("within 5 passes: got %v", err)
	}
	got, err := new(Solver).Vertex(t.Context(), n, nil, nil, nil, 300)
	if err != nil || !reflect.DeepEqual(got, solveAndCheck(t, n, nil, nil)) {
		t.Errorf("300 passes give another result, with error %v", err)
	}
}

// ramp is a lattice of equal costs on which all flow must cross from one half to the other.
func ramp(side int32) *Network {
	n := lattice(rand.New(rand.NewPCG(12, 12)), side, 1)
	for a := range n.Cost {
		n.Cost[a], n.Upper[a] = 1, inf
	}
	for v := range n.Supply {
		n.Supply[v] = float64(2*v + 1 - len(n.Supply))
	}
	return n
}

func TestVertexGivesUpEarlyWhenFarBehind(t *testing.T) {
	n := ramp(100)
	limit := 200 * int64(len(n.Tail)+len(n.Supply))
	s := new(simplex).reset(n, nil, limit)
	if err := s.solve(t.Context(), nil, nil); !errors.Is(err, ErrEffort) || s.work > limit/2 {
		t.Errorf("got %v after %d of %d steps", err, s.work, limit)
	}
	s = new(simplex).reset(n, nil, math.MaxInt64)
	if err := s.solve(t.Context(), nil, nil); err != nil || s.work < limit {
		t.Fatalf("with no limit, got %v after %d steps", err, s.work)
	}
	checkVertex(t, n, s.solution())
}
