package bigm_test

import (
	"math"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/tr/internal/bigm"
	pt "github.com/dikin-go/dikin/tr/internal/programtest"
)

type vec = []float64

func TestFind(t *testing.T) {
	for name, c := range map[string]struct {
		spec pt.Spec
		want vec
	}{
		"ordinary costs":       {pt.Spec{Cost: vec{1, 1e5}}, nil},
		"one level":            {pt.Spec{Cost: vec{3, 5e9, 1e9}}, vec{1e9}},
		"two levels":           {pt.Spec{Cost: vec{1e30, 3, 1e9}}, vec{1e9, 1e30}},
		"no gap":               {pt.Spec{Cost: vec{1e7, 1e9, 1e11}}, nil},
		"a reward, to a bound": {pt.Spec{Cost: vec{1, -1e9}, Upper: vec{1, 1}}, vec{1e9}},
		"a reward, for ever":   {pt.Spec{Cost: vec{1, -1e9}}, nil},
		"a fixed column":       {pt.Spec{Cost: vec{1, 1e9}, Upper: vec{1, 0}}, nil},
		"curvature as large":   {pt.Spec{Cost: vec{1, 1e9}, Q: [][]float64{{1e9, 0}, {0, 0}}}, nil},
	} {
		pt.Near(t, name, bigm.Find(c.spec.Program()).Floors, c.want, 0)
	}
}

func TestCloseFixesColumnsWhereTheyRest(t *testing.T) {
	p := pt.Spec{Cost: vec{2, 1e9, -1e9, 1e30}, Lower: vec{0, 1, 0, 0}, Upper: vec{5, 5, 5, 5}}.Program()
	levels := bigm.Find(p)
	for floor, want := range map[float64]vec{
		1e9:  {2, 0, 0, 0, 0, 1, 5, 0, 5, 1, 5, 0},
		1e30: {2, 1e9, -1e9, 0, 0, 1, 0, 0, 5, 5, 5, 0},
	} {
		q := levels.Close(floor)
		pt.Near(t, "costs and bounds", slices.Concat(q.Linear, q.Lower, q.Upper), want, 0)
	}
	p.Smooth = true
	q := bigm.Find(p).Close(1e9)
	pt.Near(t, "with a function", q.Lower, vec{0, 1, 5, 0}, 1e-15)
	for j := 1; j < p.Cols; j++ {
		if q.Lower[j] != q.Upper[j] || !(p.Lower[j] < q.Lower[j] && q.Upper[j] < p.Upper[j]) {
			t.Errorf("column %d is not fixed strictly inside: [%v, %v]", j, q.Lower[j], q.Upper[j])
		}
	}
}

func TestSoftenKeepsProportionsAndPriority(t *testing.T) {
	const nodes = 100000
	p := pt.Spec{Tail: []int32{0, 0, 0}, Head: []int32{1, 1, 1}, RowLower: make(vec, nodes), Cost: vec{0.25, 1e12, 3e12}}.Program()
	soft := bigm.Find(p).Soften(p).Linear
	if soft[0] != 0.25 || !(soft[1] > nodes*0.25 && soft[1] < 1e12) || soft[1] != math.Round(soft[1]) || soft[2] != 3*soft[1] || p.Linear[1] != 1e12 {
		t.Errorf("%v became %v", p.Linear, soft)
	}
	if p.Linear[0] = 0; bigm.Find(p).Soften(p) != nil {
		t.Error("with no real costs there is nothing to soften towards")
	}
}
