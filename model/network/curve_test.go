package network_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

var exponential = &network.Function{Convex: true, Eval: func(x float64) (_, _, _ float64) {
	return math.Exp(x), math.Exp(x), math.Exp(x)
}}

// On parallel arcs every marginal cost equals the same price, so each flow is the inverse of its slope at that price.
func TestCurvesOnParallelArcs(t *testing.T) {
	const price, capacity = 6.0, 50.0
	type form struct {
		curve       func(weight float64) network.Curve
		lower       float64
		phi, flowAt func(float64) float64
	}
	forms := map[string]form{
		"quadratic": {network.Quadratic, 0, func(x float64) float64 { return x * x / 2 },
			func(s float64) float64 { return s }},
		"entropy": {network.Entropy, 0,
			func(x float64) float64 { return x * math.Log(x) }, func(s float64) float64 { return math.Exp(s - 1) }},
		"delay": {network.Delay, 0, func(x float64) float64 { return x / (capacity - x) },
			func(s float64) float64 { return capacity - math.Sqrt(capacity/s) }},
		"custom": {func(w float64) network.Curve { return network.Custom(w, exponential) }, -unlimited, math.Exp, math.Log},
	}
	for _, e := range []float64{1.5, 1.7, 2, 2.852, 3, 5} {
		for _, lower := range []float64{0, -unlimited} {
			forms[fmt.Sprintf("power %g from %g", e, lower)] = form{
				func(w float64) network.Curve { return network.Power(w, e) }, lower,
				func(x float64) float64 { return math.Pow(math.Abs(x), e) / e },
				func(s float64) float64 { return math.Copysign(math.Pow(math.Abs(s), 1/(e-1)), s) },
			}
		}
	}
	for name, f := range forms {
		net := network.NewNumbered(2)
		var flows []float64
		var total, cost float64
		for k, weight := range []float64{2, 3, 5} {
			a := network.Arc{To: 1, Lower: f.lower, Capacity: capacity, Cost: float64(k), Curve: f.curve(weight)}
			if a.Curve.Kind == network.KindPower && f.lower < 0 && k == 2 {
				a.Cost = 2 * price // so that the flow runs backwards
			}
			net.AddArc(a)
			x := f.flowAt((price - a.Cost) / weight)
			flows, total, cost = append(flows, x), total+x, cost+a.Cost*x+weight*f.phi(x)
		}
		net.AddArc(network.Arc{To: 1, Curve: f.curve(1)}) // a closed arc
		if name == "custom" {
			cost++
		}
		net.SetSupply(0, total)
		net.SetSupply(1, -total)
		t.Run(name, func(t *testing.T) {
			eachMethod(t, func(t *testing.T, s *tr.Settings) {
				r := solve(t, net, s, tr.Optimal)
				near(t, "objective", r.Objective, cost, 1e-7)
				near(t, "price", r.Potentials[0]-r.Potentials[1], price, 1e-5)
				for j, want := range flows {
					near(t, "flow", r.Flows[j], want, 1e-5)
				}
				if r.Local {
					t.Error("the optimum is said to be local")
				}
			})
		})
	}
}

// The curvature of such a cost is infinite at 0, where the flows of a mesh's cross links lie.
func TestLowPowersOnTwoWayMesh(t *testing.T) {
	const side = 8
	for _, exponent := range []float64{1.3, 1.5, 1.54} {
		rng := rand.New(rand.NewPCG(5, 6))
		net := network.NewNumbered(side * side)
		for i := range side * side {
			for _, k := range []int{i + 1, i + side} {
				if k < side*side && (k != i+1 || k%side != 0) {
					curve := network.Power(1+99*rng.Float64(), exponent)
					net.AddArc(network.Arc{From: i, To: k, Lower: -unlimited, Capacity: unlimited, Curve: curve})
				}
			}
		}
		net.SetSupply(0, 500)
		net.SetSupply(side*side-1, -500)
		eachMethod(t, func(t *testing.T, s *tr.Settings) {
			s.MaxIterations = 80
			r := solve(t, net, s, tr.Optimal)
			// The cost is homogeneous, so by Euler's theorem the supply times its price is exponent times the cost.
			near(t, "work", 500*(r.Potentials[0]-r.Potentials[side*side-1]), exponent*r.Objective, 1e-6)
		})
	}
}

func TestConcaveCurveGivesLocalOptimum(t *testing.T) {
	root := &network.Function{Eval: func(x float64) (_, _, _ float64) {
		s := math.Sqrt(x + 1)
		return s, 0.5 / s, -0.25 / (s * s * s)
	}}
	net := build(supplies{8, -8}, arc{1, 2, 0, 20, 0}, arc{1, 2, 0, 20, 0})
	net.SetCurve(0, network.Custom(1, root))
	net.SetCurve(1, network.Custom(4, root))
	eachMethod(t, func(t *testing.T, s *tr.Settings) {
		r := solve(t, net, s, tr.Optimal)
		near(t, "objective", r.Objective, 7, 1e-7)
		if !r.Local {
			t.Error("the optimum is said to be global")
		}
	})
}

func TestEntropicTransportAgreesWithSinkhorn(t *testing.T) {
	const size, weight = 12, 0.05
	rng := rand.New(rand.NewPCG(1, 2))
	var kernel [size][size]float64
	var mass [2][size]float64
	net := network.NewNumbered(2 * size)
	for i, k := range rng.Perm(size) {
		mass[0][i], mass[1][k] = float64(i+1)/size, float64(i+1)/size
		net.SetSupply(i, mass[0][i])
		net.SetSupply(size+k, -mass[1][k])
		for k := range size {
			cost := rng.Float64()
			kernel[i][k] = math.Exp(-cost / weight)
			net.AddArc(network.Arc{From: i, To: size + k, Capacity: unlimited, Cost: cost, Curve: network.Entropy(weight)})
		}
	}
	u, v := make([]float64, size), slices.Repeat([]float64{1}, size)
	for range 5000 {
		for i := range size {
			var sum float64
			for k := range size {
				sum += kernel[i][k] * v[k]
			}
			u[i] = mass[0][i] / sum
		}
		for k := range size {
			var sum float64
			for i := range size {
				sum += kernel[i][k] * u[i]
			}
			v[k] = mass[1][k] / sum
		}
	}
	eachMethod(t, func(t *testing.T, s *tr.Settings) {
		r := solve(t, net, s, tr.Optimal)
		for j, x := range r.Flows {
			near(t, "flow", x, u[j/size]*kernel[j/size][j%size]*v[j%size], 1e-6)
		}
	})
}

// mixedArcs returns parallel arcs with every kind of curve, and two points within their bounds.
func mixedArcs(count int) (net *network.Network, points [2][]float64) {
	curves := []network.Curve{{}, network.Quadratic(2), network.Power(3, 2.852), network.Power(1, 1.5),
		network.Power(2, 4), network.Entropy(2), network.Delay(3), network.Custom(2, exponential)}
	rng := rand.New(rand.NewPCG(3, 4))
	net = network.NewNumbered(2)
	for j := range count {
		net.AddArc(network.Arc{To: 1, Capacity: 3, Curve: curves[j%len(curves)]})
		for k := range points {
			points[k] = append(points[k], 0.5+2*rng.Float64())
		}
	}
	return net, points
}

func TestDerivativesAgreeWithDifferences(t *testing.T) {
	const step = 1e-6
	net, points := mixedArcs(8)
	p, err := net.Problem(nil)
	if err != nil {
		t.Fatal(err)
	}
	grad, diag, above, below := make([]float64, 8), make([]float64, 8), make([]float64, 8), make([]float64, 8)
	for _, x := range points {
		p.HessDiag(diag, x)
		p.Grad(grad, x)
		for j := range x {
			up, down := slices.Clone(x), slices.Clone(x)
			up[j], down[j] = x[j]+step, x[j]-step
			p.Grad(above, up)
			p.Grad(below, down)
			near(t, "slope", grad[j], (p.Func(up)-p.Func(down))/(2*step), 1e-7)
			near(t, "curvature", diag[j], (above[j]-below[j])/(2*step), 1e-7)
			if want := map[int]float64{1: 2}[j]; p.Quadratic.At(j, j) != want {
				t.Errorf("arc %d has the quadratic term %g, want %g", j, p.Quadratic.At(j, j), want)
			}
		}
	}
}

func TestEvaluationIsDeterministicAndAllocatesNothing(t *testing.T) {
	net, points := mixedArcs(20000)
	var values []float64
	for _, threads := range []int{1, 3} {
		pool := sparse.NewPool(threads)
		defer pool.Close()
		p, err := net.Problem(pool)
		if err != nil {
			t.Fatal(err)
		}
		values = append(values, p.Func(points[0]))
		dst := make([]float64, len(points[1]))
		evaluate := func() { p.Func(points[1]); p.Grad(dst, points[1]); p.HessDiag(dst, points[1]) }
		if allocs := testing.AllocsPerRun(12, evaluate); allocs > 0 {
			t.Errorf("%g allocations on %d threads", allocs, threads)
		}
	}
	if values[0] != values[1] {
		t.Errorf("the values %v differ with the threads", values)
	}
}
