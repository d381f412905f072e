package laplacian

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/simd"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

// RoundingShift is the share by which a formed diagonal entry grows, about its rounding error, so that few pivots vanish.
const RoundingShift = 2e-15

// Matrix is a weighted graph Laplacian plus a nonnegative diagonal, the excess. The two are kept apart, because
// their sum would round away the light edges on which a heavy cluster's potential depends.
type Matrix struct {
	pool *sparse.Pool
	// Each edge is listed at both ends, neighbours in the network's order. The rows of a slice are interleaved, so that one
	// vector instruction serves them all: slice s has the slots ptr[s] to ptr[s+1], and its row r every fourth from the r-th.
	// Shorter rows are padded with loops of weight zero.
	ptr, neighbor []int32
	weight        []float64
	degree        []int32
	excess        []float64
	edges         int
	gains         *gains // nil for a true Laplacian
}

const sliceRows = 4

// NewMatrix returns a matrix without nodes, for [Matrix.Read] to fill.
func NewMatrix(pool *sparse.Pool) *Matrix { return &Matrix{pool: pool} }

// Nodes returns the number of rows.
func (l *Matrix) Nodes() int { return len(l.degree) }

// Edges returns the number of pairs of nodes that are joined.
func (l *Matrix) Edges() int { return l.edges }

// HasGains reports that the matrix is no true Laplacian.
func (l *Matrix) HasGains() bool { return l.gains != nil }

// Pattern returns two lists that stay the same as long as the edges do.
func (l *Matrix) Pattern() (degree, neighbor []int32) { return l.degree, l.neighbor }

// slots returns the range in which every sliceRows-th slot is an edge of node i.
func (l *Matrix) slots(i int32) (first, end int32) {
	first = l.ptr[i/sliceRows] + i%sliceRows
	return first, first + sliceRows*l.degree[i]
}

// layOut makes room for the given degrees, with every slot a loop.
func (l *Matrix) layOut() error {
	n, total := l.Nodes(), 0
	l.ptr, l.excess, l.edges = append(l.ptr[:0], 0), vec.Resize(l.excess, n), 0
	for rows := range slices.Chunk(l.degree, sliceRows) {
		total += sliceRows * int(slices.Max(rows))
		if total > sparse.MaxSize-sliceRows {
			return errors.New("precond: the graph has too many edges")
		}
		l.ptr = append(l.ptr, int32(total))
		for _, degree := range rows {
			l.edges += int(degree)
		}
	}
	l.edges /= 2
	l.neighbor, l.weight = vec.Resize(l.neighbor, total), vec.Zeroed(l.weight, total)
	l.eachRow(func(l *Matrix, lo, hi int) {
		for i := lo; i < hi; i++ {
			for slot, _ := l.slots(int32(i)); slot < l.ptr[i/sliceRows+1]; slot += sliceRows {
				l.neighbor[slot] = int32(i)
			}
		}
	})
	return nil
}

func (l *Matrix) eachRow(body func(l *Matrix, lo, hi int)) {
	parallel.Rows(l.pool, l.Nodes(), len(l.neighbor), l, body)
}

type product struct {
	*Matrix
	dst, x []float64
}

// MulVecTo sets dst = L x.
func (l *Matrix) MulVecTo(dst, x []float64) {
	parallel.Rows(l.pool, l.Nodes(), len(l.neighbor), product{l, dst, x[:l.Nodes()]}, product.rows)
}

func (p product) rows(lo, hi int) {
	mid := lo + simd.Span(hi-lo)
	if mid > lo {
		multiplyFast(p.dst[lo:mid], p.x[lo:mid], p.excess[lo:mid], p.ptr[lo/sliceRows:], p.neighbor, p.weight, p.x)
	}
	multiplyPlain(p.dst[mid:hi], p.x[mid:hi], p.excess[mid:hi], p.ptr[mid/sliceRows:], p.neighbor, p.weight, p.x)
}

// Diagonal returns Lᵢᵢ.
func (l *Matrix) Diagonal(i int) float64 {
	sum := l.excess[i]
	for slot, end := l.slots(int32(i)); slot < end; slot += sliceRows {
		sum += l.weight[slot]
	}
	return sum
}

// Ground doubles node i's diagonal entry, as by an edge to the ground, and returns that edge's weight.
func (l *Matrix) Ground(i int32) float64 {
	weight := l.Diagonal(int(i))
	if l.excess[i] += weight; l.gains != nil {
		l.gains.grounded[i] += weight
	}
	return weight
}

// CSR returns L with both triangles, in s's storage if s is an earlier result.
func (l *Matrix) CSR(s *sparse.CSR) (*sparse.CSR, error) {
	if s == nil {
		n := l.Nodes()
		ptr, ind := make([]int32, n+1), make([]int32, 0, 2*l.edges+n)
		for i := range int32(n) {
			slot, end := l.slots(i)
			for ; slot < end && l.neighbor[slot] < i; slot += sliceRows {
				ind = append(ind, l.neighbor[slot])
			}
			for ind = append(ind, i); slot < end; slot += sliceRows {
				ind = append(ind, l.neighbor[slot])
			}
			ptr[i+1] = int32(len(ind))
		}
		var err error
		if s, err = sparse.NewCSR(n, n, ptr, ind, make([]float64, len(ind))); err != nil {
			return nil, err
		}
	}
	parallel.Rows(l.pool, l.Nodes(), len(l.neighbor), copyJob{l, s}, copyJob.rows)
	return s, nil
}

type copyJob struct {
	*Matrix
	s *sparse.CSR
}

func (c copyJob) rows(lo, hi int) {
	for i := lo; i < hi; i++ {
		cols, vals := c.s.Row(i)
		slot, _ := c.slots(int32(i))
		for k, j := range cols {
			if int(j) == i {
				vals[k] = (1 + RoundingShift) * c.Diagonal(i)
				continue
			}
			vals[k] = -c.weight[slot]
			slot += sliceRows
		}
	}
}

// dominanceSlack is the relative error allowed in a diagonal entry that should be the sum of its row's weights.
const dominanceSlack = 1e-13

// Read sets l to s, which must be symmetric and diagonally dominant with no positive entry off the diagonal.
func (l *Matrix) Read(s *sparse.CSR) error {
	n, _ := s.Dims()
	l.degree = vec.Resize(l.degree, n)
	clear(l.degree)
	s.DoNonZero(func(i, j int, _ float64) {
		if i != j {
			l.degree[i]++
		}
	})
	if err := l.layOut(); err != nil {
		return err
	}
	for i := range n {
		var diagonal, sum float64
		slot, _ := l.slots(int32(i))
		cols, vals := s.Row(i)
		for k, j := range cols {
			switch v := vals[k]; {
			case int(j) == i:
				diagonal = v
			case v > 0:
				return fmt.Errorf("precond: row %d, column %d: %v is positive, so the matrix is no Laplacian", i, j, v)
			case math.Abs(s.At(int(j), i)-v) > -dominanceSlack*v:
				return fmt.Errorf("precond: row %d, column %d: %v differs from its mirror image; give both triangles",
					i, j, v)
			case v < 0:
				l.neighbor[slot], l.weight[slot] = j, -v
				slot, sum = slot+sliceRows, sum-v
			}
		}
		excess := diagonal - sum
		if math.Abs(excess) <= dominanceSlack*sum {
			excess = 0
		}
		if excess < 0 {
			return fmt.Errorf("precond: row %d: the diagonal %v is less than the others' sum, %v", i, diagonal, sum)
		}
		l.excess[i] = excess
	}
	return nil
}
