package explain_test

import (
	"math"
	"reflect"
	"testing"

	"github.com/dikin-go/dikin/model/network/internal/explain"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// triangle has the arcs a → b, b → c and c → a, of one capacity.
func triangle(capacity float64, supplies ...float64) *explain.Network {
	return &explain.Network{
		Problem: &tr.Problem{
			Linear: []float64{1, 2, -7}, Lower: make([]float64, 3), Upper: []float64{capacity, capacity, capacity},
			RowLower: supplies, RowUpper: supplies,
		},
		Tail: []int32{0, 1, 2}, Head: []int32{1, 2, 0}, Nodes: 3, Arcs: 3,
		NodeName: func(i int) string { return "abc"[i : i+1] },
	}
}

func TestCuts(t *testing.T) {
	for _, c := range []struct {
		supplies, y []float64
		cut         *explain.Cut
		sentence    string
	}{
		{
			[]float64{5, 0, -5}, []float64{1, 0, 0},
			&explain.Cut{Nodes: []int{0}, Arcs: []int{0, 2}, Surplus: true, Amount: 5, Limit: 4},
			"node a supplies 5, and the arcs out of it carry at most 4",
		},
		{
			[]float64{5, -2, -3}, []float64{0, -1, -1},
			&explain.Cut{Nodes: []int{1, 2}, Arcs: []int{0, 2}, Amount: 5, Limit: 4},
			"nodes b, c need 5, and the arcs into them carry at most 4",
		},
		{
			[]float64{3, 0, -2}, []float64{1, 1, 1}, &explain.Cut{Nodes: []int{0, 1, 2}, Surplus: true, Amount: 1},
			"the supplies total 3 and the demands total 2, but they must be equal",
		},
		{[]float64{4, 0, -4}, []float64{1, 0, 0}, nil, ""}, // which proves nothing
	} {
		if cut, sentence := triangle(4, c.supplies...).Infeasible(c.y); !reflect.DeepEqual(cut, c.cut) || sentence != c.sentence {
			t.Errorf("%v: got %+v and %q", c.supplies, cut, sentence)
		}
	}
}

func TestCycles(t *testing.T) {
	for _, c := range []struct {
		arcs     int
		gains    bool
		ray      []float64
		cycle    *explain.Cycle
		sentence string
	}{
		{
			3, false, []float64{2, 2, 2}, &explain.Cycle{Nodes: []int{0, 1, 2, 0}, Arcs: []int{0, 1, 2}, Cost: -4},
			"the cycle a → b → c → a costs -4 for each unit sent round it, and no capacity limits it",
		},
		{
			2, false, []float64{1, 1, 1}, &explain.Cycle{Nodes: []int{0, 1, 2}, Arcs: []int{0, 1}, Cost: 3},
			"the path a → b → c leads from the source to the sink, and no capacity limits it",
		},
		{
			3, true, []float64{1, 1e-12, -1}, nil,
			"the objective improves for ever as more is sent along a → b, a → c, and nothing limits that",
		},
		{3, false, []float64{1, 1, 0}, nil, ""},
	} {
		n := triangle(math.Inf(1), 0, 0, 0)
		n.Arcs, n.Gains = c.arcs, c.gains
		if cycle, sentence := n.Unbounded(c.ray); !reflect.DeepEqual(cycle, c.cycle) || sentence != c.sentence {
			t.Errorf("%v: got %+v and %q", c.ray, cycle, sentence)
		}
	}
}

// One arc takes x ≤ 30 from a to b, where x/2 arrives, and each unit makes 3 of co2.
func TestShortfalls(t *testing.T) {
	rows := sparse.NewBuilder(3, 1)
	for i, v := range []float64{1, -0.5, 3} {
		rows.Add(i, 0, v)
	}
	a, err := rows.CSR()
	if err != nil {
		t.Fatal(err)
	}
	for want, c := range map[string]struct{ demand, co2 float64 }{
		"the least co2 that meets the demands is 60, and the limit is 50": {10, 50},
		"with the arcs' gains, at most 15 of the demand of 20 can be met": {20, 1000},
	} {
		n := triangle(0)
		n.Tail, n.Head, n.Nodes, n.Arcs, n.Limits, n.Gains = n.Tail[:1], n.Head[:1], 2, 1, []string{"co2"}, true
		n.Problem = &tr.Problem{
			A: a, Linear: []float64{1}, Lower: []float64{0}, Upper: []float64{30},
			RowLower: []float64{0, -c.demand, math.Inf(-1)}, RowUpper: []float64{100, -c.demand, c.co2},
		}
		proof, err := tr.Minimize(t.Context(), n.Problem, nil)
		if err != nil {
			t.Fatal(err)
		}
		if got := n.Shortfall(t.Context(), tr.Settings{}, proof); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		if _, err := tr.Verify(t.Context(), n.Problem, proof, 0); err != nil {
			t.Errorf("the proof no longer holds: %v", err)
		}
	}
}

func TestContrastShowsEnoughDigits(t *testing.T) {
	for optimum, want := range map[float64]string{12.00000001: "12", 10.00000001: "10.00000001", 123456789.2: "123456789"} {
		if got, wanted := explain.Contrast(optimum, 10); got != want || wanted != "10" {
			t.Errorf("%v gives %s and %s, want %s and 10", optimum, got, wanted, want)
		}
	}
}
