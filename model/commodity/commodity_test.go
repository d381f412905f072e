package commodity

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

func solve(t *testing.T, p *Problem, s *tr.Settings) *Result {
	t.Helper()
	r, err := p.Solve(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-6*(1+math.Abs(want)) }

// tunnel is the package's example.
func tunnel() *Problem {
	net := network.New()
	net.Connect("farm", "north", network.Unlimited, 1)
	net.Connect("mine", "north", network.Unlimited, 1)
	net.Connect("north", "port", 10, 1)
	net.Connect("farm", "port", network.Unlimited, 5)
	net.Connect("mine", "port", network.Unlimited, 9)
	return &Problem{Network: net, Demands: []Demand{{Origin: 0, Destination: 3, Amount: 8}, {Origin: 2, Destination: 3, Amount: 7}}}
}

func TestManyOriginsOnAnyThreads(t *testing.T) {
	for seed := range uint64(40) {
		p := random(seed, 30, 50, seed%2 == 1)
		one, three := solve(t, p, &tr.Settings{Threads: 1}), solve(t, p, &tr.Settings{Threads: 3})
		if _, err := p.Verify(t.Context(), one, 0); err != nil {
			t.Errorf("seed %d: %v: %v", seed, one.Status, err)
		}
		if !slices.Equal(one.X, three.X) || !slices.Equal(one.Prices, three.Prices) || one.Reason != three.Reason {
			t.Errorf("seed %d: the answer depends on the threads", seed)
		}
	}
}

func TestUnitsAndProhibitiveCosts(t *testing.T) {
	for seed := range uint64(60) {
		want := solve(t, random(seed, 8, 6, false), nil)
		for _, unit := range [][2]float64{{1e-6, 1e6}, {1e7, 1e-7}, {1e-5, 1e-5}, {1, 1}} {
			p := random(seed, 8, 6, false)
			nodes, arcs := p.Network.Dims()
			for j := range arcs {
				a := p.Network.Arc(j)
				a.Capacity, a.Cost = a.Capacity*unit[0], a.Cost*unit[1]
				p.Network.SetArc(j, a)
			}
			for k := range p.Demands {
				p.Demands[k].Amount *= unit[0]
			}
			for i := 0; i < nodes && unit[0] == 1 && want.Status == tr.Optimal; i++ {
				p.Network.AddArc(network.Arc{From: i, To: (i + 3) % nodes, Capacity: 1e15, Cost: 1e9})
			}
			r := solve(t, p, nil)
			if got := r.Objective / unit[0] / unit[1]; r.Status != want.Status || r.X != nil && !near(got, want.Objective) {
				t.Errorf("seed %d, units %v: %v at %g, want %v at %g", seed, unit, r.Status, got, want.Status, want.Objective)
			}
		}
	}
}

func TestAProhibitiveArcIsUsedIfItMustBe(t *testing.T) {
	p := tunnel()
	p.Network.SetCost(3, 1e9)
	p.Network.SetCost(4, 2e9)
	if r := solve(t, p, nil); r.Status != tr.Optimal || !near(r.Flows[3], 5) {
		t.Errorf("%v: %s: %v", r.Status, r.Reason, r.Flows)
	}
}

func TestProgramHasTheSameOptimum(t *testing.T) {
	for seed := range uint64(30) {
		p := random(seed, 6, 6, false)
		lp, err := p.Program()
		if err != nil {
			t.Fatal(err)
		}
		got, err := lp.Solve(t.Context(), nil)
		if err != nil {
			t.Fatal(err)
		}
		if want := solve(t, p, nil); got.Status != want.Status || want.X != nil && !near(got.Objective, want.Objective) {
			t.Errorf("seed %d: %v at %g, want %v at %g", seed, got.Status, got.Objective, want.Status, want.Objective)
		}
	}
}

func TestWarmStarts(t *testing.T) {
	for seed := range uint64(100) {
		p := random(seed, 10, 8, seed%2 == 1)
		earlier := solve(t, p, nil)
		p.Network.SetCost(int(seed%20), math.Inf(1))
		p.Demands[0].Destination, p.Demands[1].Amount = 3, 1.05*p.Demands[1].Amount
		cold, warm := solve(t, p, nil), solve(t, p, &tr.Settings{WarmStart: earlier.WarmStart()})
		if _, err := p.Verify(t.Context(), warm, 0); err != nil || warm.Status != cold.Status {
			t.Errorf("seed %d: %v, and %v cold: %v", seed, warm.Status, cold.Status, err)
		}
	}
	p := tunnel()
	if r := solve(t, p, &tr.Settings{WarmStart: solve(t, p, nil).ByOrigin}); r.Stats.Iterations != 0 {
		t.Errorf("%d rounds from the optimum", r.Stats.Iterations)
	}
}

func TestDamagedRoutesAreRefusedOrMadeGood(t *testing.T) {
	p, rng := tunnel(), rand.New(rand.NewPCG(1, 2))
	good := solve(t, p, nil).ByOrigin.X
	for range 1000 {
		x := slices.Clone(good)[:len(good)-rng.IntN(2)*rng.IntN(len(good))]
		x[rng.IntN(len(x))] = []float64{math.NaN(), math.Inf(1), 1e18, 0.5, -3, -2, -1, 0, 1, 2, 3, 4}[rng.IntN(12)]
		r, err := p.Solve(t.Context(), &tr.Settings{WarmStart: &tr.Result{X: x}})
		if err == nil && (r.Status != tr.Optimal || !near(r.Objective, 45)) {
			t.Fatalf("%v: %v at %g", x, r.Status, r.Objective)
		}
	}
}

func TestVerifyRefusesFalseClaims(t *testing.T) {
	p := tunnel()
	claim := func(flows []float64, price float64, routes ...Route) *Result {
		r := &Result{Result: tr.Result{Status: tr.Optimal, X: flows, ReducedCosts: []float64{0, 0, -price, 0, 0}}}
		if routes != nil {
			var err error
			if r.ByOrigin, err = p.PackRoutes(routes); err != nil {
				t.Fatal(err)
			}
		}
		return r
	}
	infeasible := func(lengths ...float64) *Result {
		return &Result{Result: tr.Result{Status: tr.Infeasible}, Overload: &Overload{Lengths: lengths}}
	}
	best := []float64{3, 7, 10, 5, 0}
	if _, err := p.Verify(t.Context(), claim(best, 3), 0); err != nil {
		t.Error(err)
	}
	for want, c := range map[string]*Result{
		"the relative gap":           claim(best, 1),
		"has the price -3":           claim(best, -3),
		"above its capacity 10":      claim([]float64{8, 7, 15, 0, 0}, 0),
		"at node farm":               claim([]float64{3, 7, 10, 4, 0}, 3),
		"from mine to port carry 0":  claim(best, 3, Route{Origin: 0, Destination: 3, Arcs: []int{3}, Flow: 8}),
		"and its routes carry 0":     claim(best, 3, Route{Origin: 0, Destination: 3, Arcs: []int{3}, Flow: 8}, Route{Origin: 2, Destination: 3, Arcs: []int{1, 2}, Flow: 7}),
		"need 0, and the capacities": infeasible(0, 0, 1, 0, 0),
		"offer +Inf":                 infeasible(0, 0, 1, 1, 1),
		"has the length -1":          infeasible(0, 0, -1, 0, 0),
	} {
		_, err := p.Verify(t.Context(), c, 0)
		if _, ok := errors.AsType[*tr.ClaimError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := p.PackRoutes([]Route{{Origin: 0, Destination: 3, Arcs: []int{0, 4}, Flow: 8}}); err == nil {
		t.Error("a broken route was accepted")
	}
}

func TestWhatDoesNotCombineIsNamed(t *testing.T) {
	for want, spoil := range map[string]func(*Problem){
		"lower bound 2":   func(p *Problem) { p.Network.SetBounds(2, 2, 10) },
		"entropy":         func(p *Problem) { p.Network.SetCurve(2, network.Entropy(1)) },
		"not convex":      func(p *Problem) { p.Network.SetCurve(2, network.Quadratic(-1)) },
		"negative cost":   func(p *Problem) { p.Network.SetCost(2, -1) },
		"has a supply":    func(p *Problem) { p.Network.SetSupply(1, 4) },
		"maximum flow":    func(p *Problem) { p.Network.MaximizeFlow(0, 3) },
		"indices 0 and 9": func(p *Problem) { p.Demands[0].Destination = 9 },
		"is NaN":          func(p *Problem) { p.Demands[0].Amount = math.NaN() },
		"is nil":          func(p *Problem) { p.Network = nil },
	} {
		p := tunnel()
		spoil(p)
		if _, err := p.Solve(t.Context(), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestACancelledSolveCopiesNothing(t *testing.T) {
	p := tunnel()
	p.Demands = slices.Repeat(p.Demands, 100_000)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	r, err := p.Solve(ctx, nil)
	runtime.ReadMemStats(&after)
	if bytes := int(after.TotalAlloc - before.TotalAlloc); err != nil || r.Status != tr.Interrupted || bytes > len(p.Demands) {
		t.Errorf("got %+v and %v, after allocating %d bytes", r, err, bytes)
	}
}
