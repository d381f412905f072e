package bench

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/dikin-go/dikin/internal/flow"
)

// checkGenerator checks that a generator is repeatable, near the size asked for, and feasible.
func checkGenerator(t *testing.T, generate func(*rand.Rand, int) *draft) {
	t.Helper()
	for _, arcs := range []int{minArcs, 1000, 20_000} {
		seeded := func(seed uint64) *draft { return generate(rand.New(rand.NewPCG(seed, 0)), arcs) }
		d := seeded(1)
		if again := seeded(1); !reflect.DeepEqual(d, again) || reflect.DeepEqual(d.supply, seeded(2).supply) {
			t.Errorf("%d arcs: the seed does not decide the network", arcs)
		}
		if share := float64(len(d.arcs)) / float64(arcs); share < 0.7 || share > 1.3 {
			t.Errorf("%d arcs, want about %d", len(d.arcs), arcs)
		}
		n := &flow.Network{Lower: make([]float64, len(d.arcs))}
		for _, supply := range d.supply {
			n.Supply = append(n.Supply, float64(supply))
		}
		for _, a := range d.arcs {
			upper := float64(a.capacity)
			if a.capacity == 0 {
				upper = math.Inf(1)
			}
			n.Tail, n.Head, n.Upper = append(n.Tail, a.from), append(n.Head, a.to), append(n.Upper, upper)
		}
		if cut, err := flow.ExactCut(t.Context(), n); cut != nil || err != nil {
			t.Errorf("%d arcs: infeasible, with error %v", arcs, err)
		}
	}
}

func TestRoadGenerator(t *testing.T) {
	checkGenerator(t, road)
	d := road(rand.New(rand.NewPCG(1, 0)), 30_000)
	degree := make([]int, len(d.supply))
	for _, a := range d.arcs {
		degree[a.from]++
	}
	var withDegree [5]int
	terminals := 0
	for node, supply := range d.supply {
		withDegree[degree[node]]++
		if supply != 0 {
			terminals++
		}
	}
	if nodes := len(degree); withDegree[0] > 0 || withDegree[1] < nodes/20 || withDegree[2] < nodes/5 || terminals > nodes/20 {
		t.Errorf("%v nodes of each degree, and %d terminals", withDegree, terminals)
	}
}
