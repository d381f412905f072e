package normal

import (
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond/internal/laplacian"
	"github.com/dikin-go/dikin/sparse"
)

// bordered is A W Aᵀ + δI for a network with a few other rows B:
//
//	⎡ L   C ⎤    C = A_network W Bᵀ
//	⎣ Cᵀ  E ⎦    E = B W Bᵀ + δI
//
// In L the rows of the border are nodes without edges, so no vector is permuted.
type bordered struct {
	*general // all of S, for a preconditioner that wants it formed
	graph    *laplacian.Network
	rows     []int32
	// floating has a node of each part of the network whose rows are dependent.
	floating []int32
	ties     []float64 // of each to the ground

	// unassembled multiplies by Aᵀ, W and A in turn. That is slower, but stays definite where the blocks' products cancel.
	unassembled bool

	// entries are B's, column by column.
	entries []borderEntry
	// cross is the storage of C's columns, one for each row of the border.
	cross   []float64
	columns []crossColumn

	corner    []float64 // E, by rows
	own, sums []float64 // a vector's part on the border, and each task's part of Cᵀx
}

// crossColumn is a column of C. It lists its nodes in order, unless it is stored in full.
type crossColumn struct {
	nodes  []int32
	values []float64
	full   bool
}

// A column of C is stored in full if more than one node in so many has an entry.
const fullColumn = 5

// borderEntry is an entry of B, with the places in cross to which it adds at the two ends of its arc, or -1.
type borderEntry struct {
	column, row int32
	places      [2]int32
	value       float64
	ends        [2]float64 // the arc's own entries
}

// negligibleShift is the share of the network's largest diagonal entry below which δ cannot contain rounding errors.
const negligibleShift = 1e-9

// nodesPerTask divides a product with C.
const nodesPerTask = 4096

func newBordered(whole *general, rows []int32) (Matrix, error) {
	arcs, err := laplacian.ArcsOf(whole.byRow, rows)
	if err != nil {
		return nil, err
	}
	s := &bordered{general: whole, rows: rows}
	if s.graph, err = laplacian.NewGeneralized(arcs, whole.pool); err != nil {
		return nil, err
	}
	s.layOutBorder(arcs)
	if len(rows) > 0 || s.graph.HasGains() {
		s.floating = arcs.FloatingRoots()
	}
	return s, nil
}

func (s *bordered) Network() (*laplacian.Network, int) { return s.graph, len(s.rows) }

// stabilize turns to the unassembled product, and reports false if that is in use already.
func (s *bordered) stabilize() bool {
	changed := !s.unassembled
	s.unassembled = true
	return changed
}

func (s *bordered) reset() { s.unassembled = false }

func (s *bordered) layOutBorder(arcs laplacian.Arcs) {
	k := len(s.rows)
	if k == 0 {
		return
	}
	tail, head := arcs.Graph.Arcs()
	next := s.entryStarts(len(tail))
	s.entries, s.columns = memory.Make[borderEntry](int(next[len(tail)])), make([]crossColumn, k)
	places, starts := make([]int32, s.Size()), make([]int32, k+1)
	for row, i := range s.rows {
		cols, vals := s.byRow.Row(int(i))
		starts[row+1] = s.columns[row].layOut(places, starts[row], cols, tail, head)
		for t, j := range cols {
			entry := borderEntry{j, int32(row), [2]int32{-1, -1}, vals[t], arcs.Entries[j]}
			for end, node := range [2]int32{tail[j], head[j]} {
				if node != sparse.Ground {
					entry.places[end] = places[node]
				}
			}
			s.entries[next[j]] = entry
			next[j]++
		}
	}
	s.cross = memory.Make[float64](int(starts[k]))
	for row := range s.columns {
		s.columns[row].values = s.cross[starts[row]:starts[row+1]]
	}
	s.corner, s.own, s.sums = make([]float64, k*k), make([]float64, k), make([]float64, s.tasks()*s.stride())
}

// entryStarts returns where each arc's entries of B begin.
func (s *bordered) entryStarts(arcs int) []int32 {
	starts := make([]int32, arcs+1)
	for _, i := range s.rows {
		cols, _ := s.byRow.Row(int(i))
		for _, j := range cols {
			starts[j+1]++
		}
	}
	for j := range arcs {
		starts[j+1] += starts[j]
	}
	return starts
}

// layOut gives places, from the first on, to the ends of the given arcs. It returns the next free one.
func (c *crossColumn) layOut(places []int32, first int32, arcs, tail, head []int32) int32 {
	clear(places)
	count := 0
	for _, j := range arcs {
		for _, node := range [2]int32{tail[j], head[j]} {
			if node != sparse.Ground && places[node] == 0 {
				places[node] = 1
				count++
			}
		}
	}
	c.full = fullColumn*count > len(places)
	for node, touched := range places {
		if !c.full && touched == 0 {
			continue
		}
		if places[node], first = first, first+1; !c.full {
			c.nodes = append(c.nodes, int32(node))
		}
	}
	return first
}

func (s *bordered) tasks() int { return (s.Size() + nodesPerTask - 1) / nodesPerTask }

func (s *bordered) nodesOf(task int) (lo, hi int) {
	return task * nodesPerTask, min((task+1)*nodesPerTask, s.Size())
}

// stride keeps the tasks' sums on cache lines of their own.
func (s *bordered) stride() int { return len(s.rows) + 16 }

func (s *bordered) Assemble(w []float64, shift float64) {
	s.general.Assemble(w, shift)
	s.graph.Assemble(w, shift)
	s.groundFloating(shift)
	k := len(s.rows)
	clear(s.cross)
	clear(s.corner)
	for first, t := 0, 0; t < len(s.entries); t++ {
		e := &s.entries[t]
		if e.column != s.entries[first].column {
			first = t
		}
		weighted := w[e.column] * e.value
		for end, place := range e.places {
			if place >= 0 {
				s.cross[place] += weighted * e.ends[end]
			}
		}
		for u := first; u <= t; u++ {
			s.corner[int(e.row)*k+int(s.entries[u].row)] += weighted * s.entries[u].value
		}
	}
	for row := range k {
		s.corner[row*k+row] += shift
		for other := range row {
			s.corner[other*k+row] = s.corner[row*k+other]
		}
	}
}

// groundFloating joins each floating part's root to the ground. That changes no d, if the rows are consistent. Otherwise PCG
// would chase its own rounding errors over δ, by a shift of the part's potentials that rounds their differences away.
// A δ that is not negligible keeps that shift small by itself, and a tie would then change d.
func (s *bordered) groundFloating(shift float64) {
	s.ties = s.ties[:0]
	if len(s.floating) == 0 || !s.isNegligible(shift) {
		return
	}
	for _, root := range s.floating {
		s.ties = append(s.ties, s.graph.Ground(root))
	}
}

func (s *bordered) isNegligible(shift float64) bool {
	for i := range s.Size() {
		if shift <= negligibleShift*s.graph.Diagonal(i) {
			return true
		}
	}
	return false
}

func (s *bordered) Diagonal(i int) float64 {
	if row, found := slices.BinarySearch(s.rows, int32(i)); found {
		return s.corner[row*len(s.rows)+row]
	}
	return s.graph.Diagonal(i)
}

type borderProduct struct {
	*bordered
	dst, x []float64
}

// MulVecTo sets dst = S x.
func (s *bordered) MulVecTo(dst, x []float64) {
	if s.unassembled {
		s.general.MulVecTo(dst, x)
		for k, tie := range s.ties {
			dst[s.floating[k]] += tie * x[s.floating[k]]
		}
		return
	}
	s.graph.MulVecTo(dst, x)
	k := len(s.rows)
	if k == 0 {
		return
	}
	for row, i := range s.rows {
		s.own[row] = x[i]
	}
	parallel.Tasks(s.pool, s.tasks(), borderProduct{s, dst, x}, borderProduct.run)
	for row, i := range s.rows {
		dst[i] = vec.Dot(nil, s.corner[row*k:][:k], s.own)
		for task := range s.tasks() {
			dst[i] += s.sums[task*s.stride()+row]
		}
	}
}

func (p borderProduct) run(task, _ int) {
	lo, hi := p.nodesOf(task)
	for row := range p.columns {
		c, sum := &p.columns[row], 0.0
		if c.full {
			sum = vec.Dot(nil, c.values[lo:hi], p.x[lo:hi])
			vec.AddScaled(nil, p.dst[lo:hi], p.dst[lo:hi], p.own[row], c.values[lo:hi])
		}
		first, _ := slices.BinarySearch(c.nodes, int32(lo))
		for k := first; k < len(c.nodes) && int(c.nodes[k]) < hi; k++ {
			sum += c.values[k] * p.x[c.nodes[k]]
			p.dst[c.nodes[k]] += c.values[k] * p.own[row]
		}
		p.sums[task*p.stride()+row] = sum
	}
}

// negatedTo sets dst to minus the column.
func (c *crossColumn) negatedTo(dst []float64) {
	if clear(dst); c.full {
		vec.Scale(nil, dst, -1, c.values)
	}
	for k, node := range c.nodes {
		dst[node] = -c.values[k]
	}
}
