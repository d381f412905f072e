package tr

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/null"
	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// program checks p and returns its data. Slices are shared with p unless they must change.
func (p *Problem) program(ctx context.Context) (*program.Program, error) {
	q, err := p.vectors()
	if err != nil {
		return nil, err
	}
	return q, p.setMatrices(ctx, q, new(structure))
}

// setMatrices checks and copies A and Quadratic, unless the context ends first.
func (p *Problem) setMatrices(ctx context.Context, q *program.Program, kept *structure) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := kept.setMatrix(q, p.A); err != nil {
		return fmt.Errorf("tr: %w", err)
	}
	if q.Rows > 0 && p.RowLower == nil && p.RowUpper == nil {
		return errors.New("tr: the matrix A constrains nothing: set RowLower, RowUpper or both")
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := kept.setQuadratic(q, p.Quadratic); err != nil {
		return fmt.Errorf("tr: %w", err)
	}
	return nil
}

// vectors checks all of p but its matrices' entries, and returns its data without those.
func (p *Problem) vectors() (*program.Program, error) {
	if p == nil {
		return nil, errors.New("tr: the problem is nil")
	}
	q := &program.Program{Constant: p.Constant, Linear: p.Linear, Smooth: p.hasFunction()}
	q.Rows, q.Cols = p.dims()
	err := cmp.Or(p.checkFunctions(), checkFinite("Constant", []float64{p.Constant}, 1),
		checkLength("Linear", p.Linear, q.Cols), checkFinite("Start", p.Start, q.Cols))
	if err == nil {
		q.Lower, q.Upper, err = checkBounds("", "column", p.Lower, p.Upper, q.Cols)
	}
	if err == nil {
		q.RowLower, q.RowUpper, err = checkBounds("Row", "row", p.RowLower, p.RowUpper, q.Rows)
	}
	if err == nil {
		err = cmp.Or(closeInfiniteCosts(q), p.checkShape(q.Cols))
	}
	if err != nil {
		return nil, fmt.Errorf("tr: %w", err)
	}
	if q.Linear == nil {
		q.Linear = make([]float64, q.Cols)
	}
	return q, nil
}

func (p *Problem) hasFunction() bool { return p.Func != nil || p.FuncGrad != nil }

func (p *Problem) functions(q *program.Program) *objective.Functions {
	return &objective.Functions{
		Func: p.Func, Grad: p.Grad, FuncGrad: p.FuncGrad, HessDiag: p.HessDiag, Hess: p.Hess, HessProd: p.HessProd,
		Lower: q.Lower, Upper: q.Upper,
	}
}

// defaultTolerance is what a tolerance of zero stands for.
func (p *Problem) defaultTolerance() float64 {
	if p.Func != nil && p.Grad == nil && p.FuncGrad == nil {
		return differencesTolerance
	}
	return DefaultTolerance
}

func (p *Problem) dims() (rows, cols int) {
	if !null.Is(p.A) {
		return p.A.Dims()
	}
	if !null.Is(p.Quadratic) {
		_, cols = p.Quadratic.Dims()
	}
	return 0, cmp.Or(cols, len(p.Linear), len(p.Lower), len(p.Upper), len(p.Start))
}

func (p *Problem) checkShape(cols int) error {
	if !null.Is(p.Quadratic) {
		if m, n := p.Quadratic.Dims(); m != cols || n != cols {
			return fmt.Errorf("the size of Quadratic is %d by %d, for %d variables", m, n, cols)
		}
	}
	if cols == 0 && p.hasFunction() {
		return errors.New("no field gives the number of variables: set Start or a bound")
	}
	return nil
}

func (p *Problem) checkFunctions() error {
	switch {
	case !p.hasFunction() && p.Grad != nil:
		return errors.New("only one of Func and Grad is set: Grad needs Func")
	case !p.hasFunction() && (p.HessDiag != nil || p.Hess != nil || p.HessProd != nil):
		return errors.New("a Hessian is set but Func is not")
	case p.Hess != nil && (p.HessDiag != nil || p.HessProd != nil):
		return errors.New("the Hessian is given twice: Hess goes with neither HessDiag nor HessProd")
	}
	return nil
}

func checkLength(name string, s []float64, n int) error {
	if s != nil && len(s) != n {
		return fmt.Errorf("%s has %d entries, want %d", name, len(s), n)
	}
	return nil
}

func checkFinite(name string, s []float64, n int) error {
	for k, v := range s {
		if !vec.Finite(v) {
			return fmt.Errorf("%s[%d] is %v", name, k, v)
		}
	}
	return checkLength(name, s, n)
}

func checkBounds(prefix, noun string, lower, upper []float64, n int) (l, u []float64, err error) {
	if err := cmp.Or(checkLength(prefix+"Lower", lower, n), checkLength(prefix+"Upper", upper, n)); err != nil {
		return nil, nil, err
	}
	l, u = withInfinities(lower, n, -1), withInfinities(upper, n, 1)
	shared := true
	for k := range n {
		if l[k] <= u[k] && l[k] < Infinity && u[k] > -Infinity {
			continue
		}
		if number.Crossed(l[k], u[k]) || l[k] >= Infinity || u[k] <= -Infinity {
			return nil, nil, fmt.Errorf("%s %d: no number lies between the bounds %v and %v", noun, k, l[k], u[k])
		}
		if shared {
			l, u, shared = slices.Clone(l), slices.Clone(u), false
		}
		l[k] = number.Meet(l[k], u[k])
		u[k] = l[k]
	}
	return l, u, nil
}

// closeInfiniteCosts fixes each variable with the cost +∞ at zero, where it costs nothing.
func closeInfiniteCosts(q *program.Program) error {
	shared := true
	for j, c := range q.Linear {
		switch {
		case vec.Finite(c):
			continue
		case !(c > 0):
			return fmt.Errorf("the cost Linear[%d] is %v", j, c)
		case q.Lower[j] > number.Tiny || q.Upper[j] < -number.Tiny:
			return fmt.Errorf("the cost Linear[%d] is %v, and the bounds %v and %v keep the variable from zero", j, c, q.Lower[j], q.Upper[j])
		case shared:
			q.Linear, q.Lower, q.Upper, shared = slices.Clone(q.Linear), slices.Clone(q.Lower), slices.Clone(q.Upper), false
		}
		rest := min(max(0, q.Lower[j]), q.Upper[j])
		q.Linear[j], q.Lower[j], q.Upper[j] = 0, rest, rest
	}
	return nil
}

func withInfinities(bounds []float64, n, sign int) []float64 {
	none := math.Inf(sign)
	if bounds == nil {
		return program.Filled(n, none)
	}
	shared := true
	for k, v := range bounds {
		if float64(sign)*v >= Infinity && v != none {
			if shared {
				bounds, shared = slices.Clone(bounds), false
			}
			bounds[k] = none
		}
	}
	return bounds
}

// largestEntry keeps the squares of A's entries from overflowing.
const largestEntry = 1e100

func setMatrix(q *program.Program, m mat.Matrix) error {
	if null.Is(m) {
		a, err := sparse.NewBuilder(0, q.Cols).CSR()
		if err == nil {
			q.SetA(a)
		}
		return err
	}
	if graph, ok := m.(*sparse.Incidence); ok {
		q.Graph = graph
		return nil
	}
	a, err := withoutZeros(m)
	if err == nil {
		a.DoNonZero(func(i, j int, v float64) {
			if math.Abs(v) > largestEntry && err == nil {
				err = fmt.Errorf("row %d, column %d: %v is above the limit of %v", i, j, v, largestEntry)
			}
		})
	}
	if err != nil {
		return fmt.Errorf("in A: %w", err)
	}
	q.SetA(a)
	return nil
}

// withoutZeros returns a checked CSR of m's entries. It shares the storage of one that is that already.
func withoutZeros(m mat.Matrix) (*sparse.CSR, error) {
	if a, ok := m.(*sparse.CSR); ok {
		if ptr, ind, val := a.Raw(); !slices.Contains(val, 0) {
			rows, cols := a.Dims()
			return sparse.NewCSR(rows, cols, ptr, ind, val)
		}
	}
	a, err := sparse.FromMatrix(m)
	if err != nil {
		return nil, err
	}
	return program.KeepEntries(a, nil)
}

func setQuadratic(q *program.Program, m mat.Matrix) error {
	if null.Is(m) {
		return nil
	}
	defer q.DropZeroQuadratic()
	if diagonal, ok := m.(*mat.DiagDense); ok && diagonal.RawBand().Stride == 1 {
		q.Diagonal = diagonal.RawBand().Data[:q.Cols]
		return checkFinite("the diagonal of Quadratic", q.Diagonal, q.Cols)
	}
	a, err := sparse.FromMatrix(m)
	_, mirrored := m.(*mat.SymDense)
	var transpose *sparse.CSR
	if err == nil && !mirrored {
		if transpose = a.Transpose(); !program.SameEntries(a, transpose) {
			err = objective.CheckSymmetric(a)
		} else {
			mirrored = true
		}
	}
	if err != nil {
		return fmt.Errorf("in Quadratic: %w", err)
	}
	q.Diagonal = memory.Make[float64](q.Cols)
	for j := range q.Cols {
		q.Diagonal[j] = a.At(j, j)
	}
	// An entry so small that its mirror image is missing goes too, which keeps the pattern symmetric.
	q.Coupling, err = program.KeepEntries(a, func(i int, j int32) bool { return int(j) != i && (mirrored || transpose.At(i, int(j)) != 0) })
	return err
}
