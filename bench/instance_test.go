package bench

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/network"
)

func generate(tb testing.TB, in Instance) *network.Network {
	tb.Helper()
	net, err := in.Network()
	check(tb, err)
	check(tb, net.Validate())
	return net
}

func contents(net *network.Network) (supplies []float64, arcs []network.Arc) {
	nodes, count := net.Dims()
	for i := range nodes {
		supplies = append(supplies, net.Supply(i))
	}
	for j := range count {
		arcs = append(arcs, net.Arc(j))
	}
	return supplies, arcs
}

func TestSizes(t *testing.T) {
	for family, want := range map[Family][2]int{
		Random: {750, 6000}, Grid2: {39 * 39, 4 * 39 * 38}, Grid3: {1000, 6 * 100 * 9},
		Netgen: {750, 6000}, Transport: {2 * 77, 77 * 77}, ScaleFree: {750, 2 + 8*748},
	} {
		if nodes, arcs := generate(t, Instance{Family: family, Arcs: 6000}).Dims(); [2]int{nodes, arcs} != want {
			t.Errorf("%v has %d nodes and %d arcs, want %v", family, nodes, arcs, want)
		}
	}
}

func TestTheSeedDecides(t *testing.T) {
	for _, family := range Families() {
		for _, cost := range Costs() {
			supplies, arcs := contents(generate(t, Instance{family, 500, cost, 1}))
			sameSupplies, sameArcs := contents(generate(t, Instance{family, 500, cost, 1}))
			if !slices.Equal(supplies, sameSupplies) || !slices.Equal(arcs, sameArcs) {
				t.Errorf("%v, %v: one seed gave two networks", family, cost)
			}
			otherSupplies, otherArcs := contents(generate(t, Instance{family, 500, cost, 2}))
			if slices.Equal(supplies, otherSupplies) || slices.Equal(arcs, otherArcs) {
				t.Errorf("%v, %v: two seeds gave one network", family, cost)
			}
			for j, a := range arcs {
				if a.Curve.Kind != cost || a.From == a.To || j > 0 && a.From < arcs[j-1].From {
					t.Fatalf("%v, %v: arc %d is %+v", family, cost, j, a)
				}
			}
		}
	}
}

// hasInterior reports whether some flow keeps a margin from every bound, by augmenting paths on a dense matrix.
func hasInterior(net *network.Network) bool {
	const margin = 1.0 / (1 << 16) // a power of two keeps the arithmetic exact
	excess, arcs := contents(net)
	room := make([][]float64, len(excess))
	for i := range room {
		room[i] = make([]float64, len(excess))
	}
	for _, a := range arcs {
		room[a.From][a.To] += a.Capacity - 2*margin
		excess[a.From] -= margin
		excess[a.To] += margin
	}
	for source := range excess {
		for excess[source] > 0 {
			if !augment(room, excess, source) {
				return false
			}
		}
	}
	return slices.Min(excess) == 0
}

func augment(room [][]float64, excess []float64, source int) bool {
	parent := map[int]int{source: source}
	for queue := []int{source}; len(queue) > 0; queue = queue[1:] {
		node := queue[0]
		if excess[node] < 0 {
			amount := min(excess[source], -excess[node])
			for i := node; i != source; i = parent[i] {
				amount = min(amount, room[parent[i]][i])
			}
			for i := node; i != source; i = parent[i] {
				room[parent[i]][i] -= amount
				room[i][parent[i]] += amount
			}
			excess[source] -= amount
			excess[node] += amount
			return true
		}
		for next, r := range room[node] {
			if _, seen := parent[next]; r > 0 && !seen {
				parent[next] = node
				queue = append(queue, next)
			}
		}
	}
	return false
}

func TestEveryInstanceHasAnInterior(t *testing.T) {
	full := network.New()
	full.Connect("a", "b", 1, 0)
	full.SetSupply(0, 1)
	full.SetSupply(1, -1)
	if hasInterior(full) {
		t.Fatal("the oracle finds an interior in a saturated arc")
	}
	for _, family := range Families() {
		for seed := range 20 {
			// The delay's capacities are the tightest.
			in := Instance{family, minArcs + seed*seed, network.KindDelay, uint64(seed)}
			if !hasInterior(generate(t, in)) {
				t.Errorf("%v has no interior", in)
			}
		}
	}
}

func TestShapes(t *testing.T) {
	supplies, _ := contents(generate(t, Instance{Family: Netgen, Arcs: 8 * 900}))
	if terminals := len(slices.DeleteFunc(supplies, func(s float64) bool { return s == 0 })); terminals != 2*30 {
		t.Errorf("netgen has %d sources and sinks among 900 nodes, want 60", terminals)
	}

	supplies, arcs := contents(generate(t, Instance{Family: ScaleFree, Arcs: 8 * 2000}))
	degree := make([]int, len(supplies))
	for _, a := range arcs {
		degree[a.From]++
	}
	if most := slices.Max(degree); most < 80 {
		t.Errorf("the largest hub has %d arcs out, want ten times the mean of 8", most)
	}

	_, arcs = contents(generate(t, Instance{Family: Grid3, Arcs: 6000}))
	for _, a := range arcs {
		var distance float64
		for _, stride := range []int{1, 10, 100} {
			distance += math.Abs(float64(a.From/stride%10 - a.To/stride%10))
		}
		if distance != 1 {
			t.Fatalf("the lattice joins %d and %d, which are not neighbours", a.From, a.To)
		}
	}
}

func TestBadInstances(t *testing.T) {
	for want, in := range map[string]Instance{
		"Family(99) is not a family": {Family: 99, Arcs: 100},
		"63 arcs":                    {Arcs: 63},
		"2000000000 arcs":            {Arcs: 2e9},
		"custom costs":               {Arcs: 100, Cost: network.KindCustom},
	} {
		if _, err := in.Network(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
}
