package commodity

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

var cosh = &network.Function{Convex: true, Eval: func(x float64) (value, slope, curvature float64) {
	return math.Cosh(x/8) - 1, math.Sinh(x/8) / 8, math.Cosh(x/8) / 64
}}

// random returns a network with ties, free cycles, loops, parallel and closed arcs. Most have a ring through all nodes.
func random(seed uint64, nodes, demands int, curved bool) *Problem {
	rng := rand.New(rand.NewPCG(seed, 12))
	p, ring := &Problem{Network: network.NewNumbered(nodes)}, rng.IntN(10) > 0
	for j := range 2*nodes + rng.IntN(3*nodes) {
		a := network.Arc{From: rng.IntN(nodes), To: rng.IntN(nodes), Cost: float64(rng.IntN(6))}
		a.Capacity = []float64{network.Unlimited, float64(rng.IntN(12)), 1 + 20*rng.Float64(), 1e15}[rng.IntN(7)%4]
		if j < nodes && ring {
			a.From, a.To, a.Capacity, a.Cost = j, (j+1)%nodes, a.Capacity+float64(demands), 2*a.Cost
		}
		if weight := 0.1 + rng.Float64(); curved {
			a.Curve = []network.Curve{
				{}, network.Quadratic(weight), network.Power(weight, 1.5), network.Power(weight/100, 5),
				network.Custom(weight, cosh), network.Delay(weight),
			}[rng.IntN(6)]
			if a.Curve.Kind == network.KindDelay {
				a.Capacity = 1 + 20*rng.Float64()
			}
		}
		p.Network.AddArc(a)
	}
	for range demands {
		p.Demands = append(p.Demands, Demand{Origin: rng.IntN(nodes), Destination: rng.IntN(nodes), Amount: float64(rng.IntN(8))})
	}
	return p
}

// curveAt is the curves' definition, written again.
func curveAt(a network.Arc, x float64) (value, slope, curvature float64) {
	switch e := a.Curve.Exponent; a.Curve.Kind {
	case network.KindQuadratic:
		value, slope, curvature = x*x/2, x, 1
	case network.KindPower:
		value, slope, curvature = math.Pow(x, e)/e, math.Pow(x, e-1), (e-1)*math.Pow(max(x, 1e-30), e-2)
	case network.KindDelay:
		room := a.Capacity - x
		value, slope, curvature = x/room, a.Capacity/(room*room), 2*a.Capacity/(room*room*room)
	case network.KindCustom:
		value, slope, curvature = a.Curve.Function.Eval(x)
	}
	return a.Curve.Weight * value, a.Curve.Weight * slope, a.Curve.Weight * curvature
}

// plain has a variable for each arc's total flow, and then one for each demand and arc.
func plain(t *testing.T, p *Problem, curved bool) *tr.Problem {
	t.Helper()
	nodes, arcs := p.Network.Dims()
	rows, columns := arcs+len(p.Demands)*nodes, (1+len(p.Demands))*arcs
	b, supply := sparse.NewBuilder(rows, columns), make([]float64, rows)
	q := &tr.Problem{
		Linear: make([]float64, columns), Lower: make([]float64, columns), Upper: make([]float64, columns),
		RowLower: supply, RowUpper: supply, Convex: true,
	}
	var total float64
	for k, d := range p.Demands {
		total += d.Amount
		supply[arcs+k*nodes+d.Origin] += d.Amount
		supply[arcs+k*nodes+d.Destination] -= d.Amount
	}
	for j := range arcs {
		a := p.Network.Arc(j)
		q.Linear[j], q.Upper[j] = a.Cost, min(a.Capacity, total+1)
		b.Add(j, j, -1)
		for k := range p.Demands {
			column := (k+1)*arcs + j
			q.Upper[column] = math.Inf(1)
			b.Add(j, column, 1)
			b.Add(arcs+k*nodes+a.From, column, 1)
			b.Add(arcs+k*nodes+a.To, column, -1)
		}
	}
	var err error
	if q.A, err = b.CSR(); err != nil {
		t.Fatal(err)
	}
	if !curved {
		return q
	}
	q.Func = func(x []float64) (sum float64) {
		for j := range arcs {
			value, _, _ := curveAt(p.Network.Arc(j), x[j])
			sum += value
		}
		return sum
	}
	q.Grad = func(grad, x []float64) {
		clear(grad)
		for j := range arcs {
			_, grad[j], _ = curveAt(p.Network.Arc(j), x[j])
		}
	}
	q.HessDiag = func(diag, x []float64) {
		clear(diag)
		for j := range arcs {
			_, _, diag[j] = curveAt(p.Network.Arc(j), x[j])
		}
	}
	return q
}

func TestAgainstThePlainFormulation(t *testing.T) {
	seeds := uint64(1500)
	if testing.Short() {
		seeds = 200
	}
	for name, curved := range map[string]bool{"linear": false, "curved": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			compared := map[tr.Status]uint64{}
			for seed := range seeds {
				p := random(seed, 3+int(seed%6), 1+int(seed%5), curved)
				r := solve(t, p, nil)
				if _, err := p.Verify(t.Context(), r, 0); err != nil || r.Status != tr.Optimal && r.Status != tr.Infeasible {
					t.Errorf("seed %d: %v: %s: %v", seed, r.Status, r.Reason, err)
					continue
				}
				want, err := tr.Minimize(t.Context(), plain(t, p, curved), &tr.Settings{Threads: 1, MaxIterations: 100})
				if err != nil {
					t.Fatal(err)
				}
				if want.Status != tr.Optimal && want.Status != tr.Infeasible {
					continue
				}
				if compared[want.Status]++; r.Status != want.Status || r.Status == tr.Optimal && !near(r.Objective, want.Objective) {
					t.Errorf("seed %d: %v at %.12g, want %v at %.12g", seed, r.Status, r.Objective, want.Status, want.Objective)
				}
			}
			if compared[tr.Optimal] < seeds/2 || compared[tr.Infeasible] < seeds/20 {
				t.Errorf("too few were compared: %v", compared)
			}
		})
	}
}
