package scenarios

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// needsAtMost solves p, and has the answer verified.
func needsAtMost(t *testing.T, iterations int, p *tr.Problem, method tr.Method) {
	t.Helper()
	r, err := tr.Minimize(context.Background(), p, &tr.Settings{Method: method, Threads: 1})
	if err == nil {
		_, err = tr.Verify(context.Background(), p, r, 0)
	}
	if err != nil {
		t.Fatal(err)
	} else if r.Status != tr.Optimal || r.Stats.Iterations > iterations {
		t.Errorf("%v: %v in %d iterations, want optimal in %d", method, r.Status, r.Stats.Iterations, iterations)
	}
}

// A membrane over a floor, under a load that changes sign.
func TestIterationsDoNotGrowWithTheMesh(t *testing.T) {
	for _, side := range []int{20, 70} {
		n, h := side*side, 1/float64(side+1)
		q, load := sparse.NewBuilder(n, n), make([]float64, n)
		for j := range n {
			q.Add(j, j, 4)
			for _, k := range []int{j + 1, j + side} {
				if k < n && (k == j+side || k%side != 0) {
					q.Add(j, k, -1)
					q.Add(k, j, -1)
				}
			}
			load[j] = -h * h * math.Sin(7*h*float64(j/side))
		}
		p := &tr.Problem{Linear: load, Quadratic: csr(q), Lower: fill(n, 0)}
		needsAtMost(t, 15, p, tr.PrimalDual)
		needsAtMost(t, 30, p, tr.Affine)
	}
}

// Under -ln x Newton's step can only double x, so the rates take many steps to reach the capacities.
func TestMuWaitsForVariablesThatMustGrow(t *testing.T) {
	const flows, links = 1000, 50
	random := rand.New(rand.NewPCG(1, 1))
	a, weight := sparse.NewBuilder(links, flows), make([]float64, flows)
	for j := range flows {
		weight[j] = math.Exp(1.5 * random.NormFloat64())
		for range 1 + random.IntN(8) {
			a.Add(int(links*math.Pow(random.Float64(), 2)), j, 1)
		}
	}
	p := separable(tr.Problem{A: csr(a), RowUpper: fill(links, 1e4), Lower: fill(flows, 0), Start: fill(flows, 1), Convex: true},
		func(j int, x float64) (f, g, h float64) {
			return weight[j] / x, -weight[j] / (x * x), 2 * weight[j] / (x * x * x)
		})
	needsAtMost(t, 35, p, tr.PrimalDual)
}

// The squares' weights span three orders of magnitude, and half are negative. One shift for all would take 245 iterations.
func TestIndefiniteQuadraticDoesNotCreep(t *testing.T) {
	const n = 400
	q, a := sparse.NewBuilder(n, n), sparse.NewBuilder(n/4, n)
	random := rand.New(rand.NewPCG(2, 2))
	for i := range n {
		weight, columns := math.Copysign(float64(i+1), float64(n/2-i)), [3]int{i, random.IntN(n), random.IntN(n)}
		for place, j := range columns {
			for _, k := range columns {
				q.Add(j, k, weight)
			}
			if i < n/4 {
				a.Add(i, j, float64(place+1))
			}
		}
	}
	six := fill(n/4, 6)
	needsAtMost(t, 130, &tr.Problem{Quadratic: csr(q), A: csr(a), RowLower: six, RowUpper: six, Lower: fill(n, 0.1), Upper: fill(n, 10)}, tr.PrimalDual)
}

// Masses rounded to single precision leave each supply some 1e-8 to spare, which is room and must not be closed.
func TestAffineKeepsATinyInterior(t *testing.T) {
	const side = 4
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 3))
		a, cost := sparse.NewBuilder(2*side, side*side), make([]float64, side*side)
		for j := range cost {
			a.Add(j/side, j, 1)
			a.Add(side+j%side, j, 1)
			cost[j] = float64(1 + random.IntN(9))
		}
		lower, upper := fill(2*side, -inf), make([]float64, 2*side)
		var total float64
		for i := range side {
			upper[i], upper[side+i] = float64(float32(0.1+random.Float64()/3)), 0.25
			total += upper[i]
		}
		for i := side; i < 2*side; i++ {
			upper[i] = (total - 4e-8*random.Float64()) / side
			lower[i] = upper[i]
		}
		needsAtMost(t, 60, &tr.Problem{Linear: cost, A: csr(a), RowLower: lower, RowUpper: upper, Lower: fill(side*side, 0)}, tr.Affine)
	}
}

func TestFlatStationaryPointsAreLeft(t *testing.T) {
	power := func(weight, p float64, box tr.Problem) *tr.Problem {
		return separable(box, func(_ int, x float64) (f, g, h float64) {
			return weight * math.Pow(x, p), weight * p * math.Pow(x, p-1), weight * p * (p - 1) * math.Pow(x, p-2)
		})
	}
	box := tr.Problem{Lower: fill(1, -5), Upper: fill(1, 5)}
	fromAbove := box
	fromAbove.Start = []float64{1}
	onRow := tr.Problem{Lower: fill(2, -5), Upper: fill(2, 5), A: mat.NewDense(1, 2, []float64{1, 1}), RowLower: fill(1, 0), RowUpper: fill(1, 0)}
	product := &tr.Problem{Linear: fill(4, 0), FuncGrad: func(g, x []float64) float64 {
		miss := x[0]*x[1]*x[2]*x[3] - 6
		for j := range g {
			g[j] = 2 * miss * x[(j+1)%4] * x[(j+2)%4] * x[(j+3)%4]
		}
		return miss * miss
	}}
	for _, method := range []tr.Method{tr.PrimalDual, tr.Affine} {
		run(t, []instance{
			{name: "a maximum", problem: power(-1, 4, box), method: method, want: -625},
			{name: "an inflection", problem: power(1, 3, fromAbove), method: method, want: -125},
			{name: "on a row", problem: power(-1, 4, onRow), method: method, want: -1250},
			{name: "a product", problem: product, method: method, want: 0},
			{name: "a true minimum", problem: power(1, 4, box), method: method, want: 0},
		})
	}
}
