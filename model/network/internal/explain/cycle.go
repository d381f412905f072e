package explain

import (
	"fmt"
	"slices"
)

// Cycle has the fields of network.Cycle.
type Cycle struct {
	Nodes, Arcs []int
	Cost        float64
}

// Unbounded returns the cycle that a ray marks, if it is one, and a sentence on it, which may be empty.
func (n *Network) Unbounded(ray []float64) (*Cycle, string) {
	if !n.Gains {
		if c := n.findCycle(ray); c != nil {
			return c, n.describeCycle(c)
		}
	}
	arcs := support(ray[:n.Arcs])
	if len(arcs) == 0 || !n.Gains && !n.hasRanges() && len(n.Limits) == 0 {
		return nil, ""
	}
	along := list(arcs, ", ", func(j int) string {
		from, to := n.endsAlong(j, ray[j])
		return n.NodeName(from) + " → " + n.NodeName(to)
	})
	return nil, fmt.Sprintf("the objective improves for ever as more is sent along %s, and nothing limits that", along)
}

// findCycle returns the cycle that a ray marks, or nil if its arcs are not one cycle.
func (n *Network) findCycle(ray []float64) *Cycle {
	leaving := map[int]int{} // the marked arc by which the walk leaves each node
	start := -1
	for j, d := range ray {
		if d == 0 {
			continue
		}
		from, to := n.endsAlong(j, d)
		if _, branches := leaving[from]; branches {
			return nil
		}
		leaving[from] = j
		if start < 0 {
			start = from
		}
		if j == n.Arcs { // so that the return arc comes last
			start = to
		}
	}
	c := &Cycle{Nodes: []int{start}}
	for node := start; len(leaving) > 0; {
		j, ok := leaving[node]
		if !ok {
			return nil
		}
		delete(leaving, node)
		_, node = n.endsAlong(j, ray[j])
		if len(leaving) == 0 && node != start {
			return nil
		}
		if j < n.Arcs {
			c.Nodes, c.Arcs = append(c.Nodes, node), append(c.Arcs, j)
			c.Cost += n.Problem.Linear[j] * ray[j] / max(ray[j], -ray[j])
		}
	}
	if len(c.Arcs) == 0 {
		return nil
	}
	return c
}

// endsAlong returns an arc's ends, swapped if the direction is negative.
func (n *Network) endsAlong(arc int, direction float64) (from, to int) {
	if direction < 0 {
		return int(n.Head[arc]), int(n.Tail[arc])
	}
	return int(n.Tail[arc]), int(n.Head[arc])
}

func (n *Network) describeCycle(c *Cycle) string {
	walk := n.listNodes(c.Nodes, " → ")
	switch {
	case c.Nodes[0] != c.Nodes[len(c.Nodes)-1]:
		return fmt.Sprintf("the path %s leads from the source to the sink, and no capacity limits it", walk)
	case n.Weight != nil && slices.ContainsFunc(c.Arcs, func(j int) bool { return n.Weight[j] < 0 }):
		return fmt.Sprintf("the cycle %s has a concave cost, and no capacity limits it", walk)
	}
	return fmt.Sprintf("the cycle %s costs %.12g for each unit sent round it, and no capacity limits it", walk, c.Cost)
}
