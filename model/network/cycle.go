package network

import (
	"fmt"
	"slices"
	"strings"
)

// Cycle is a closed walk round which any amount can be sent, to the objective's gain.
// For a maximum flow it may instead be a path from the source to the sink.
type Cycle struct {
	// Arcs[k] joins Nodes[k] to Nodes[k+1]. The last node is the first again, except on a path.
	// An arc that points the other way is one that has no lower bound.
	Nodes, Arcs []int
	// Cost is the sum of the linear costs of sending one unit.
	Cost float64
}

// explainRay returns the cycle that a ray marks, if it is one, and a sentence on it.
func (n *Network) explainRay(ray []float64, otherwise string) (*Cycle, string) {
	if !n.hasGains() {
		if c := n.findCycle(ray); c != nil {
			return c, n.describeCycle(c)
		}
	}
	arcs := notable(n.visible(ray))
	if len(arcs) == 0 || n.Extensions() == nil {
		return nil, otherwise
	}
	var names []string
	for _, j := range arcs[:min(len(arcs), maxListed)] {
		from, to := n.endsAlong(j, ray[j])
		names = append(names, n.NodeName(from)+" → "+n.NodeName(to))
	}
	list := strings.Join(names, ", ")
	if len(arcs) > maxListed {
		list += fmt.Sprintf(" and %d more", len(arcs)-maxListed)
	}
	return nil, fmt.Sprintf("the objective improves for ever as more is sent along %s, and nothing limits that", list)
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
		if j == n.arcCount() { // so that the return arc comes last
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
		if j < n.arcCount() {
			c.Nodes, c.Arcs = append(c.Nodes, node), append(c.Arcs, j)
			c.Cost += n.arcs.cost[j] * ray[j] / max(ray[j], -ray[j])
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
		return int(n.arcs.head[arc]), int(n.arcs.tail[arc])
	}
	return int(n.arcs.tail[arc]), int(n.arcs.head[arc])
}

func (n *Network) describeCycle(c *Cycle) string {
	walk := n.listNodes(c.Nodes, " → ")
	switch {
	case c.Nodes[0] != c.Nodes[len(c.Nodes)-1]:
		return fmt.Sprintf("the path %s leads from the source to the sink, and no capacity limits it", walk)
	case slices.ContainsFunc(c.Arcs, func(j int) bool { return n.arcs.curve(j).Weight < 0 }):
		return fmt.Sprintf("the cycle %s has a concave cost, and no capacity limits it", walk)
	}
	return fmt.Sprintf("the cycle %s costs %.12g for each unit sent round it, and no capacity limits it", walk, c.Cost)
}
