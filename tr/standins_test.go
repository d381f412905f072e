package tr_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// family makes a problem that has an optimum.
type family func(rng *rand.Rand) *tr.Problem

// plantedProgram has real data, columns and rows with every kind of bound, and an interior.
func plantedProgram(rng *rand.Rand, quadratic bool) (p *tr.Problem, x []float64) {
	m := 3 + rng.IntN(20)
	n, size := m+2+rng.IntN(40), math.Pow(10, 3*rng.Float64()-1)
	a := mat.NewDense(m, n, nil)
	p = &tr.Problem{A: a, Linear: filled(n, 0), Lower: filled(n, -inf), Upper: filled(n, inf)}
	x, y := uniform(rng, n, 0.1*size, size), uniform(rng, m, -1, 1)
	for j := range n {
		for range 3 {
			a.Set(rng.IntN(m), j, rng.NormFloat64())
		}
		switch kind := rng.IntN(8); {
		case j < m:
			a.Set(j, j, 4)
			p.Lower[j] = []float64{0, 0, -inf}[kind%3]
		case kind < 4:
			x[j], p.Lower[j], p.Linear[j] = 0, 0, rng.Float64()
		case kind == 4:
			p.Lower[j], p.Upper[j], p.Linear[j] = 0, x[j], -rng.Float64()
		case kind == 5:
			x[j], p.Upper[j], p.Linear[j] = 0, 0, -rng.Float64()
		default:
			p.Lower[j] = 0
		}
	}
	p.RowLower, p.RowUpper = times(a, x), times(a, x)
	for i := range m {
		switch rng.IntN(4) {
		case 0:
			p.RowUpper[i], y[i] = inf, math.Abs(y[i])
		case 1:
			p.RowLower[i], p.RowUpper[i], y[i] = -inf, p.RowUpper[i]+size, 0
		}
	}
	floats.Add(p.Linear, times(a.T(), y))
	if quadratic {
		p.Quadratic = mat.NewDiagDense(n, uniform(rng, n, 0.1/size, 1/size))
		floats.Sub(p.Linear, times(p.Quadratic, x))
	}
	return p, x
}

// coneProgram has no right-hand sides and no bounds but zeros, so only its objective shows how large the solution is.
func coneProgram(rng *rand.Rand) *tr.Problem {
	n, size := 4+rng.IntN(30), math.Pow(10, 4*rng.Float64()-1)
	a := mat.NewDense(n-1, n, nil)
	for i := range n - 1 {
		a.Set(i, i, -1)
		a.Set(i, i+1, 1)
	}
	p := &tr.Problem{
		A: a, RowLower: filled(n-1, 0), RowUpper: filled(n-1, inf), Lower: filled(n, -inf), Upper: filled(n, inf),
		Quadratic: mat.NewDiagDense(n, filled(n, 1)), Linear: uniform(rng, n, -size, size/4),
	}
	p.Lower[0] = 0
	return p
}

// plantedNetwork has decimal data, and a third of its arcs have no limit. A maximum flow has no supplies.
func plantedNetwork(rng *rand.Rand, maximum bool) *tr.Problem {
	nodes := 4 + rng.IntN(40)
	n := 4 * nodes
	p := &tr.Problem{Linear: filled(n, 0), Lower: filled(n, 0), Upper: filled(n, inf)}
	tail, head, cents := make([]int32, n), make([]int32, n), filled(n, 0)
	for j := range n {
		tail[j], head[j] = int32(j%nodes), int32((j+1)%nodes) // a ring, so that there is an interior
		if j >= nodes {
			head[j] = int32((j + 1 + rng.IntN(nodes-1)) % nodes)
		}
		if cents[j] = float64(1 + rng.IntN(500)); rng.IntN(3) > 0 || maximum && tail[j] == 0 {
			p.Upper[j] = (cents[j] + float64(1+rng.IntN(500))) / 100
		}
		p.Linear[j] = float64(rng.IntN(1000)) / 100
	}
	if maximum {
		clear(p.Linear)
		clear(cents)
		p.Linear[nodes-1], p.Upper[nodes-1] = -1, inf
	}
	p.A = must(sparse.NewIncidence(nodes, tail, head))
	p.RowLower = times(p.A, cents)
	for i := range p.RowLower {
		p.RowLower[i] /= 100
	}
	p.RowUpper = p.RowLower
	return p
}

func withSoftPlus(p *tr.Problem, centres []float64, convex bool) *tr.Problem {
	p.Convex = convex
	return separable(p, func(j int, x float64) (float64, float64, float64) {
		if j >= len(centres) {
			return 0, 0, 0
		}
		root := math.Hypot(1, x-centres[j])
		return root, (x - centres[j]) / root, 1 / (root * root * root)
	})
}

func families() map[string]family {
	return map[string]family{
		"linear":       func(rng *rand.Rand) *tr.Problem { p, _ := plantedProgram(rng, false); return p },
		"quadratic":    func(rng *rand.Rand) *tr.Problem { p, _ := plantedProgram(rng, true); return p },
		"cone":         coneProgram,
		"network":      func(rng *rand.Rand) *tr.Problem { return plantedNetwork(rng, false) },
		"maximum flow": func(rng *rand.Rand) *tr.Problem { return plantedNetwork(rng, true) },
		"resistors": func(rng *rand.Rand) *tr.Problem {
			p := plantedNetwork(rng, false)
			p.Quadratic = mat.NewDiagDense(len(p.Linear), uniform(rng, len(p.Linear), 0.1, 3))
			return p
		},
		"smooth": func(rng *rand.Rand) *tr.Problem {
			p, x := plantedProgram(rng, false)
			return withSoftPlus(p, x, rng.IntN(2) == 0)
		},
		"smooth in a box": func(rng *rand.Rand) *tr.Problem {
			n := 1 + rng.IntN(10)
			p := &tr.Problem{Linear: uniform(rng, n, -0.5, 0.5), Lower: filled(n, -inf), Upper: filled(n, inf)}
			clear(p.Lower[:rng.IntN(n)])
			if rng.IntN(2) == 0 {
				p.Start = uniform(rng, n, 0.5, 3)
			}
			return withSoftPlus(p, uniform(rng, n, -5, 10), rng.IntN(2) == 0)
		},
	}
}

// A disguise writes the same problem as a user might.
type disguise func(p *tr.Problem, rng *rand.Rand)

// decades returns numbers between two powers of ten: the same one each time, or a new one.
func decades(rng *rand.Rand, low, high float64) func() float64 {
	draw := func() float64 { return math.Pow(10, low+(high-low)*rng.Float64()) }
	if one := draw(); rng.IntN(2) == 0 {
		return func() float64 { return one }
	}
	return draw
}

func farForAbsent(p *tr.Problem, rng *rand.Rand) {
	far := decades(rng, 6, 19)
	for _, bounds := range []*[]float64{&p.Lower, &p.Upper, &p.RowLower, &p.RowUpper} {
		*bounds = slices.Clone(*bounds)
		for k, v := range *bounds {
			if math.IsInf(v, 0) {
				(*bounds)[k] = math.Copysign(far(), v)
			}
		}
	}
}

func tinyForZero(p *tr.Problem, rng *rand.Rand) {
	tiny := decades(rng, -30, -9)
	for _, r := range [][2]*[]float64{{&p.Lower, &p.Upper}, {&p.RowLower, &p.RowUpper}} {
		lower, upper := slices.Clone(*r[0]), slices.Clone(*r[1])
		for k := range lower {
			if lower[k] == 0 && upper[k] != 0 {
				lower[k] = tiny()
			} else if upper[k] == 0 && lower[k] != 0 {
				upper[k] = -tiny()
			}
		}
		*r[0], *r[1] = lower, upper
	}
}

// prohibitiveForAbsent adds up to three times as many columns again.
func prohibitiveForAbsent(p *tr.Problem, rng *rand.Rand) {
	n, cost := len(p.Lower), decades(rng, 9, 30)
	added := 1 + rng.IntN(3*n)
	p.Lower, p.Upper = append(slices.Clone(p.Lower), filled(added, 0)...), append(slices.Clone(p.Upper), filled(added, inf)...)
	p.Linear = slices.Clone(p.Linear)
	for range added {
		p.Linear = append(p.Linear, cost())
	}
	if p.Start != nil {
		p.Start = append(slices.Clone(p.Start), filled(added, 0)...)
	}
	if q, ok := p.Quadratic.(*mat.DiagDense); ok {
		p.Quadratic = mat.NewDiagDense(n+added, append(slices.Clone(q.RawBand().Data), filled(added, 0)...))
	}
	m := len(p.RowLower)
	switch a := p.A.(type) {
	case *sparse.Incidence:
		tail, head := a.Arcs()
		tail, head = slices.Clone(tail), slices.Clone(head)
		for range added {
			tail, head = append(tail, rng.Int32N(int32(m))), append(head, rng.Int32N(int32(m)))
		}
		p.A = must(sparse.NewIncidence(m, tail, head))
	case *mat.Dense:
		wider := mat.NewDense(m, n+added, nil)
		wider.Copy(a)
		for j := range 2 * added {
			wider.Set(rng.IntN(m), n+j/2, rng.NormFloat64())
		}
		p.A = wider
	}
}

func TestStandInsChangeNoAnswer(t *testing.T) {
	disguises := map[string][]disguise{
		"far": {farForAbsent}, "tiny": {tinyForZero}, "prohibitive": {prohibitiveForAbsent},
		"all": {tinyForZero, prohibitiveForAbsent, farForAbsent},
	}
	for name, plant := range families() {
		for setting, settings := range map[string]*tr.Settings{
			"default": nil, "interior": {NoVertex: true, NoPresolve: true}, "affine": {Method: tr.Affine},
		} {
			t.Run(name+"/"+setting, func(t *testing.T) {
				t.Parallel()
				for seed := range seeds(60) {
					p := plant(rand.New(rand.NewPCG(seed, 11)))
					plain := solve(t, p, settings)
					if plain.Status != tr.Optimal {
						t.Errorf("seed %d: %v: %s", seed, plain.Status, plain.Reason)
						continue
					}
					iterations := plain.Stats.Iterations
					if plain.Stats.Columns == 0 { // presolve left nothing, which it cannot do once every bound is finite
						whole := *cmp.Or(settings, &tr.Settings{})
						whole.NoPresolve = true
						iterations = solve(t, p, &whole).Stats.Iterations
					}
					for kind, steps := range disguises {
						q, rng := *p, rand.New(rand.NewPCG(seed, 12))
						for _, step := range steps {
							step(&q, rng)
						}
						r := solve(t, &q, settings)
						if r.Status != tr.Optimal || math.Abs(r.Objective-plain.Objective) > 1e-6*(1+math.Abs(plain.Objective)) ||
							r.Stats.Iterations > 2*iterations {
							t.Errorf("seed %d, %s: %v at %.9g in %d iterations, against %.9g in %d: %s", seed, kind,
								r.Status, r.Objective, r.Stats.Iterations, plain.Objective, iterations, r.Reason)
						}
					}
				}
			})
		}
	}
}
