package tr_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/tr"
)

// disturb changes one kind of number in place, by enough to make some problems infeasible or unbounded.
func disturb(rng *rand.Rand, p *tr.Problem) {
	m, n := p.A.Dims()
	i, other, j, by := rng.IntN(m), rng.IntN(m), rng.IntN(n), math.Round(8*rng.NormFloat64())/4
	a, isDense := p.A.(*mat.Dense)
	switch rng.IntN(8) {
	case 0:
		p.Linear[j] += by * (1 + math.Abs(p.Linear[j]))
	case 1:
		p.Lower[j] = min(p.Lower[j]+by, p.Upper[j])
	case 2:
		p.Upper[j] = []float64{p.Lower[j], inf, p.Lower[j] + math.Abs(by)}[rng.IntN(3)]
	case 3:
		by *= 1 + math.Abs(math.Round(min(max(p.RowLower[i], -9), 999)))
		p.RowLower[i], p.RowUpper[i] = p.RowLower[i]+by, p.RowUpper[i]+by
		p.RowLower[other], p.RowUpper[other] = p.RowLower[other]-by, p.RowUpper[other]-by
	case 4:
		p.RowUpper[i] = max(p.RowLower[i], -9) + max(by, 0)
	case 5:
		if isDense {
			a.Set(i, j, a.At(i, j)+by)
		}
	case 6:
		if q, ok := p.Quadratic.(*mat.SymDense); ok {
			q.SetSym(j, j, q.At(j, j)+math.Abs(by))
		} else if q, ok := p.Quadratic.(*mat.DiagDense); ok {
			q.SetDiag(j, math.Abs(by))
		}
	default:
		p.Constant += by
	}
}

// A Solver that goes on from its last answer finds a cold solve's status and objective, and the very bits that a new
// Solver would from that answer.
func TestSolvingAgainAgreesWithSolvingCold(t *testing.T) {
	seen, spared := map[tr.Status]int{}, 0
	for seed := range seeds(120) {
		rng := rand.New(rand.NewPCG(seed, 26))
		p := randomProgram(rng, seed%2 == 0, seed%3 == 0)
		if seed%5 == 0 {
			p = clone(gridFlow(seed, 4, seed%2 == 0))
		} else if seed%21 == 0 {
			withSoftplus(p, seed)
		}
		first, settings := clone(p), tr.Settings{Solver: new(tr.Solver)}
		for round := range 25 {
			cold, warm := solve(t, p, nil), solve(t, p, &settings)
			if warm.Status != cold.Status || cold.Status == tr.Optimal && math.Abs(warm.Objective-cold.Objective) > 1e-7*(1+math.Abs(cold.Objective)) {
				t.Fatalf("seed %d, round %d: warm %v %v, cold %v %v", seed, round, warm.Status, warm.Objective, cold.Status, cold.Objective)
			}
			if _, err := tr.Verify(t.Context(), p, warm, 0); err != nil {
				t.Fatalf("seed %d, round %d: %v", seed, round, err)
			}
			fresh := solve(t, p, &tr.Settings{WarmStart: settings.WarmStart})
			if !reflect.DeepEqual([]any{fresh.X, fresh.RowDuals, fresh.Basis}, []any{warm.X, warm.RowDuals, warm.Basis}) {
				t.Fatalf("seed %d, round %d: %v with a used Solver, and %v without", seed, round, warm.X, fresh.X)
			}
			if seen[warm.Status]++; warm.Stats.Iterations == 0 && cold.Stats.Iterations > 0 {
				spared++
			}
			if settings.WarmStart = warm; warm.Status != tr.Optimal && rng.IntN(2) == 0 {
				p = clone(first)
			}
			disturb(rng, p)
		}
	}
	if seen[tr.Infeasible] == 0 || seen[tr.Stalled] > 0 || 4*spared < seen[tr.Optimal] {
		t.Errorf("the statuses were %v, and %d solves were spared their iterations", seen, spared)
	}
}

func TestANetworkGoesOnFromItsTree(t *testing.T) {
	p, solver := clone(gridFlow(3, 70, false)), new(tr.Solver) // too large to be given a basis
	base := solve(t, p, nil)
	for _, every := range []int{500, 1} { // new costs throughout leave the tree of no use
		for j := 0; j < len(p.Linear); j += every {
			p.Linear[j] = float64(1 + j*7919%10000)
		}
		cold, warm := solve(t, p, nil), solve(t, p, &tr.Settings{Solver: solver, WarmStart: base})
		most := cold.Stats.Pivots
		if every > 1 {
			most /= 10
		}
		if !warm.Vertex || warm.Objective != cold.Objective || warm.Stats.Pivots > most || warm.Stats.Iterations > 0 {
			t.Errorf("warm %v in %+v, and cold %v in %d pivots", warm.Objective, warm.Stats, cold.Objective, cold.Stats.Pivots)
		}
	}
}
