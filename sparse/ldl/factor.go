package ldl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/dense"
	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/sparse"
)

// uncheckedBytes is the size up to which a factor is allocated without asking the system what is free.
const uncheckedBytes = 64 << 20

var (
	errNotFactored = errors.New("ldl: a solve needs a successful factorisation first")
	errZeroFactor  = errors.New("ldl: the factor does not come from NewFactor")
)

// Factor holds L and D. One goroutine at a time may use it, even for solves.
// The factor of a positive definite matrix can serve as a krylov.Preconditioner.
type Factor struct {
	structure
	symbolic *Symbolic
	values   []float64
	d        []float64
	replaced int
	valid    bool

	pool    *sparse.Pool
	plan    *schedule
	workers []*worker

	x                     []float64   // the permuted vector of a solve
	vectors               [][]float64 // one like it for each thread, made at first need
	rhs, residual, better []float64   // for refinement
}

// NewFactor allocates a factor for the analysed pattern. The pool may be nil.
// If the factor would not fit in the memory that is free, the error says so.
func NewFactor(s *Symbolic, pool *sparse.Pool) (*Factor, error) {
	if s == nil || s.ptr == nil {
		return nil, errors.New("ldl: the analysis is nil, or does not come from Analyze")
	}
	e, n := s.extent(), len(s.perm)
	if need := s.bytes(e, pool.Threads()); need > uncheckedBytes {
		if free := memory.Available(); need > free {
			return nil, fmt.Errorf("ldl: a factor with %d nonzeros needs %d MiB of memory, and %d MiB are free",
				s.nnz, need>>20, free>>20)
		}
	}
	f := &Factor{structure: newStructure(s, e), symbolic: s, pool: pool}
	f.values, f.d, f.x = memory.Make[float64](int(e.values)), memory.Make[float64](n), memory.Make[float64](n)
	f.vectors = make([][]float64, pool.Threads())
	f.vectors[0] = f.x
	threads := 1
	if f.plan = newSchedule(&f.structure, pool.Threads()); f.plan != nil {
		threads = min(pool.Threads(), len(f.plan.tasks))
	}
	for range threads {
		f.workers = append(f.workers, &worker{
			Factor:  f,
			dense:   dense.NewWorkspace(int(e.widest)),
			offsets: make([]int32, n),
			starts:  make([]int32, e.tallest),
		})
	}
	return f, nil
}

// Factorize computes the factor of a, which must have the analysed pattern. With a nil reg, any finite pivot but
// zero is accepted, so rounding can hide that a is singular.
// After an error the factor cannot be used until a later call succeeds.
func (f *Factor) Factorize(ctx context.Context, a *sparse.CSR, reg *Regularization) error {
	f.valid, f.replaced = false, 0
	if err := cmp.Or(f.checkPattern(a), reg.check(len(f.d)), ctx.Err()); err != nil {
		return err
	}
	_, _, val := a.Raw()
	for _, w := range f.workers {
		w.ctx, w.a = ctx, val
		w.pivots.reset(reg, f.d)
		w.pivots.terms, w.sized = w, none
	}
	if f.plan == nil {
		f.workers[0].factorAll()
	} else {
		f.plan.begin(true)
		parallel.Tasks(f.pool, len(f.workers), f, func(f *Factor, k, _ int) { f.workers[k].runTasks() })
	}
	failed := math.MaxInt
	for _, w := range f.workers {
		f.replaced += w.pivots.replaced
		failed = min(failed, w.pivots.failed)
		w.ctx, w.a = nil, nil
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if failed != math.MaxInt {
		return fmt.Errorf("ldl: row %d: the pivot is zero or not finite; a singular or indefinite matrix "+
			"needs a Regularization", f.symbolic.perm[failed])
	}
	f.valid = true
	return nil
}

// Replaced returns how many pivots the last [Factor.Factorize] replaced.
func (f *Factor) Replaced() int { return f.replaced }

// ReplacedNegative returns how many of those were to be negative. In a KKT matrix, that tells a block that is not
// definite from rows that are dependent.
func (f *Factor) ReplacedNegative() (count int) {
	for _, w := range f.workers {
		count += w.pivots.negative
	}
	return count
}

func (f *Factor) vectorOf(thread int) []float64 {
	if f.vectors[thread] == nil {
		f.vectors[thread] = memory.Make[float64](len(f.x))
	}
	return f.vectors[thread]
}

func (f *Factor) valuesOf(p *panel) []float64 { return f.values[p.values:p.end()] }

// checkPattern reports how a's pattern differs from the analysed one.
func (f *Factor) checkPattern(a *sparse.CSR) error {
	s := f.symbolic
	if s == nil {
		return errZeroFactor
	}
	if a == nil {
		return errors.New("ldl: the matrix is nil")
	}
	n := len(s.perm)
	if rows, cols := a.Dims(); rows != n || cols != n {
		return fmt.Errorf("ldl: the matrix is %d by %d, and the analysed one %d by %d", rows, cols, n, n)
	}
	ptr, ind, _ := a.Raw()
	if same(ptr, s.ptr) && same(ind, s.ind) {
		return nil
	}
	given, analysed := lists{ptr, ind}, lists{s.ptr, s.ind}
	var row int32
	for slices.Equal(given.at(row), analysed.at(row)) {
		row++
	}
	return fmt.Errorf("ldl: row %d: the pattern differs from the analysed one", row)
}

// same is slices.Equal, but immediate for shared storage.
func same(a, b []int32) bool {
	return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0] || slices.Equal(a, b))
}
