package traffic

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// On small random graphs, every link of every route without repeated nodes is kept, and each kept link lies on a
// walk to a destination.
func TestPruneKeepsEveryRoute(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 3000 {
		nodes := 3 + rng.IntN(6)
		n := &Network{FirstThruNode: rng.IntN(3), Trips: []Trip{{Origin: 0, Destination: 1, Volume: 1}, {Origin: 0, Destination: 1 + rng.IntN(nodes-1), Volume: 2}}}
		for range nodes + rng.IntN(2*nodes) {
			n.Links = append(n.Links, affine(rng.IntN(nodes), rng.IntN(nodes), 1, 1))
		}
		r := newRoads(n)
		onRoute, reached := make([]bool, len(n.Links)), map[int]bool{}
		walk(n, []int{0}, nil, onRoute, reached)
		p := newPruner(r)
		routed := reached[1] && reached[n.Trips[1].Destination]
		if unrouted := p.prune(t.Context(), &r.origins[0]); routed != (unrouted == nil) {
			t.Fatalf("%+v: unrouted %v", n, unrouted)
		}
		for k, l := range n.Links {
			leadsOn := joined(n, p.usable, l.To, 1) || joined(n, p.usable, l.To, n.Trips[1].Destination)
			useful := l.From != l.To && l.To != 0 && joined(n, p.usable, 0, l.From) && leadsOn
			if onRoute[k] && !p.usable[k] || p.usable[k] && !useful {
				t.Fatalf("%+v: link %d: kept is %v", n, k, p.usable[k])
			}
		}
	}
}

// walk marks the links of every route that continues the given one.
func walk(n *Network, nodes, links []int, onRoute []bool, reached map[int]bool) {
	at := nodes[len(nodes)-1]
	reached[at] = true
	if slices.ContainsFunc(n.Trips, func(t Trip) bool { return t.Destination == at }) {
		for _, k := range links {
			onRoute[k] = true
		}
	}
	for k, l := range n.Links {
		if l.From == at && !slices.Contains(nodes, l.To) && (at == 0 || at >= n.FirstThruNode) {
			walk(n, append(nodes, l.To), append(links, k), onRoute, reached)
		}
	}
}

func joined(n *Network, usable []bool, from, to int) bool {
	seen := map[int]bool{from: true}
	for range n.Links {
		for k, l := range n.Links {
			seen[l.To] = seen[l.To] || usable[k] && seen[l.From]
		}
	}
	return seen[to]
}

// choices returns the number of links in the first origin's block.
func choices(t *testing.T, n *Network) int {
	r := newRoads(n)
	return len(newBlockBuilder(r).build(t.Context(), &r.origins[0]).links)
}

// A node dominates another just if the roots cannot reach the other without it.
func TestDominators(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	for range 2000 {
		n, nodes := &Network{}, 2+rng.IntN(20)
		for range nodes + rng.IntN(2*nodes) {
			n.Links = append(n.Links, affine(rng.IntN(nodes), rng.IntN(nodes), 1, 1))
		}
		r := newRoads(n)
		count, usable := int32(len(r.number)), make([]bool, len(n.Links))
		for k := range usable {
			usable[k] = rng.IntN(9) > 0
		}
		roots := []demand{{node: rng.Int32N(count)}, {node: rng.Int32N(count)}}[rng.IntN(2):]
		tree := newDominators(len(r.number))
		tree.find(direction{r.out, r.in, r.tail, r.head}, usable, roots)
		all := reachedWithout(r, usable, roots, -1)
		for a := range count {
			without := reachedWithout(r, usable, roots, a)
			for b := range count {
				if tree.reached(b) != all[b] || all[a] && all[b] && tree.dominates(a, b) == without[b] {
					t.Fatalf("%+v, usable %v, roots %v: wrong about nodes %d and %d", n, usable, roots, a, b)
				}
			}
		}
	}
}

func reachedWithout(r *roads, usable []bool, roots []demand, barred int32) []bool {
	seen := make([]bool, len(r.number))
	var reach func(node int32)
	reach = func(node int32) {
		if node == barred || seen[node] {
			return
		}
		seen[node] = true
		for _, k := range r.out.at(node) {
			if usable[k] {
				reach(r.head[k])
			}
		}
	}
	for _, root := range roots {
		reach(root.node)
	}
	return seen
}

// Methods that iterate to the dominators need a pass for each node of a two-way ring.
func TestLongRingRoad(t *testing.T) {
	const nodes = 100_000
	n := &Network{Trips: []Trip{{Origin: 0, Destination: nodes / 2, Volume: 1}}}
	for i := range nodes {
		n.Links = append(n.Links, affine(i, (i+1)%nodes, 1, 1), affine((i+1)%nodes, i, 1, 1))
	}
	if cols := choices(t, n); cols != nodes {
		t.Errorf("%d variables, want the %d that lead away from the origin", cols, nodes)
	}
}

func TestDeadEndsLeaveNoVariables(t *testing.T) {
	n := braess()
	for _, ends := range [][2]int{{0, 1}, {2, 5}, {3, 6}, {6, 7}, {7, 8}, {8, 6}} { // two zones, and a lane to a ring
		n.Links = append(n.Links, affine(ends[0], ends[1], 1, 1), affine(ends[1], ends[0], 1, 1))
	}
	n.Trips = []Trip{{Origin: 0, Destination: 5, Volume: 6}}
	if cols := choices(t, n); cols != 5 {
		t.Errorf("%d variables, want 5", cols)
	}
}
