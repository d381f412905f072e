package precond

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/border"
	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

// borderedNormal is A W Aᵀ + δI for a network with a few other rows B:
//
//	⎡ L   C ⎤    C = A_network W Bᵀ
//	⎣ Cᵀ  E ⎦    E = B W Bᵀ + δI
//
// In L the rows of the border are nodes without edges, so no vector is permuted. The preconditioner is L's own beside
// the inverse of E. That differs from the whole by a rank of twice the border's, and costs PCG about so many steps.
type borderedNormal struct {
	*networkNormal
	general generalNormal // for a preconditioner that wants the matrix formed
	rows    []int32

	// entries are B's, column by column.
	entries []borderEntry
	// Node i's entries of C are cross[starts[i]:starts[i+1]], in the rows of the border that which gives.
	starts []int32
	which  []uint8
	cross  []float64

	corner, factor []float64 // E and its Cholesky factor, by rows
	own, sums      []float64 // a vector's part on the border, and each task's part of Cᵀx
}

// borderEntry is an entry of B, with the places in cross to which it adds at the two ends of its arc, or -1.
type borderEntry struct {
	column, row int32
	places      [2]int32
	value       float64
	ends        [2]float64 // the arc's own entries
}

// nodesPerTask divides a product with C.
const nodesPerTask = 4096

// newBorderedNormal returns nil unless the matrix is nearly a network.
func newBorderedNormal(general generalNormal) (*borderedNormal, error) {
	a := general.byRow
	rows, ok := border.Find(a)
	if !ok {
		return nil, nil
	}
	graph, ends, err := networkOf(a, rows)
	if err != nil {
		return nil, err
	}
	product, err := sparse.NewProduct(graph, general.pool)
	if err != nil {
		return nil, err
	}
	s := &borderedNormal{general: general, rows: rows}
	if s.networkNormal, err = newNetworkNormal(product, general.pool); err != nil {
		return nil, err
	}
	s.setEnds(ends)
	s.layOutBorder(graph, ends)
	return s, nil
}

// networkOf returns the graph of a's rows outside the border, and each arc's entries at its tail and its head.
func networkOf(a *sparse.CSR, outside []int32) (*sparse.Incidence, [][2]float64, error) {
	nodes, arcs := a.Dims()
	tail, head := slices.Repeat([]int32{sparse.Ground}, arcs), slices.Repeat([]int32{sparse.Ground}, arcs)
	ends := memory.Make[[2]float64](arcs)
	for i := range int32(nodes) {
		if len(outside) > 0 && outside[0] == i {
			outside = outside[1:]
			continue
		}
		cols, vals := a.Row(int(i))
		for k, j := range cols {
			if tail[j] == sparse.Ground {
				tail[j], ends[j][0] = i, vals[k]
			} else {
				head[j], ends[j][1] = i, vals[k]
			}
		}
	}
	graph, err := sparse.NewIncidence(nodes, tail, head)
	return graph, ends, err
}

func (s *borderedNormal) layOutBorder(graph *sparse.Incidence, ends [][2]float64) {
	k, nodes := len(s.rows), s.nodes()
	if k == 0 {
		return
	}
	// Counting sorts, by column and by node. The rows of the border come in order, so each list is in order too.
	tail, head := graph.Arcs()
	byColumn, last := make([]int32, len(tail)+1), slices.Repeat([]int32{-1}, nodes)
	s.starts = make([]int32, nodes+1)
	each := func(visit func(row, j int32, value float64, isNew [2]bool)) {
		for row, i := range s.rows {
			cols, vals := s.general.byRow.Row(int(i))
			for t, j := range cols {
				var isNew [2]bool
				for end, node := range [2]int32{tail[j], head[j]} {
					if node != sparse.Ground && last[node] != int32(row) {
						last[node], isNew[end] = int32(row), true
					}
				}
				visit(int32(row), j, vals[t], isNew)
			}
		}
		for i := range last {
			last[i] = -1
		}
	}
	each(func(_, j int32, _ float64, isNew [2]bool) {
		byColumn[j+1]++
		for end, node := range [2]int32{tail[j], head[j]} {
			if isNew[end] {
				s.starts[node+1]++
			}
		}
	})
	for _, counts := range [][]int32{byColumn, s.starts} {
		for i := 1; i < len(counts); i++ {
			counts[i] += counts[i-1]
		}
	}
	s.entries = memory.Make[borderEntry](int(byColumn[len(tail)]))
	s.which, s.cross = make([]uint8, s.starts[nodes]), memory.Make[float64](int(s.starts[nodes]))
	next := slices.Clone(s.starts)
	each(func(row, j int32, value float64, isNew [2]bool) {
		entry := borderEntry{j, row, [2]int32{-1, -1}, value, ends[j]}
		for end, node := range [2]int32{tail[j], head[j]} {
			if isNew[end] {
				s.which[next[node]] = uint8(row)
				next[node]++
			}
			if node != sparse.Ground {
				entry.places[end] = next[node] - 1
			}
		}
		s.entries[byColumn[j]] = entry
		byColumn[j]++
	})
	s.corner, s.factor, s.own = make([]float64, k*k), make([]float64, k*k), make([]float64, k)
	s.sums = make([]float64, s.tasks()*s.stride())
}

func (s *borderedNormal) tasks() int { return (s.nodes() + nodesPerTask - 1) / nodesPerTask }

// stride keeps the tasks' sums on cache lines of their own.
func (s *borderedNormal) stride() int { return len(s.rows) + 16 }

func (s *borderedNormal) assemble(w []float64, shift float64) {
	s.general.assemble(w, shift)
	s.networkNormal.assemble(w, shift)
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
	s.factorCorner()
}

// factorCorner is Cholesky's method. A row that depends on earlier ones keeps a small pivot.
func (s *borderedNormal) factorCorner() {
	k, l := len(s.rows), s.factor
	for i := range k {
		for j := range i + 1 {
			v := s.corner[i*k+j] - vec.Dot(nil, l[i*k:][:j], l[j*k:][:j])
			if j < i {
				l[i*k+j] = v / l[j*k+j]
			} else {
				l[i*k+i] = math.Sqrt(max(v, pivotReplacement*s.corner[i*k+i], leastDiagonal))
			}
		}
	}
}

func (s *borderedNormal) diagonal(i int) float64 {
	if row, found := slices.BinarySearch(s.rows, int32(i)); found {
		return s.corner[row*len(s.rows)+row]
	}
	return s.networkNormal.diagonal(i)
}

func (s *borderedNormal) csr(ctx context.Context) (*sparse.CSR, error) { return s.general.csr(ctx) }

type borderProduct struct {
	*borderedNormal
	dst, x []float64
}

// MulVecTo sets dst = S x.
func (s *borderedNormal) MulVecTo(dst, x []float64) {
	s.networkNormal.MulVecTo(dst, x)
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
	var own, sums [math.MaxUint8 + 1]float64
	copy(own[:], p.own)
	lo, hi := task*nodesPerTask, min((task+1)*nodesPerTask, p.nodes())
	for i := lo; i < hi; i++ {
		sum, x, cross := 0.0, p.x[i], p.cross[p.starts[i]:p.starts[i+1]]
		for t, row := range p.which[p.starts[i]:p.starts[i+1]] {
			sum += cross[t] * own[row]
			sums[row] += cross[t] * x
		}
		p.dst[i] += sum
	}
	copy(p.sums[task*p.stride():], sums[:len(p.own)])
}

// borderedSolver is the network's preconditioner beside the inverse of E.
type borderedSolver struct {
	graphSolver
	s *borderedNormal
}

func (b borderedSolver) SolveVecTo(dst, r []float64) {
	b.graphSolver.SolveVecTo(dst, r)
	k, l, v := len(b.s.rows), b.s.factor, b.s.own
	for i, row := range b.s.rows {
		v[i] = (r[row] - vec.Dot(nil, l[i*k:][:i], v[:i])) / l[i*k+i]
	}
	for i := k - 1; i >= 0; i-- {
		v[i] /= l[i*k+i]
		vec.AddScaled(nil, v[:i], v[:i], -v[i], l[i*k:][:i])
		dst[b.s.rows[i]] = v[i]
	}
}
