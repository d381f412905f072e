package sparse

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/null"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/sample"
	"github.com/dikin-go/dikin/internal/simd"
)

// Product multiplies by a matrix and by its transpose, on a pool's threads and without allocating.
// It must come from [NewProduct].
type Product struct {
	pool   *Pool
	matrix mat.Matrix

	byRow, byColumn *CSR

	graph *Incidence
	// Node i's arcs are arcs[starts[2i]:starts[2i+1]] outward and arcs[starts[2i+1]:starts[2i+2]] inward.
	starts, arcs []int32
	// ungrounded is the number of arcs before the first that touches Ground.
	ungrounded int
	// sweep is nil if A x goes node by node.
	sweep *arcSweep
}

// NewProduct prepares products with m. It keeps a [*CSR] or an [*Incidence], which must then stay unchanged,
// and copies any other matrix with [FromMatrix].
func NewProduct(m mat.Matrix, pool *Pool) (*Product, error) {
	if null.Is(m) {
		return nil, errNil
	}
	p := &Product{pool: pool, matrix: m}
	switch m := m.(type) {
	case *Incidence:
		p.graph = m
		p.listArcs()
		p.survey()
	case *CSR:
		p.byRow, p.byColumn = m, m.Transpose()
	default:
		a, err := FromMatrix(m)
		if err != nil {
			return nil, err
		}
		return NewProduct(a, pool)
	}
	return p, nil
}

// listArcs gives each thread a range of the lists. Each reads all the arcs, which costs little beside its cache misses.
func (p *Product) listArcs() {
	const threadedArcs, mostRanges = 1 << 18, 8
	g, lists := p.graph, 2*p.graph.nodes
	p.starts = memory.Make[int32](lists + 1)
	job := listing{p, nil, 1}
	if len(g.tail) >= threadedArcs {
		job.ranges = min(p.pool.Threads(), mostRanges)
	}
	parallel.Tasks(p.pool, job.ranges, job, func(l listing, task, _ int) {
		l.eachEnd(task, func(list, _ int) { l.starts[list+1]++ })
	})
	for list := range lists {
		p.starts[list+1] += p.starts[list]
	}
	p.arcs, job.next = memory.Make[int32](int(p.starts[lists])), memory.Clone(p.starts)
	parallel.Tasks(p.pool, job.ranges, job, func(l listing, task, _ int) {
		l.eachEnd(task, func(list, arc int) {
			l.arcs[l.next[list]] = int32(arc)
			l.next[list]++
		})
	})
}

type listing struct {
	*Product
	next   []int32
	ranges int
}

func (l listing) eachEnd(task int, visit func(list, arc int)) {
	length := uint32(l.graph.nodes/l.ranges + 1)
	first, head := int32(length)*int32(task), l.graph.head
	for j, t := range l.graph.tail {
		h := head[j]
		if t != h && uint32(t-first) < length {
			visit(2*int(t), j)
		}
		if t != h && uint32(h-first) < length {
			visit(2*int(h)+1, j)
		}
	}
}

// survey sets ungrounded and sweep.
func (p *Product) survey() {
	tail, head := p.graph.Arcs()
	for p.ungrounded < len(tail) && min(tail[p.ungrounded], head[p.ungrounded]) != Ground {
		p.ungrounded++
	}
	if len(tail) >= leastSweptArcs && !p.isLikeLattice() {
		p.sweep = newArcSweep(p.graph)
	}
}

// isLikeLattice reports that most nodes have a few arcs, as many as the next node, and close to that one's. The
// processor can then foresee all that it needs to sum them.
func (p *Product) isLikeLattice() bool {
	const samples, few, near = 64, 32, 64
	alike := 0
	for node := range sample.Of(p.graph.nodes-1, samples) {
		s := p.starts[2*node:]
		own, next := p.arcs[s[0]:s[2]], p.arcs[s[2]:s[4]]
		if len(own) <= few && slices.EqualFunc(own, next, func(a, b int32) bool { return max(a-b, b-a) <= near }) {
			alike++
		}
	}
	return alike > samples*3/4
}

// Dims returns the size of the matrix.
func (p *Product) Dims() (rows, cols int) { return p.matrix.Dims() }

// Matrix returns the matrix, a [*CSR] or an [*Incidence].
func (p *Product) Matrix() mat.Matrix { return p.matrix }

// Columns returns the transpose of a [*CSR], or nil for an [*Incidence]. It is the product's own storage, which must not
// be changed.
func (p *Product) Columns() *CSR { return p.byColumn }

// Incident returns the arcs out of and into a node, without loops. The slices are the product's own storage, which
// must not be changed. It panics unless the matrix is an [*Incidence] with that node.
func (p *Product) Incident(node int) (out, in []int32) {
	if p.graph == nil {
		panic("sparse: Incident needs the product of an Incidence")
	}
	if uint(node) >= uint(p.graph.nodes) {
		panic(mat.ErrIndexOutOfRange)
	}
	return p.arcs[p.starts[2*node]:p.starts[2*node+1]], p.arcs[p.starts[2*node+1]:p.starts[2*node+2]]
}

// MulVecTo sets dst = A x.
func (p *Product) MulVecTo(dst, x []float64) {
	rows, cols := p.Dims()
	checkLengths(dst, rows, x, cols)
	if p.sweep != nil {
		p.sweep.netOutflows(p.pool, dst, x)
		return
	}
	if p.graph != nil {
		parallel.Rows(p.pool, rows, len(p.arcs), graphProduct{p, dst, x}, graphProduct.netOutflows)
		return
	}
	parallel.Rows(p.pool, rows, p.byRow.NNZ(), csrProduct{p.byRow, dst, x}, csrProduct.rows)
}

// MulTransVecTo sets dst = Aᵀ y.
func (p *Product) MulTransVecTo(dst, y []float64) {
	rows, cols := p.Dims()
	checkLengths(dst, cols, y, rows)
	if p.graph != nil {
		parallel.For(p.pool, cols, graphProduct{p, dst, y}, graphProduct.differences)
		return
	}
	parallel.Rows(p.pool, cols, p.byRow.NNZ(), csrProduct{p.byColumn, dst, y}, csrProduct.rows)
}

type csrProduct struct {
	a      *CSR
	dst, x []float64
}

func (p csrProduct) rows(lo, hi int) {
	if lo == hi {
		return
	}
	dst, ends, x, ind := p.dst[lo:hi], p.a.ptr[lo+1:hi+1], p.x, p.a.ind
	val, k := p.a.val[:len(ind)], int(p.a.ptr[lo])
	for i, end := range ends[:len(dst)] {
		var sum float64
		for ; k < int(end); k++ {
			sum += val[k] * x[ind[k]]
		}
		dst[i] = sum
	}
}

type graphProduct struct {
	*Product
	dst, x []float64
}

func (p graphProduct) netOutflows(lo, hi int) {
	if simd.Enabled() {
		netOutflowsFast(p.dst[lo:hi], p.starts[2*lo:], p.arcs, p.x)
	} else {
		netOutflowsPlain(p.dst[lo:hi], p.starts[2*lo:], p.arcs, p.x)
	}
}

func (p graphProduct) differences(lo, hi int) {
	tail, head := p.graph.Arcs()
	mid := lo + simd.Span(max(0, min(hi, p.ungrounded)-lo))
	if mid > lo {
		differencesFast(p.dst[lo:mid], tail[lo:mid], head[lo:mid], p.x)
	}
	differencesPlain(p.dst[mid:hi], tail[mid:hi], head[mid:hi], p.x)
}
