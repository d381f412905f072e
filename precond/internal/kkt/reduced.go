package kkt

import (
	"context"
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/precond/internal/laplacian"
	"github.com/dikin-go/dikin/sparse"
)

// hugePivot stands for an infinite one.
const hugePivot = 1e60

// A row may be eliminated before its kept columns. They then gain a²/pivot, which must not swamp G. So with S = Σ a²/G
// over them, the row's δ is at least keptShare·S or keptFloor, whichever is less, and at least the rounding error that S
// would have brought to the normal equations. Refinement makes up the difference.
const keptShare, keptFloor, keptRounding = 1e-8, 1e-9, 1e-15

// rowsPerTask is small because rows of A W Aᵀ differ widely in cost.
const rowsPerTask = 128

// minParallelWork is the number of multiplications below which assembly stays on one thread.
const minParallelWork = 20000

// reduced is the KKT matrix after the columns E have been eliminated and the columns K kept:
//
//	⎡ A_E W A_Eᵀ + δI    A_K ⎤
//	⎣ A_Kᵀ              -G_K ⎦
//
// With no column kept it is the normal equations' matrix. A kept column has weight zero in W.
type reduced struct {
	pool            *sparse.Pool
	byRow, byColumn *sparse.CSR
	kept            []int32
	coupled         bool
	keptEntries     int
	place           []int32 // each column's row in the matrix, or -1 if it is eliminated
	// from is, for each entry of byRow, the first entry of byColumn that it multiplies.
	from   []int32
	matrix *sparse.CSR
	sums   [][]float64 // a dense row for each worker

	w, diagonal []float64
	shift       float64
}

// layout says what a reduced matrix holds. It keeps the coupled columns, and those that pass the test, if any.
type layout struct {
	keeps         func(j int) bool
	maxEntries    int
	bothTriangles bool // only the upper one otherwise; for no kept column
}

func newReduced(ctx context.Context, a blocks, shape layout, pool *sparse.Pool) (*reduced, error) {
	rows, cols := a.byRow.Dims()
	k := &reduced{byRow: a.byRow, byColumn: a.byColumn, coupled: a.coupling != nil, place: make([]int32, cols)}
	work := 0
	for j := range cols {
		k.place[j] = -1
		if length := a.columnLength(j); shape.keeps != nil && shape.keeps(j) || a.isCoupled(j) {
			k.place[j], k.kept = int32(rows+len(k.kept)), append(k.kept, int32(j))
			k.keptEntries += length
		} else {
			work += length * length / 2
		}
		work++
	}
	if work >= minParallelWork {
		k.pool = pool
	}
	k.sums = make([][]float64, k.pool.Threads())
	ptr, ind, err := k.rowPatterns(ctx, shape)
	if err != nil {
		return nil, err
	}
	for _, j := range k.kept {
		ind = append(ind, k.place[j])
		if a.coupling != nil {
			coupled, _ := rightOfDiagonal(a.coupling, j)
			for _, c := range coupled {
				ind = append(ind, k.place[c])
			}
		}
		ptr = append(ptr, int32(len(ind)))
	}
	if cap(ind) > len(ind)+len(ind)/4 {
		ind = memory.Clone(ind)
	}
	k.matrix, err = sparse.NewCSR(len(ptr)-1, len(ptr)-1, ptr, ind, memory.Make[float64](len(ind)))
	return k, err
}

func rightOfDiagonal(a *sparse.CSR, i int32) ([]int32, []float64) {
	cols, vals := a.Row(int(i))
	right, _ := slices.BinarySearch(cols, i+1)
	return cols[right:], vals[right:]
}

func (k *reduced) rowPatterns(ctx context.Context, shape layout) (ptr, ind []int32, err error) {
	rows, _ := k.byRow.Dims()
	starts, members, _ := k.byColumn.Raw()
	next, seenIn := slices.Clone(starts), make([]int32, rows)
	k.from, ptr = memory.Make[int32](len(members))[:0], memory.Make[int32](rows + len(k.kept) + 1)[:1]
	ind = memory.Make[int32](rows + 2*len(members))[:0]
	for i := range int32(rows) {
		if i%rowsPerTask == 0 && ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
		ind, seenIn[i] = append(ind, i), i+1
		cols, _ := k.byRow.Row(int(i))
		for _, j := range cols {
			k.from = append(k.from, next[j])
			if k.place[j] >= 0 {
				ind = append(ind, k.place[j])
				continue
			}
			for _, other := range members[next[j]:starts[j+1]] {
				if seenIn[other] != i+1 {
					ind, seenIn[other] = append(ind, other), i+1
				}
			}
			if !shape.bothTriangles {
				next[j]++
			}
		}
		if len(ind) > min(shape.maxEntries, sparse.MaxSize/2) {
			return nil, nil, ErrTooLarge
		}
		slices.Sort(ind[ptr[i]:])
		ptr = append(ptr, int32(len(ind)))
	}
	return ptr, ind, nil
}

// assembleRows fills the rows of the matrix that belong to the rows of A.
func (k *reduced) assembleRows(w, diagonal []float64, shift float64) {
	rows, _ := k.byRow.Dims()
	k.w, k.diagonal, k.shift = w, diagonal, shift
	parallel.Tasks(k.pool, (rows+rowsPerTask-1)/rowsPerTask, k, (*reduced).sumRows)
}

func (k *reduced) sumRows(task, worker int) {
	rows, _ := k.byRow.Dims()
	if k.sums[worker] == nil {
		k.sums[worker] = make([]float64, rows+len(k.kept))
	}
	sums := k.sums[worker]
	ptr, ind, val := k.byRow.Raw()
	starts, members, values := k.byColumn.Raw()
	for i := task * rowsPerTask; i < min(rows, (task+1)*rowsPerTask); i++ {
		var keptSum float64
		for e := ptr[i]; e < ptr[i+1]; e++ {
			j := ind[e]
			if place := k.place[j]; place >= 0 {
				sums[place], keptSum = val[e], keptSum+val[e]*val[e]/k.diagonal[j]
				continue
			}
			scale, column := val[e]*k.w[j], values[k.from[e]:starts[j+1]]
			for t, other := range members[k.from[e]:starts[j+1]] {
				sums[other] += scale * column[t]
			}
		}
		floor := keptFloor
		if !k.coupled { // G's diagonal says little of a G that may not even be definite
			floor = min(floor, keptShare*keptSum)
		}
		sums[i] += max(k.shift, floor, keptRounding*keptSum) + laplacian.RoundingShift*sums[i]
		cols, vals := k.matrix.Row(i)
		for t, c := range cols {
			vals[t], sums[c] = sums[c], 0
		}
	}
}

// assembleKept fills in -G_K, after assembleRows. coupling is nil if the pattern has none.
func (k *reduced) assembleKept(coupling *sparse.CSR) {
	type keeping struct {
		*reduced
		coupling *sparse.CSR
	}
	parallel.For(k.pool, len(k.kept), keeping{k, coupling}, func(k keeping, lo, hi int) {
		for _, j := range k.kept[lo:hi] {
			_, vals := k.matrix.Row(int(k.place[j]))
			vals[0] = -min(k.diagonal[j], hugePivot)
			if len(vals) > 1 {
				_, right := rightOfDiagonal(k.coupling, j)
				for t, v := range right {
					vals[t+1] = -v
				}
			}
		}
	})
}
