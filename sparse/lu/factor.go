package lu

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

var (
	// ErrUnstable reports that an update would make the factor singular, or lose too many of its digits.
	ErrUnstable = errors.New("lu: the update is not stable")
	// ErrWork reports that a factorisation reached [Factor.WorkLimit].
	ErrWork = errors.New("lu: the limit on work was reached")
)

const (
	defaultTolerance = 1e-11
	// negligible entries are left out of sparse solutions, where they would be rounding errors that spread.
	negligible = 1e-14
	// cancellation is the least share of its terms that the pivot of an update may be.
	cancellation = 1e-11
	none         = -1
)

// Vector is a sparse vector: entry Index[k] has Value[k]. The indices are distinct and in no order.
type Vector struct {
	Index []int32
	Value []float64
}

// Reset empties v and keeps its storage.
func (v *Vector) Reset() { v.Index, v.Value = v.Index[:0], v.Value[:0] }

// Append adds an entry.
func (v *Vector) Append(i int32, value float64) {
	v.Index, v.Value = append(v.Index, i), append(v.Value, value)
}

// Factor is L and U of a basis. One goroutine at a time may use it. Its solves panic unless the last
// [Factor.Factorize] succeeded, or if an index or a length does not fit.
//
// Rows and columns are numbered by the position of their pivot. An update retires one position and appends another, so
// that L and U only ever grow at their ends.
type Factor struct {
	// WorkLimit, if positive, ends a factorisation that would take [Factor.Work] past it. Fill cannot be foreseen.
	WorkLimit int64

	a     matrix
	basis []int32

	lower, lowerT, upper, upperT triangle
	// inverse is one over each position's pivot, and zero at a retired position.
	inverse           []float64
	rowAt, placeOfRow []int32
	slotAt, placeOf   []int32

	sweep sweep
	// spike is L⁻¹ times column spikeOf, and multipliers is row multipliersOf of U⁻¹. An update needs both.
	spike, multipliers     Vector
	spikeOf, multipliersOf int

	pivots pivots
	// candidates and tolerance are those of the last factorisation, which cost so much work.
	candidates []int32
	tolerance  float64
	cost       int64
	scratch    [2]Vector
}

// matrix is [A I], by columns.
type matrix struct {
	rows, cols int
	ptr, ind   []int32
	val        []float64
	identity   []int32
	one        [1]float64
}

func (a *matrix) column(j int32) ([]int32, []float64) {
	if i := int(j) - a.cols; i >= 0 {
		return a.identity[i : i+1], a.one[:]
	}
	lo, hi := a.ptr[j], a.ptr[j+1]
	return a.ind[lo:hi], a.val[lo:hi]
}

// New returns a factor for the bases of A, which is ready once [Factor.Factorize] has succeeded. It takes the transpose
// of A, whose rows are A's columns, and shares its storage, which must not change.
func New(transpose *sparse.CSR) *Factor {
	f := &Factor{}
	a := &f.a
	a.cols, a.rows = transpose.Dims()
	a.ptr, a.ind, a.val = transpose.Raw()
	a.identity, a.one[0] = make([]int32, a.rows), 1
	for i := range a.identity {
		a.identity[i] = int32(i)
	}
	return f
}

// Factorize makes a basis of as many of the candidates as are independent, and of unit columns. A candidate counts as
// dependent once elimination has left it no entry above the tolerance, for which zero means 1e-11.
// With the same arguments as last time it only undoes the updates, which is much quicker and gives the same bits.
func (f *Factor) Factorize(ctx context.Context, candidates []int32, tolerance float64) error {
	if tolerance == 0 {
		tolerance = defaultTolerance
	}
	if f.tolerance != tolerance || !slices.Equal(f.candidates, candidates) {
		f.tolerance, f.basis = 0, f.basis[:0]
		if k := slices.IndexFunc(candidates, func(j int32) bool { return uint(j) >= uint(f.a.cols+f.a.rows) }); k >= 0 {
			return fmt.Errorf("lu: candidate %d is column %d, of a matrix with %d columns and %d rows", k, candidates[k], f.a.cols, f.a.rows)
		}
		if !(tolerance > 0) {
			return fmt.Errorf("lu: the tolerance is %v, want 0 for the default, or more", tolerance)
		}
		if f.pivots.limit = f.WorkLimit - f.Work(); f.WorkLimit <= 0 {
			f.pivots.limit = math.MaxInt64
		}
		if err := f.pivots.find(ctx, &f.a, candidates, tolerance); err != nil {
			return err
		}
		f.assemble()
		f.candidates, f.tolerance = append(f.candidates[:0], candidates...), tolerance
	}
	if f.WorkLimit > 0 && f.cost > f.WorkLimit-f.Work() { // whether or not the factor was there already
		f.basis = f.basis[:0]
		return ErrWork
	}
	f.rewind()
	f.sweep.work += f.cost
	return nil
}

// assemble numbers the entries of L and U by position, and stores them both ways.
func (f *Factor) assemble() {
	p, m := &f.pivots, f.a.rows
	f.rowAt, f.placeOfRow = p.row, p.placeOfRow
	p.lowerTo(&f.lower)
	p.upperTo(&f.upper, &f.a)
	f.lowerT.transpose(&f.lower, m)
	f.upperT.transpose(&f.upper, m)
	f.cost = p.work + 4*int64(4*m+len(f.lower.entries)+len(f.upper.entries))
}

// rewind undoes all updates.
func (f *Factor) rewind() {
	p, m := &f.pivots, f.a.rows
	for _, t := range [...]*triangle{&f.lower, &f.lowerT, &f.upper, &f.upperT} {
		t.truncate(m)
	}
	f.basis, f.slotAt, f.placeOf = append(f.basis[:0], p.column...), append(f.slotAt[:0], f.a.identity...), append(f.placeOf[:0], f.a.identity...)
	f.inverse = vec.Resize(f.inverse, m)
	for k, pivot := range p.value {
		f.inverse[k] = 1 / pivot
	}
	f.sweep.resize(m)
	f.sweep.updateWork, f.spikeOf, f.multipliersOf = 0, none, none
}

// Basis returns the column in each slot. The slice is the factor's own, and changes with it.
func (f *Factor) Basis() []int32 { return f.basis }

// Updates returns the number of columns replaced since the last factorisation.
func (f *Factor) Updates() int { return len(f.inverse) - f.a.rows }

// Stale reports that the updates have slowed the solves by as much work as a new factorisation would take, or are so
// many that their rounding errors call for one.
func (f *Factor) Stale() bool {
	return f.sweep.updateWork > f.cost || f.Updates() >= 100+f.a.rows/8
}

// Work counts the entries that all factorisations and solves have read. It is the same on every run.
func (f *Factor) Work() int64 { return f.sweep.work }

// SolveVecTo sets dst to the solution of B x = b, or with trans of Bᵀx = b. dst may be b.
func (f *Factor) SolveVecTo(dst []float64, trans bool, b []float64) {
	if len(dst) != f.a.rows || len(b) != f.a.rows {
		panic("lu: a vector's length is not the number of rows")
	}
	x := &f.scratch[0]
	f.solve(x, &f.scratch[1], trans, f.a.identity, b, 0)
	clear(dst)
	for k, i := range x.Index {
		dst[i] = x.Value[k]
	}
}

// Solve is [Factor.SolveVecTo] for sparse vectors. It leaves out entries below 1e-14.
func (f *Factor) Solve(dst *Vector, trans bool, b *Vector) {
	f.solve(dst, &f.scratch[1], trans, b.Index, b.Value, negligible)
}

// SolveColumn is [Factor.Solve] for B x = column j. It does half the work of an update that brings that column in.
func (f *Factor) SolveColumn(dst *Vector, j int) {
	rows, values := f.a.column(int32(j))
	f.solve(dst, &f.spike, false, rows, values, negligible)
	f.spikeOf = j
}

// SolveUnit sets dst to a slot's row of B⁻¹. It does half the work of an update in that slot.
func (f *Factor) SolveUnit(dst *Vector, slot int) {
	f.solve(dst, &f.multipliers, true, f.a.identity[slot:slot+1], f.a.one[:], negligible)
	f.multipliersOf = slot
}

// solve sets half to the result of the first of its two triangular solves, by position. A nil dst spares the second.
func (f *Factor) solve(dst, half *Vector, trans bool, index []int32, value []float64, drop float64) {
	if len(f.basis) != f.a.rows {
		panic("lu: there is no factor")
	}
	s := &f.sweep
	if trans {
		s.load(index, value, f.placeOf)
		s.ascend(half, &f.upperT, f.inverse, drop)
		s.descend(dst, &f.lowerT, nil, f.rowAt, drop)
		return
	}
	s.load(index, value, f.placeOfRow)
	s.ascend(half, &f.lower, nil, drop)
	s.descend(dst, &f.upper, f.inverse, f.slotAt, drop)
}

// Replace puts column j in the slot. If that gives [ErrUnstable], the factor is as it was.
func (f *Factor) Replace(slot, j int) error {
	if f.spikeOf != j {
		f.SolveColumn(nil, j)
	}
	if f.multipliersOf != slot {
		f.SolveUnit(nil, slot)
	}
	// The retired row of U, less multiples of the rows after it, has only the spike's entry left: the new pivot.
	old, place := f.placeOf[slot], int32(len(f.inverse))
	ratio, size := f.sweep.dot(&f.spike, &f.multipliers)
	if !(math.Abs(ratio) > max(cancellation*size, defaultTolerance)) {
		return ErrUnstable
	}
	pivot := 1 / f.inverse[old]
	f.inverse[old] = 0
	for k, p := range f.multipliers.Index {
		cross(&f.lowerT, &f.lower, p, place, -pivot*f.multipliers.Value[k])
	}
	for k, p := range f.spike.Index {
		if f.inverse[p] != 0 {
			cross(&f.upper, &f.upperT, p, place, f.spike.Value[k])
		}
	}
	for _, t := range [...]*triangle{&f.lower, &f.lowerT, &f.upper, &f.upperT} {
		t.endLine()
	}
	f.inverse, f.slotAt = append(f.inverse, 1/(pivot*ratio)), append(f.slotAt, int32(slot))
	f.basis[slot], f.placeOf[slot], f.spikeOf, f.multipliersOf = int32(j), place, none, none
	f.sweep.resize(len(f.inverse))
	f.sweep.work += 2 * int64(len(f.spike.Index)+len(f.multipliers.Index))
	return nil
}
