package tr_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/tr"
)

// wells is Σ (x² - 1)² + x/2 in three variables, from the worst of its eight minima. Those have four different values.
func wells() *tr.Problem {
	p := &tr.Problem{Lower: filled(3, -2), Upper: filled(3, 2), Start: filled(3, 1), Fork: wells}
	separable(p, func(_ int, x float64) (float64, float64, float64) {
		return (x*x-1)*(x*x-1) + x/2, 4*x*(x*x-1) + 0.5, 12*x*x - 4
	})
	return p
}

func TestStartsFindTheBestOptimumOnAnyThreads(t *testing.T) {
	one := solve(t, wells(), nil)
	many := solve(t, wells(), &tr.Settings{Starts: 60, Threads: 1})
	requireKKT(t, wells(), many)
	if slices.Min(one.X) < 0 || one.Optima != 0 || slices.Max(many.X) > -1 || many.Optima != 4 || !strings.Contains(many.Reason, "starts: 60") {
		t.Fatalf("one start gives %v, and many %v with %d optima: %s", one.X, many.X, many.Optima, many.Reason)
	}
	unforked := wells()
	unforked.Fork = nil
	for _, p := range []*tr.Problem{wells(), unforked} {
		if r := solve(t, p, &tr.Settings{Starts: 60, Threads: 3}); !slices.Equal(r.X, many.X) || r.Stats != many.Stats {
			t.Errorf("three threads give %v with %+v, and one %v with %+v", r.X, r.Stats, many.X, many.Stats)
		}
	}
}

func TestAConvexProblemTakesOneStart(t *testing.T) {
	p := &tr.Problem{Linear: []float64{1}, Lower: []float64{2}}
	if r := solve(t, p, &tr.Settings{Starts: math.MaxInt}); r.Status != tr.Optimal || r.Optima != 0 {
		t.Errorf("%v with %d optima", r.Status, r.Optima)
	}
}
