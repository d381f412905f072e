package vertex_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/internal/flow"
	"github.com/dikin-go/dikin/tr/internal/program"
	pt "github.com/dikin-go/dikin/tr/internal/programtest"
	"github.com/dikin-go/dikin/tr/internal/vertex"
)

type vec = []float64

const passes = 1000

// triangle sends a supply from node 0 to node 2, directly or through node 1.
func triangle(supply float64, upper, cost vec) *program.Program {
	return pt.Spec{Tail: []int32{0, 0, 1}, Head: []int32{2, 1, 2}, RowLower: vec{supply, 0, -supply}, Upper: upper, Cost: cost}.Program()
}

func pivot(t *testing.T, p *program.Program, x, y vec) (*vertex.Vertex, error) {
	t.Helper()
	search := pt.Must(vertex.New(t.Context(), p.Network(), nil))
	if search == nil {
		t.Fatal("the flows have no unit")
	}
	return search.Pivot(t.Context(), new(flow.Solver), x, y, passes)
}

func TestVertexIsOptimalAndDecimal(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		r.Network, r.Curved = true, false
		p, inside := r.Interior(8, 20)
		cents := func(v float64) float64 { return math.Round(100*v) / 100 }
		for j, v := range inside {
			inside[j], p.Linear[j] = cents(v), cents(p.Linear[j])
			p.Lower[j], p.Upper[j] = cents(max(p.Lower[j], -9)), cents(min(p.Upper[j], 9))
		}
		for i, b := range pt.Times(p.Graph, inside) {
			p.RowLower[i] = cents(b)
		}
		before := pt.Print(p)
		for _, guess := range [][2]vec{{}, {inside, r.Vector(8, -1, 1)}} {
			v := pt.Must(pivot(t, p, guess[0], guess[1]))
			pt.Near(t, "Ax", pt.Times(p.Graph, v.X), p.RowLower, 1e-13)
			for j, z := range pt.Reduced(p, v.X, v.Y) {
				if x := v.X[j]; x != cents(x) || x < p.Lower[j] || x > p.Upper[j] || z > 1e-9 && x != p.Lower[j] || z < -1e-9 && x != p.Upper[j] {
					t.Errorf("arc %d carries %v in [%v, %v], with z = %v", j, x, p.Lower[j], p.Upper[j], z)
				}
			}
			if !v.Exact || !vertex.AsGiven(nil, p, v.X) || pt.Print(p) != before {
				t.Error("the vertex is not exact, or the program has changed")
			}
		}
	})
}

func TestNoOptimum(t *testing.T) {
	for name, p := range map[string]*program.Program{
		"infeasible": triangle(3, vec{1, 1, 1}, vec{1, 1, 1}),
		"unbounded":  pt.Spec{Tail: []int32{0, 1}, Head: []int32{1, 0}, RowLower: vec{0, 0}, Cost: vec{1, -2}}.Program(),
	} {
		if v, err := pivot(t, p, nil, nil); v != nil || !errors.Is(err, vertex.ErrNoOptimum) {
			t.Errorf("%s: %+v, %v", name, v, err)
		}
	}
}

func TestNumbersThatAreNotDecimal(t *testing.T) {
	if pt.Must(vertex.New(t.Context(), triangle(math.Pi, nil, nil).Network(), nil)) != nil {
		t.Error("π has a unit")
	}
	v := pt.Must(pivot(t, triangle(2, nil, vec{math.Pi, 1, 2}), nil, nil))
	if !slices.Equal(v.X, vec{0, 2, 2}) || v.Exact {
		t.Errorf("with a rounded cost: %+v", v)
	}
	third, x := 1.0/3, vec{2, 0, 0}
	for name, c := range map[string]struct {
		p    *program.Program
		x    vec
		want bool
	}{
		"far and absent bounds": {triangle(2, vec{math.Inf(1), 1e30, 0.5}, nil), x, true},
		"a closed arc's cost":   {triangle(2, vec{2, 0, 1}, vec{1, third, 1}), x, true},
		"a cost":                {triangle(2, nil, vec{1, third, 1}), x, false},
		"a bound":               {triangle(2, vec{2, third, 1}, nil), x, false},
		"a supply":              {triangle(third, nil, nil), x, false},
		"a flow":                {triangle(2, nil, nil), vec{third, 0, 0}, false},
		"an entry":              {pt.Spec{A: [][]float64{{1, third, 1}}, RowLower: vec{2}}.Program(), x, false},
	} {
		if vertex.AsGiven(nil, c.p, c.x) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}
