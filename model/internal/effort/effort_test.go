package effort_test

import (
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/dikin-go/dikin/model/internal/effort"
	"github.com/dikin-go/dikin/tr"
)

// Reflection makes this fail for a counter that is added to the result and forgotten here.
func TestAddSumsEveryCounter(t *testing.T) {
	counters := func(r *tr.Result, visit func(name string, v reflect.Value)) {
		for _, record := range []any{&r.Stats, &r.Times} {
			for field, v := range reflect.ValueOf(record).Elem().Fields() {
				if v.CanInt() {
					visit(field.Name, v)
				}
			}
		}
	}
	sum, other := &tr.Result{}, &tr.Result{Stats: tr.Stats{Projection: "direct"}}
	counters(sum, func(_ string, v reflect.Value) { v.SetInt(2) })
	counters(other, func(_ string, v reflect.Value) { v.SetInt(3) })
	effort.Add(sum, other)
	counters(sum, func(name string, v reflect.Value) {
		want := int64(5)
		if slices.Contains([]string{"Rows", "Columns"}, name) {
			want = 2
		}
		if v.Int() != want {
			t.Errorf("%s is %d, want %d", name, v.Int(), want)
		}
	})
	if sum.Stats.Projection != "direct" {
		t.Errorf("the projection is %q", sum.Stats.Projection)
	}
}

func TestAllOfAnAuxiliarySolveIsPhaseOne(t *testing.T) {
	var r tr.Result
	effort.AddPhaseOne(&r, tr.Result{Stats: tr.Stats{Iterations: 7, PhaseOneIterations: 2}, Times: tr.Times{Total: 9}})
	if r.Stats != (tr.Stats{Iterations: 7, PhaseOneIterations: 7}) || r.Times != (tr.Times{PhaseOne: 9, Total: 9}) {
		t.Errorf("got %+v and %+v", r.Stats, r.Times)
	}
	var seen tr.Iteration
	s := effort.Auxiliary(tr.Settings{WarmStart: &r, Callback: func(it tr.Iteration) { seen = it }})
	if s.Callback(tr.Iteration{}); !seen.PhaseOne || s.WarmStart != nil {
		t.Errorf("the callback saw %+v, and the warm start is %v", seen, s.WarmStart)
	}
}

func TestAfterLeavesWhatIsLeft(t *testing.T) {
	spent := &tr.Result{Stats: tr.Stats{Iterations: 30}, Times: tr.Times{Total: 4}}
	for _, c := range []struct {
		iterations, wantIterations int
		limit, wantLimit           time.Duration
	}{{0, 970, 0, 0}, {50, 20, 10, 6}, {30, 1, 4, 1}} { // never 0, which is the default
		s := effort.After(tr.Settings{MaxIterations: c.iterations, TimeLimit: c.limit}, spent)
		if s.MaxIterations != c.wantIterations || s.TimeLimit != c.wantLimit {
			t.Errorf("%+v: got %d and %d", c, s.MaxIterations, s.TimeLimit)
		}
	}
	var seen tr.Iteration
	effort.After(tr.Settings{Callback: func(it tr.Iteration) { seen = it }}, spent).Callback(tr.Iteration{Number: 2, Elapsed: 1})
	if seen.Number != 32 || seen.Elapsed != 5 {
		t.Errorf("the callback saw %+v", seen)
	}
}

func TestTightened(t *testing.T) {
	for given, want := range map[float64]float64{0: 1e-10, 1e-4: 1e-6, 1e-11: 1e-12, 1e-14: 1e-14, 2: 2, -1: -1} {
		if got := effort.Tightened(given); got/want < 0.999 || got/want > 1.001 {
			t.Errorf("%g gives %g, want %g", given, got, want)
		}
	}
}
