package laplacian

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
)

const (
	// An edge is strong if its weight is this share of the geometric mean of its ends' diagonal entries.
	strongShare = 0.3
	// leastPivot, as a share of the diagonal, covers what cancellation leaves of a tree that is nearly cut off.
	leastPivot = 1e-13
	// The trees rooted in one run of so many nodes are one task.
	nodesPerBatch = 8192

	noParent = -1
)

// forest is a Laplacian's diagonal with the strong edges that are the heaviest at one of their ends. Those edges form
// small trees, which are solved exactly. They are what makes Jacobi slow on an expander, and they cost little more.
type forest struct {
	graph                    *Matrix
	diagonal, pivot, inverse []float64
	heaviest                 []float64
	parent, children, root   []int32 // root becomes each tree node's place in branches

	order    []int32
	branches []branch // batch by batch, children first
	batches  []int32  // where each starts, and the last ends
}

// branch is a node of a tree. A root is its own parent, with no share.
type branch struct {
	node, parent          int32
	share, inverse, value float64
}

// NewForest returns the diagonal with the edges that dominate it.
func NewForest(graph *Matrix) Preconditioner {
	n := graph.Nodes()
	f := &forest{graph: graph, batches: make([]int32, n/nodesPerBatch+2)}
	for _, v := range []*[]float64{&f.diagonal, &f.pivot, &f.inverse, &f.heaviest} {
		*v = vec.Resize(*v, n)
	}
	for _, v := range []*[]int32{&f.parent, &f.children, &f.root} {
		*v = vec.Resize(*v, n)
	}
	if graph.gains != nil {
		return newConstantCorrection(f, graph)
	}
	return f
}

func (f *forest) Update(ctx context.Context) error {
	l := f.graph
	parallel.Rows(l.pool, l.Nodes(), len(l.neighbor), f, (*forest).findHeaviest)
	parallel.For(l.pool, l.Nodes(), f, (*forest).keepStrong)
	f.parent, f.root = f.root, f.parent
	f.eliminate()
	f.pack()
	return ctx.Err()
}

// findHeaviest takes the first among equal edges, so that following parents leads to no cycle longer than two.
func (f *forest) findHeaviest(lo, hi int) {
	l := f.graph
	for i := lo; i < hi; i++ {
		first, end := l.slots(int32(i))
		sum, at, most := l.excess[i], first, uint64(0)
		for slot := first; slot < end; slot += sliceRows {
			sum += l.weight[slot]
			// Sizes order as their bits do, and integers need no branch.
			if size := math.Float64bits(l.weight[slot]) << 1; size > most {
				at, most = slot, size
			}
		}
		heaviest, parent := 0.0, int32(noParent)
		if most > 0 {
			heaviest, parent = l.weight[at], l.neighbor[at]
		}
		f.diagonal[i], f.pivot[i], f.inverse[i] = sum, sum, Reciprocal(sum)
		f.heaviest[i], f.parent[i], f.children[i] = heaviest, parent, 0
	}
}

// keepStrong writes the parents that stay into root. Of two nodes that chose each other, the first is a root.
func (f *forest) keepStrong(lo, hi int) {
	for i := lo; i < hi; i++ {
		p, w := f.parent[i], f.heaviest[i]
		f.root[i] = noParent
		if p == noParent || int(f.parent[p]) == i && i < int(p) {
			continue
		}
		if w*f.inverse[i]*(w*f.inverse[p]) >= strongShare*strongShare {
			f.root[i] = p
		}
	}
}

// eliminate strips the trees leaf by leaf, and lists their nodes in that order.
func (f *forest) eliminate() {
	for _, p := range f.parent {
		if p != noParent {
			f.children[p]++
		}
	}
	f.order = f.order[:0]
	for i, p := range f.parent {
		if p != noParent && f.children[i] == 0 {
			f.order = append(f.order, int32(i))
		}
	}
	for k := 0; k < len(f.order); k++ {
		i := f.order[k]
		f.pivot[i] = max(f.pivot[i], leastPivot*f.diagonal[i])
		if p := f.parent[i]; p != noParent {
			f.pivot[p] -= f.heaviest[i] * (f.heaviest[i] / f.pivot[i])
			f.children[p]--
			if f.children[p] == 0 {
				f.order = append(f.order, p)
			}
		}
	}
}

// pack copies the trees into branches.
func (f *forest) pack() {
	clear(f.batches)
	for k := len(f.order) - 1; k >= 0; k-- {
		i := f.order[k]
		f.root[i] = i
		if f.parent[i] != noParent {
			f.root[i] = f.root[f.parent[i]]
		}
		f.batches[f.root[i]/nodesPerBatch]++
	}
	for g := 1; g < len(f.batches); g++ {
		f.batches[g] += f.batches[g-1]
	}
	if cap(f.branches) < len(f.order) {
		f.branches = vec.Resize(f.branches, min(2*len(f.order), len(f.parent)))
	}
	f.branches = f.branches[:len(f.order)]
	for k := len(f.order) - 1; k >= 0; k-- {
		i := f.order[k]
		next := &f.batches[f.root[i]/nodesPerBatch]
		*next--
		b := branch{node: i, parent: *next, inverse: 1 / f.pivot[i]}
		if p := f.parent[i]; p != noParent {
			b.parent, b.share = f.root[p], f.heaviest[i]*b.inverse
		}
		f.branches[*next], f.root[i] = b, *next
	}
}

type forestSolve struct {
	*forest
	dst, r []float64
}

// SolveVecTo applies the inverse.
func (f *forest) SolveVecTo(dst, r []float64) {
	vec.Mul(f.graph.pool, dst, f.inverse, r)
	parallel.Tasks(f.graph.pool, len(f.batches)-1, forestSolve{f, dst, r}, forestSolve.solveBatch)
}

func (s forestSolve) solveBatch(task, _ int) {
	all, batch := s.branches, s.branches[s.batches[task]:s.batches[task+1]]
	for k := range batch {
		batch[k].value = s.r[batch[k].node]
	}
	for k := range batch {
		b := &batch[k]
		all[b.parent].value += b.share * b.value
	}
	for k := len(batch) - 1; k >= 0; k-- {
		b := &batch[k]
		b.value = b.value*b.inverse + b.share*all[b.parent].value
		s.dst[b.node] = b.value
	}
}
