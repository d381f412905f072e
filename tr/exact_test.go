package tr_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

type arc struct {
	from, to       int32
	capacity, cost float64
}

func networkOf(supply []float64, arcs ...arc) *tr.Problem {
	p := &tr.Problem{RowLower: supply, RowUpper: supply, Lower: filled(len(arcs), 0)}
	var tail, head []int32
	for _, a := range arcs {
		tail, head, p.Upper, p.Linear = append(tail, a.from), append(head, a.to), append(p.Upper, a.capacity), append(p.Linear, a.cost)
	}
	p.A = must(sparse.NewIncidence(len(supply), tail, head))
	return p
}

func TestAShortfallOfOneUnitIsInfeasible(t *testing.T) {
	for _, c := range []struct{ total, unit float64 }{{1e10, 1}, {4e15, 1}, {1e8, 0.01}} {
		supply, half, short := floats64{c.total, 0, 0, -c.total}, c.total/2, c.total/2-c.unit
		problems := map[string]*tr.Problem{
			"cut":       networkOf(supply, arc{0, 1, inf, 1}, arc{1, 2, half, 1}, arc{0, 2, short, 1}, arc{2, 3, inf, 1}),
			"imbalance": networkOf(floats64{half, -short}, arc{0, 1, inf, 1}),
		}
		for name, p := range problems {
			curved, plain := *p, *p
			curved.Quadratic = mat.NewDiagDense(len(p.Linear), filled(len(p.Linear), 1/c.total))
			plain.A = mat.DenseCopyOf(p.A)
			for form, q := range []*tr.Problem{p, &curved, &plain} {
				for _, settings := range []*tr.Settings{nil, {NoVertex: true}, {Method: tr.Affine}} {
					r := solve(t, q, settings)
					if _, err := tr.Verify(t.Context(), q, r, 0); r.Status != tr.Infeasible || err != nil {
						t.Errorf("%s of %v in %v, form %d, %+v: %v, %v", name, c.unit, c.total, form, settings, r.Status, err)
					}
				}
			}
		}
	}
}

func TestVerifyRefusesFlowsThatOnlySeemToBalance(t *testing.T) {
	for name, c := range map[string]struct {
		problem *tr.Problem
		x, y    []float64
	}{
		"one unit over": {networkOf(floats64{1e10 + 1, -1e10}, arc{0, 1, inf, 1}), floats64{1e10}, floats64{1, 0}},
		"circulation":   {networkOf(floats64{1.5, -1.5}, arc{0, 1, 1e15, 0}, arc{1, 0, 1e15, 0}), floats64{5e14 + 1.625, 5e14}, floats64{0, 0}},
	} {
		claim := &tr.Result{Status: tr.Optimal, X: c.x, RowDuals: c.y, ReducedCosts: filled(len(c.x), 0)}
		if _, err := tr.Verify(t.Context(), c.problem, claim, 0); !errors.As(err, new(*tr.ClaimError)) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestExactIsSaidOnlyOfTheDataAsGiven(t *testing.T) {
	tenth := 0.1
	for supply, exact := range map[float64]bool{0.3: true, 3 * tenth: false} {
		r := solve(t, networkOf(floats64{supply, -0.3}, arc{0, 1, inf, 1}), nil)
		if r.Status != tr.Optimal || r.Vertex != exact || strings.Contains(r.Reason, "exact") != exact {
			t.Errorf("a supply of %v: %v: %s", supply, r.Status, r.Reason)
		}
	}
}

func TestWholeDataGiveWholeFlows(t *testing.T) {
	for seed := range seeds(200) {
		rng := rand.New(rand.NewPCG(seed, 13))
		p := plantedNetwork(rng, seed%2 == 0)
		for _, values := range [][]float64{p.RowLower, p.Upper} {
			for k, v := range values {
				values[k] = math.Round(100 * v)
			}
		}
		want := solve(t, p, nil).Objective
		for j, upper := range p.Upper {
			if upper == inf {
				p.Upper[j] = math.Round(math.Pow(2, 20+43*rng.Float64()))
			}
		}
		r := solve(t, p, nil)
		if !r.Vertex || math.Abs(r.Objective-want) > 1e-9*math.Abs(want) || slices.ContainsFunc(r.X, func(v float64) bool { return v != math.Round(v) }) {
			t.Errorf("seed %d: %v, want %v: %s", seed, r.Objective, want, r.Reason)
		}
	}
}

// One of three customers must go short, at a prohibitive cost. The real costs still decide which.
func TestRealCostsCountBesideAProhibitiveOneThatIsPaid(t *testing.T) {
	for _, penalty := range []float64{1e9, 1 << 63, 1e30} {
		for _, settings := range []*tr.Settings{nil, {NoVertex: true}, {Method: tr.Affine}} {
			p := networkOf(floats64{2, 1, -1, -1, -1},
				arc{0, 2, inf, 1.25}, arc{0, 3, inf, 3.5}, arc{0, 4, inf, 2.75},
				arc{1, 2, inf, penalty}, arc{1, 3, inf, penalty}, arc{1, 4, inf, penalty})
			r := solve(t, p, settings)
			if _, err := tr.Verify(t.Context(), p, r, 0); r.Status != tr.Optimal || err != nil ||
				!floats.EqualApprox(r.X, floats64{1, 0, 1, 0, 1, 0}, 1e-4) {
				t.Errorf("penalty %g, %+v: %v at %.6g: %v", penalty, settings, r.Status, r.X, err)
			}
		}
	}
}

func TestAnInfiniteCostClosesItsArc(t *testing.T) {
	p := networkOf(floats64{1, -1}, arc{0, 1, inf, inf}, arc{0, 1, 1, 7})
	requireValue(t, p, 7)
	if p.Upper[1] = 0.5; solve(t, p, nil).Status != tr.Infeasible {
		t.Error("the closed arc was used")
	}
}

func TestBoundsThatCrossByRoundingAreEqual(t *testing.T) {
	a, b := 0.1, 0.2
	requireValue(t, &tr.Problem{Linear: floats64{1}, Lower: floats64{a + b}, Upper: floats64{0.3}}, 0.3)
	requireValue(t, &tr.Problem{Linear: floats64{1}, A: rows(floats64{1}), RowLower: floats64{a + b}, RowUpper: floats64{0.3}}, 0.3)
}

func TestASlightConflictHidesNoPlainOne(t *testing.T) {
	p := &tr.Problem{
		A:        rows(floats64{1, -1, 0, 0}, floats64{0, 0, 0.5, 1}, floats64{0, 0, 1, 0.25}),
		RowLower: floats64{0.666666667, -inf, 3}, RowUpper: floats64{inf, 1, inf},
		Lower: floats64{1, 0.333333334, 0, 0}, Upper: floats64{1, 0.333333334, inf, inf},
	}
	for _, settings := range []*tr.Settings{nil, {NoPresolve: true}, {Method: tr.Affine}} {
		if r := solve(t, p, settings); r.Status != tr.Infeasible {
			t.Errorf("%+v: %v: %s", settings, r.Status, r.Reason)
		}
	}
}
