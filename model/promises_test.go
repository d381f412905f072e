package model_test

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/expr"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/traffic"
	"github.com/dikin-go/dikin/tr"
)

// These tests hold every model to what docs/library.md promises of the whole library.

// largeSide gives a grid enough arcs for its loops to be shared among threads.
const largeSide = 70

// streets returns the links of a square grid, each way.
func streets(side int) (ends [][2]int) {
	for i := range side * side {
		for _, k := range []int{i + 1, i + side} {
			if k < side*side {
				ends = append(ends, [2]int{i, k}, [2]int{k, i})
			}
		}
	}
	return ends
}

// grid sends 10 from corner to corner, on arcs that take the curves in turn.
func grid(side int, curves ...network.Curve) *network.Network {
	rng, net := rand.New(rand.NewPCG(1, 2)), network.NewNumbered(side*side)
	for j, ends := range streets(side) {
		cost := float64(1 + rng.IntN(9))
		net.AddArc(network.Arc{From: ends[0], To: ends[1], Capacity: 8, Cost: cost, Curve: curves[j%len(curves)]})
	}
	net.SetSupply(0, 10)
	net.SetSupply(side*side-1, -10)
	return net
}

// models returns problems of every kind, and the same ones at each call.
func models(t *testing.T, side int) map[string]any {
	t.Helper()
	program, err := grid(side, network.Quadratic(-1)).Program()
	if err != nil {
		t.Fatal(err)
	}
	program.Maximize = true
	_, _, entries := program.A.Raw()
	for k := range entries { // so that it is no network
		entries[k] *= 1 + 0.01*math.Sin(float64(k))
	}
	maximum := grid(side, network.Curve{})
	maximum.MaximizeFlow(side+1, side*(side-1)-2)
	roads := &traffic.Network{Trips: []traffic.Trip{
		{Origin: 0, Destination: side*side - 1, Volume: 30}, {Origin: side, Destination: side - 1, Volume: 20},
	}}
	for _, e := range streets(side) {
		roads.Links = append(roads.Links, traffic.Link{From: e[0], To: e[1], Capacity: 9, FreeFlowTime: 1, B: 1, Power: 4})
	}
	base, err := grid(side, network.Curve{}).Program()
	if err != nil {
		t.Fatal(err)
	}
	smooth := expr.New(base)
	for j := range len(base.Cost) - 1 {
		x, next := smooth.Column(j), smooth.Column(j+1)
		smooth.Objective = expr.Sum(smooth.Objective, expr.XLogX(x), expr.Cosh(x.Sub(next).Scale(0.1)))
	}
	freight := &commodity.Problem{Network: network.NewNumbered(side * side)}
	for j, e := range streets(side) {
		freight.Network.AddArc(network.Arc{From: e[0], To: e[1], Capacity: 4, Cost: float64(1 + j%5)})
	}
	for i := range 3 * side {
		freight.Demands = append(freight.Demands, commodity.Demand{Origin: i, Destination: side*side - 1 - i, Amount: 1})
	}
	extended := grid(side, network.Quadratic(1))
	hours := network.Constraint{Name: "hours", Upper: 12 * float64(side)}
	for j := range streets(side) {
		extended.SetTwoWay(j, j%3 == 0)
		extended.SetGain(j, 1-0.001*float64(j%4))
		hours.Weights = append(hours.Weights, float64(j%2))
	}
	extended.AddConstraint(hours)
	extended.SetSupplyRange(0, 0, 20)
	return map[string]any{
		"commodities": freight,
		"extended":    extended,
		"smooth":      smooth,
		"program":     program, "linear": grid(side, network.Curve{}), "maximum": maximum, "traffic": roads,
		"curves": grid(side, network.Power(1, 2.852), network.Entropy(1), network.Delay(1), network.Quadratic(1)),
	}
}

func solveModel(ctx context.Context, problem any, s *tr.Settings) (*tr.Result, error) {
	switch p := problem.(type) {
	case *commodity.Problem:
		r, err := p.Solve(ctx, s)
		if err != nil {
			return nil, err
		}
		return &r.Result, nil
	case *model.Program:
		r, err := p.Solve(ctx, s)
		if err != nil {
			return nil, err
		}
		return &r.Result, nil
	case *expr.Program:
		r, err := p.Solve(ctx, s)
		if err != nil {
			return nil, err
		}
		return &r.Result, nil
	case *network.Network:
		r, err := p.Solve(ctx, s)
		if err != nil {
			return nil, err
		}
		return &r.Result, nil
	}
	r, err := problem.(*traffic.Network).Solve(ctx, s)
	if err != nil {
		return nil, err
	}
	return &r.Result, nil
}

func TestConcurrentSolvesAgreeOnAnyThreadsAndChangeNothing(t *testing.T) {
	problems := models(t, largeSide)
	for name, problem := range problems {
		var results [2]*tr.Result
		var errs [2]error
		var solves sync.WaitGroup
		for k := range results {
			solves.Go(func() {
				results[k], errs[k] = solveModel(t.Context(), problem, &tr.Settings{Threads: 1 + 2*k, MaxIterations: 4})
			})
		}
		solves.Wait()
		if errs[0] != nil || errs[1] != nil {
			t.Fatalf("%s: %v", name, errs)
		}
		if a, b := results[0], results[1]; len(a.X) == 0 || !slices.Equal(a.X, b.X) || a.Objective != b.Objective ||
			!slices.Equal(a.RowDuals, b.RowDuals) || a.Stats != b.Stats {
			t.Errorf("%s: the answer depends on the threads", name)
		}
	}
	if !reflect.DeepEqual(problems, models(t, largeSide)) {
		t.Error("a solve changed its problem")
	}
}

// fuse is a context that is cancelled when it has been asked so many times, which stops a solve at an exact place.
type fuse struct {
	context.Context //nolint:containedctx // it is a context itself

	left   atomic.Int64
	cancel context.CancelFunc
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		f.cancel()
	}
	return f.Context.Err()
}

func TestCancellationAtAnyPlaceIsAStatus(t *testing.T) {
	for name, problem := range models(t, 6) {
		for _, method := range []tr.Method{tr.PrimalDual, tr.Affine} {
			interrupted := 0
			for asked := int64(0); ; asked += 1 + asked/16 {
				var ctx fuse
				ctx.Context, ctx.cancel = context.WithCancel(t.Context())
				ctx.left.Store(asked)
				r, err := solveModel(&ctx, problem, &tr.Settings{Method: method})
				ctx.cancel()
				if err != nil || r.Status != tr.Interrupted && r.Status != tr.Optimal {
					t.Fatalf("%s, %v, cancelled after %d checks: %+v, %v", name, method, asked, r, err)
				}
				if r.Status == tr.Interrupted {
					interrupted++
				}
				if ctx.left.Load() >= 0 {
					break
				}
			}
			if interrupted == 0 {
				t.Errorf("%s, %v: nothing interrupted the solve", name, method)
			}
		}
		if r, err := solveModel(t.Context(), problem, &tr.Settings{TimeLimit: 1}); err != nil || r.Status != tr.TimeLimit {
			t.Errorf("%s: with no time: %+v, %v", name, r, err)
		}
	}
}

func TestNoGoroutineOutlivesAPanic(t *testing.T) {
	const message = "from the user"
	var calls atomic.Int64
	failing := &network.Function{Eval: func(x float64) (value, slope, curvature float64) {
		if calls.Add(1) > 20*largeSide*largeSide {
			panic(message)
		}
		return x * x, 2 * x, 2
	}}
	problems := models(t, largeSide)
	problems["custom"] = grid(largeSide, network.Custom(1, failing))
	before := runtime.NumGoroutine()
	for name, problem := range problems {
		settings := &tr.Settings{Threads: 3, NoVertex: true}
		if name != "custom" {
			settings.Callback = func(tr.Iteration) { panic(message) }
		}
		func() {
			defer func() {
				if got := recover(); got != message {
					t.Errorf("%s: recovered %v", name, got)
				}
			}()
			_, _ = solveModel(t.Context(), problem, settings)
		}()
		// A goroutine is still counted for a moment after its last statement.
		for wait := 0; runtime.NumGoroutine() > before; wait++ {
			if wait == 5000 {
				t.Fatalf("%s: %d goroutines, from %d", name, runtime.NumGoroutine(), before)
			}
			time.Sleep(time.Millisecond)
		}
	}
}
