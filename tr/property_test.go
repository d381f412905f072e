package tr_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// planted is a random problem whose status, and optimal value if it has one, are known by construction.
// Its data are small integers, so that nothing is lost to rounding in the planting.
type planted struct {
	a, q                                *mat.Dense
	c, rowLower, rowUpper, lower, upper []float64
	network                             bool
	status                              tr.Status
	// worth is the size of one of the objective's first units.
	value, worth float64
}

func small(rng *rand.Rand, size int) float64 { return float64(rng.IntN(2*size+1) - size) }

// boundsAround returns bounds that hold at v, and a multiplier that suits them.
func boundsAround(rng *rand.Rand, v float64) (lower, upper, multiplier float64) {
	away := func() float64 { return []float64{1, 2, 7, inf, inf}[rng.IntN(5)] }
	switch rng.IntN(7) {
	case 0:
		return v, v, small(rng, 3)
	case 1, 2:
		return v, v + away(), float64(rng.IntN(4))
	case 3:
		return v - away(), v, -float64(rng.IntN(4))
	}
	return v - away(), v + away(), 0
}

func randomMatrix(rng *rand.Rand, m, n int, network bool) *mat.Dense {
	a := mat.NewDense(m, n, nil)
	for j := range n {
		if t, h := rng.IntN(m), rng.IntN(m); network && t != h {
			a.Set(t, j, 1)
			a.Set(h, j, -1)
		}
		for i := 0; i < m && !network; i++ {
			if rng.IntN(5) < 2 {
				a.Set(i, j, small(rng, 4))
			}
		}
	}
	return a
}

func plantOptimum(rng *rand.Rand) (p *planted, x []float64) {
	m, n := 1+rng.IntN(8), 1+rng.IntN(12)
	p = &planted{status: tr.Optimal, worth: 1, network: rng.IntN(3) == 0, q: mat.NewDense(n, n, nil)}
	p.a = randomMatrix(rng, m, n, p.network)
	if rng.IntN(2) == 0 {
		b := randomMatrix(rng, 1+rng.IntN(n), n, false)
		p.q.Mul(b.T(), b)
		if p.network || rng.IntN(2) == 0 {
			p.q.Apply(func(i, j int, v float64) float64 { return v * float64(1-min(1, (i-j)*(i-j))) }, p.q)
		}
	}
	x, y := make([]float64, n), make([]float64, m)
	p.c, p.lower, p.upper, p.rowLower, p.rowUpper = filled(n, 0), filled(n, 0), filled(n, 0), filled(m, 0), filled(m, 0)
	for j := range x {
		x[j] = small(rng, 5)
		p.lower[j], p.upper[j], p.c[j] = boundsAround(rng, x[j])
	}
	for i, v := range times(p.a, x) {
		p.rowLower[i], p.rowUpper[i], y[i] = boundsAround(rng, v)
		if rng.IntN(3) == 0 || p.network && m%2 == 0 {
			p.rowLower[i], p.rowUpper[i], y[i] = v, v, small(rng, 3)
		}
	}
	floats.Add(p.c, times(p.a.T(), y))
	floats.Sub(p.c, times(p.q, x))
	p.value = floats.Dot(p.c, x) + form(p.q, x)/2
	return p, x
}

// plantConflict makes a combination of the rows exceed, by one, the most that the bounds allow.
func plantConflict(rng *rand.Rand) *planted {
	p, x := plantOptimum(rng)
	p.status = tr.Infeasible
	y, activity := make([]float64, len(p.rowLower)), times(p.a, x)
	for i := range y {
		y[i] = small(rng, 1)
	}
	y[0], activity[0] = 1, activity[0]+1
	for i, v := range y {
		if v > 0 {
			p.rowLower[i], p.rowUpper[i] = activity[i], max(activity[i], p.rowUpper[i])
		} else if v < 0 {
			p.rowUpper[i] = activity[i]
		}
	}
	for j, price := range times(p.a.T(), y) {
		if price > 0 {
			p.upper[j] = x[j]
		} else if price < 0 {
			p.lower[j] = x[j]
		}
	}
	return p
}

// plantRay frees every bound in the way of a random direction, and tilts a linear objective down along it.
func plantRay(rng *rand.Rand) *planted {
	p, x := plantOptimum(rng)
	p.status = tr.Unbounded
	ray := make([]float64, len(x))
	for j := range ray {
		ray[j] = small(rng, 1)
	}
	ray[0] = 1
	free := func(lower, upper, d []float64) {
		for k, v := range d {
			if v > 0 {
				upper[k] = inf
			} else if v < 0 {
				lower[k] = -inf
			}
		}
	}
	free(p.lower, p.upper, ray)
	free(p.rowLower, p.rowUpper, times(p.a, ray))
	p.q.Apply(func(i, j int, v float64) float64 { return v * (1 - ray[i]*ray[i]) * (1 - ray[j]*ray[j]) }, p.q)
	p.c[0] -= floats.Dot(p.c, ray) + 1
	return p
}

// disguise permutes, repeats and negates rows, and changes the units of rows, columns and objective by up to so many
// decades each way.
func (p *planted) disguise(rng *rand.Rand, decades float64) *planted {
	m, n := p.a.Dims()
	unit := func() float64 { return math.Pow(10, decades*(2*rng.Float64()-1)) }
	rowsOf, columnOf, worth := append(rng.Perm(m), rng.IntN(m)), rng.Perm(n), unit()
	d := &planted{a: mat.NewDense(m+1, n, nil), q: mat.NewDense(n, n, nil), status: p.status, value: worth * p.value, worth: worth}
	units := make([]float64, n)
	for k, j := range columnOf {
		units[k] = unit()
		d.c, d.lower, d.upper = append(d.c, worth*p.c[j]*units[k]), append(d.lower, p.lower[j]/units[k]), append(d.upper, p.upper[j]/units[k])
	}
	d.q.Apply(func(k, l int, _ float64) float64 {
		return worth * p.q.At(columnOf[k], columnOf[l]) * (units[k] * units[l])
	}, d.q)
	for k, i := range rowsOf {
		factor := unit() * float64(2*rng.IntN(2)-1)
		for l, j := range columnOf {
			d.a.Set(k, l, factor*p.a.At(i, j)*units[l])
		}
		low, high := factor*p.rowLower[i], factor*p.rowUpper[i]
		d.rowLower, d.rowUpper = append(d.rowLower, min(low, high)), append(d.rowUpper, max(low, high))
	}
	return d
}

func (p *planted) problem() *tr.Problem {
	q := &tr.Problem{A: p.a, Quadratic: p.q, Linear: p.c, RowLower: p.rowLower, RowUpper: p.rowUpper, Lower: p.lower, Upper: p.upper}
	if m, n := p.a.Dims(); p.network {
		tail, head := make([]int32, n), make([]int32, n)
		must(sparse.FromMatrix(p.a)).DoNonZero(func(i, j int, v float64) {
			if v > 0 {
				tail[j] = int32(i)
			} else {
				head[j] = int32(i)
			}
		})
		q.A = must(sparse.NewIncidence(m, tail, head))
	}
	return q
}

// seeds is the number of cases to try: a tenth of them under -short.
func seeds(count int) uint64 {
	if testing.Short() {
		count /= 10
	}
	return uint64(count)
}

func TestPlantedProblems(t *testing.T) {
	kinds := map[string]func(*rand.Rand) *planted{
		"optimal":    func(rng *rand.Rand) *planted { p, _ := plantOptimum(rng); return p },
		"infeasible": plantConflict,
		"unbounded":  plantRay,
	}
	for name, plant := range kinds {
		for _, c := range []struct {
			name     string
			settings tr.Settings
			decades  float64 // negative for no disguise
			count    int
		}{
			{"plain", tr.Settings{}, -1, 1000},
			{"no presolve", tr.Settings{NoPresolve: true, NoVertex: true}, -1, 500},
			{"reordered", tr.Settings{}, 0, 500},
			{"rescaled", tr.Settings{}, 6, 1000},
			{"affine", tr.Settings{Method: tr.Affine, NoVertex: true}, -1, 500},
			{"affine rescaled", tr.Settings{Method: tr.Affine}, 6, 200},
		} {
			t.Run(name+"/"+c.name, func(t *testing.T) {
				t.Parallel()
				var stalled []uint64
				for seed := range seeds(c.count) {
					rng := rand.New(rand.NewPCG(seed, 2))
					p := plant(rng)
					if c.decades >= 0 {
						p = p.disguise(rng, c.decades)
					}
					if !checkPlanted(t, seed, p, &c.settings) {
						stalled = append(stalled, seed)
					}
				}
				if len(stalled) > 0 {
					t.Errorf("no verdict for %d of %d seeds: %v", len(stalled), c.count, stalled)
				}
			})
		}
	}
}

// checkPlanted fails the test on a false verdict, and reports whether there was a verdict.
func checkPlanted(t *testing.T, seed uint64, p *planted, settings *tr.Settings) bool {
	t.Helper()
	problem := p.problem()
	r := solve(t, problem, settings)
	if r.Status != tr.Optimal && r.Status != tr.Infeasible && r.Status != tr.Unbounded {
		return false
	}
	if r.Status != p.status {
		t.Errorf("seed %d: %v, want %v", seed, r.Status, p.status)
	} else if r.Status == tr.Optimal && math.Abs(r.Objective-p.value) > 1e-6*(p.worth+math.Abs(p.value)) {
		t.Errorf("seed %d: f = %v, want %v", seed, r.Objective, p.value)
	}
	if _, err := tr.Verify(t.Context(), problem, r, 0); err != nil {
		t.Errorf("seed %d: %v", seed, err)
	}
	return true
}
