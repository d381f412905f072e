package traffic

import (
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// withoutCircles returns x less any flow round cycles of links that take no time. Such flow costs nothing, so an
// interior point has plenty, yet no traveller makes it. Those links are the variables that have upper bounds.
func withoutCircles(p *tr.Problem, x []float64) []float64 {
	if p.Upper == nil {
		return x
	}
	tail, head := p.A.(*sparse.Incidence).Arcs()
	c := circles{x: slices.Clone(x), head: head, leaving: map[int32][]int{}, depth: map[int32]int{}}
	for j, bound := range p.Upper {
		if vec.Finite(bound) {
			c.leaving[tail[j]] = append(c.leaving[tail[j]], j)
		}
	}
	for j, bound := range p.Upper {
		if vec.Finite(bound) {
			c.cancelFrom(tail[j])
		}
	}
	return c.x
}

// circles is a depth-first search along the variables that have flow.
type circles struct {
	x       []float64
	head    []int32
	leaving map[int32][]int // the variables out of each node that may yet lie on a cycle
	path    []int
	depth   map[int32]int // for each node on the path, the number of variables before it
}

func (c *circles) cancelFrom(root int32) {
	c.depth[root] = 0
	for node := root; ; {
		if len(c.leaving[node]) == 0 {
			delete(c.depth, node)
			if node == root {
				return
			}
			c.path, node = c.path[:len(c.path)-1], root
			if len(c.path) > 0 {
				node = c.head[c.path[len(c.path)-1]]
			}
			continue
		}
		j := c.leaving[node][0]
		if !(c.x[j] > 0) || len(c.leaving[c.head[j]]) == 0 {
			c.leaving[node] = c.leaving[node][1:]
			continue
		}
		c.path, node = append(c.path, j), c.head[j]
		if start, onPath := c.depth[node]; onPath {
			c.cancel(start)
		}
		c.depth[node] = len(c.path)
	}
}

// cancel empties a variable of the cycle that ends the path, and backs out of the cycle.
func (c *circles) cancel(start int) {
	cycle := c.path[start:]
	least := c.x[cycle[0]]
	for _, j := range cycle {
		least = min(least, c.x[j])
	}
	for _, j := range cycle {
		c.x[j] -= least
		delete(c.depth, c.head[j])
	}
	c.path = c.path[:start]
}
