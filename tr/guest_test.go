package tr_test

import (
	"context"
	"math"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/tr"
)

// denseConvex has Q = 11ᵀ + I, which only a factorisation shows to be convex.
func denseConvex(n int) *tr.Problem {
	q := mat.NewSymDense(n, filled(n*n, 1))
	for j := range n {
		q.SetSym(j, j, 2)
	}
	return &tr.Problem{Quadratic: q, Linear: filled(n, -1), Lower: filled(n, 1), A: rows(filled(n, 1)), RowLower: []float64{2 * float64(n)}}
}

func TestACancelledSolveCopiesNoMatrix(t *testing.T) {
	const n = 500
	p := denseConvex(n)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	r := must(tr.Minimize(ctx, p, nil))
	runtime.ReadMemStats(&after)
	if bytes := after.TotalAlloc - before.TotalAlloc; r.Status != tr.Interrupted || bytes > n*n {
		t.Errorf("%v, after allocating %d bytes", r.Status, bytes)
	}
	if want, _ := valueAndGradient(p, filled(n, 1)); r.Objective != want || len(r.RowDuals) != 1 || !math.IsNaN(r.Residuals.Primal) {
		t.Errorf("f = %v, want %v, with the duals %v and %+v", r.Objective, want, r.RowDuals, r.Residuals)
	}
}

// endsAfter is a context that is cancelled once it has been asked so many times.
type endsAfter struct {
	context.Context
	asked, limit int
}

func (c *endsAfter) Err() error {
	if c.asked++; c.asked > c.limit {
		return context.Canceled
	}
	return nil
}

func TestAConvexProgramStoppedAtAnyMomentIsNotLocal(t *testing.T) {
	p := denseConvex(12)
	for limit := 0; ; limit++ {
		r := must(tr.Minimize(&endsAfter{Context: t.Context(), limit: limit}, p, &tr.Settings{Threads: 1}))
		if r.Local || len(r.X) != 12 || r.Status != tr.Interrupted && r.Status != tr.Optimal {
			t.Fatalf("after %d looks at the context: %v, local %v", limit, r.Status, r.Local)
		}
		if r.Status == tr.Optimal {
			return
		}
	}
}
