// Package programtest builds small programs for tests, and evaluates them by dense arithmetic that shares nothing with
// the solver's.
package programtest

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Spec describes a program. Its matrix is A, or else the arcs on as many nodes as there are RowLower.
// A nil RowUpper is RowLower, a nil Lower is zero, a nil Upper is +∞, and a nil Cost is zero.
type Spec struct {
	A, Q                                   [][]float64
	Tail, Head                             []int32
	RowLower, RowUpper, Lower, Upper, Cost []float64
}

// Program returns the program, which shares the spec's vectors.
func (s Spec) Program() *program.Program {
	p := &program.Program{Rows: len(s.RowLower), Cols: max(len(s.Tail), len(s.Cost))}
	if s.A != nil {
		p.Cols = len(s.A[0])
	}
	if s.Tail != nil {
		p.Graph = Must(sparse.NewIncidence(p.Rows, s.Tail, s.Head))
	} else {
		p.SetA(CSR(s.A, p.Cols))
	}
	or := func(v, otherwise []float64) []float64 {
		if v == nil {
			return otherwise
		}
		return v
	}
	p.RowLower, p.RowUpper, p.Linear = s.RowLower, or(s.RowUpper, slices.Clone(s.RowLower)), or(s.Cost, make([]float64, p.Cols))
	p.Lower, p.Upper = or(s.Lower, make([]float64, p.Cols)), or(s.Upper, program.Filled(p.Cols, math.Inf(1)))
	if s.Q != nil {
		p.Diagonal = make([]float64, p.Cols)
		for j := range s.Q {
			p.Diagonal[j] = s.Q[j][j]
		}
		p.Coupling = Must(program.KeepEntries(CSR(s.Q, p.Cols), func(i int, j int32) bool { return i != int(j) }))
		p.DropZeroQuadratic()
	}
	return p
}

// CSR returns the entries that are not zero.
func CSR(rows [][]float64, cols int) *sparse.CSR {
	b := sparse.NewBuilder(len(rows), cols)
	for i, row := range rows {
		for j, v := range row {
			if v != 0 {
				b.Add(i, j, v)
			}
		}
	}
	return Must(b.CSR())
}

// Must returns v, and panics on an error.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Times returns a·x.
func Times(a mat.Matrix, x []float64) []float64 {
	rows, _ := a.Dims()
	product := make([]float64, rows)
	for i := range product {
		for j, v := range x {
			product[i] += a.At(i, j) * v
		}
	}
	return product
}

// Plus returns x + αy.
func Plus(x []float64, alpha float64, y []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(x)), x, alpha, y)
}

// Hessian returns the quadratic term's Q.
func Hessian(p *program.Program) *mat.Dense {
	q := mat.NewDense(p.Cols, p.Cols, nil)
	if p.Coupling != nil {
		p.Coupling.DoNonZero(q.Set)
	}
	for j, v := range p.Diagonal {
		q.Set(j, j, v)
	}
	return q
}

// Gradient returns c + Qx.
func Gradient(p *program.Program, x []float64) []float64 {
	return Plus(p.Linear, 1, Times(Hessian(p), x))
}

// Value returns Constant + cᵀx + ½xᵀQx.
func Value(p *program.Program, x []float64) float64 {
	return p.Constant + floats.Dot(x, Plus(p.Linear, 0.5, Times(Hessian(p), x)))
}

// Reduced returns c + Qx - Aᵀy.
func Reduced(p *program.Program, x, y []float64) []float64 {
	return Plus(Gradient(p, x), -1, Times(p.Matrix().T(), y))
}

// Print returns all of p's numbers, to show whether any has changed.
func Print(p *program.Program) string {
	return fmt.Sprint(p.RowLower, p.RowUpper, p.Lower, p.Upper, p.Constant, p.Linear,
		mat.Formatted(p.Matrix()), mat.Formatted(Hessian(p)))
}

// Near fails the test unless each |got - want| ≤ tolerance·(1 + |want|), or the two are the same infinity.
func Near[T float64 | []float64](t testing.TB, what string, got, want T, tolerance float64) {
	t.Helper()
	list := func(v any) []float64 {
		if one, ok := v.(float64); ok {
			return []float64{one}
		}
		return v.([]float64)
	}
	if !slices.EqualFunc(list(got), list(want), func(g, w float64) bool { return g == w || math.Abs(g-w)/(1+math.Abs(w)) <= tolerance }) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}
