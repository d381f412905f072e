package starmesh

import (
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/sparse"
)

// core is the Laplacian of the nodes that stay, which are numbered in their old order.
type core struct {
	staying []int32
	matrix  *sparse.CSR
	terms   []term
}

// term says that an edge belongs to an entry of the matrix, and to the diagonal entries of its two ends.
type term struct {
	edge, entry int32
	diagonals   [2]int32
}

func (c *core) collect(g *graph) (err error) {
	number := memory.Make[int32](len(g.degree))
	for v, degree := range g.degree {
		if degree != gone {
			number[v], c.staying = int32(len(c.staying)), append(c.staying, int32(v))
		}
	}
	n := len(c.staying)
	starts, keys := edgesByRow(g.edges, number, n)
	ptr, ind := make([]int32, n+1), memory.Make[int32](n + len(keys))[:0]
	c.terms = memory.Make[term](len(keys))[:0]
	for i := range int32(n) {
		ind = append(ind, i)
		row := keys[starts[i]:starts[i+1]]
		slices.Sort(row)
		for _, key := range row {
			j := int32(key >> 32)
			if j != ind[len(ind)-1] {
				ind = append(ind, j)
			}
			c.terms = append(c.terms, term{int32(key), int32(len(ind) - 1), [2]int32{i, j}})
		}
		ptr[i+1] = int32(len(ind))
	}
	for k := range c.terms {
		ends := &c.terms[k].diagonals
		ends[0], ends[1] = ptr[ends[0]], ptr[ends[1]]
	}
	c.matrix, err = sparse.NewCSR(n, n, ptr, ind, memory.Make[float64](len(ind)))
	return err
}

// edgesByRow lists the edges under the lesser of their ends' numbers. Each key has the greater, and then the edge.
func edgesByRow(edges []Edge, number []int32, rows int) (starts []int32, keys []int64) {
	starts = make([]int32, rows+2)
	for _, e := range edges {
		if e != unused {
			starts[number[min(e[0], e[1])]+2]++
		}
	}
	for i := range rows {
		starts[i+2] += starts[i+1]
	}
	keys = memory.Make[int64](int(starts[rows+1]))
	for k, e := range edges {
		if e != unused {
			u, v := number[e[0]], number[e[1]]
			next := &starts[min(u, v)+1]
			keys[*next] = int64(max(u, v))<<32 | int64(k)
			*next++
		}
	}
	return starts, keys
}

func (c *core) assemble(weights, excess []float64, shift float64) {
	ptr, _, values := c.matrix.Raw()
	clear(values)
	for _, t := range c.terms {
		w := weights[t.edge]
		values[t.entry] -= w
		values[t.diagonals[0]] += w
		values[t.diagonals[1]] += w
	}
	for i, v := range c.staying {
		values[ptr[i]] = (1+shift)*values[ptr[i]] + excess[v]
	}
}
