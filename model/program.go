package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/dikin-go/dikin/model/internal/sense"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// ErrInteger is the cause of the refusal to solve a program with integer variables. See [Program.Relaxed].
var ErrInteger = errors.New("integer variables are not supported")

// Program is the linear or quadratic program
//
//	minimise or maximise  Constant + Costᵀx + ½ xᵀ Quadratic x
//	subject to            RowLower ≤ A x ≤ RowUpper,  Lower ≤ x ≤ Upper.
//
// Cost has an entry for each variable, or column. Every other field may be left out, but to be solved, A needs
// RowLower or RowUpper.
type Program struct {
	Name, ObjectiveName string
	Maximize            bool

	Constant float64
	Cost     []float64
	// Quadratic is exactly symmetric, with both triangles given.
	Quadratic *sparse.CSR

	A *sparse.CSR
	// A nil slice of bounds means none on that side, as does an entry of size [tr.Infinity] or more.
	RowLower, RowUpper []float64
	Lower, Upper       []float64

	RowNames, ColumnNames []string
	// Integer marks the variables that must be whole numbers.
	Integer []bool
}

// Dims returns the numbers of constraints and of variables.
func (p *Program) Dims() (rows, columns int) {
	if p.A != nil {
		rows, _ = p.A.Dims()
	}
	return rows, len(p.Cost)
}

// RowName returns the name of row i. A row without one is called R1, R2 and so on, by its place.
func (p *Program) RowName(i int) string { return nameOf(p.RowNames, rowPrefix, i) }

// ColumnName returns the name of variable j. A variable without one is called C1, C2 and so on, by its place.
func (p *Program) ColumnName(j int) string { return nameOf(p.ColumnNames, columnPrefix, j) }

const rowPrefix, columnPrefix = "R", "C"

func nameOf(names []string, prefix string, k int) string {
	if k < len(names) && names[k] != "" {
		return names[k]
	}
	return prefix + strconv.Itoa(k+1)
}

// RowBounds returns the range of row i, with an infinity where it has no bound.
func (p *Program) RowBounds(i int) (lower, upper float64) { return boundsOf(p.RowLower, p.RowUpper, i) }

// Bounds returns the range of variable j, with an infinity where it has no bound.
func (p *Program) Bounds(j int) (lower, upper float64) { return boundsOf(p.Lower, p.Upper, j) }

func boundsOf(lowers, uppers []float64, k int) (lower, upper float64) {
	at := func(bounds []float64, none float64) float64 {
		if len(bounds) == 0 {
			return none
		}
		return sense.Bound(bounds[k])
	}
	return at(lowers, math.Inf(-1)), at(uppers, math.Inf(1))
}

// Relaxed returns the program without its integer marks. The two share their other data.
func (p *Program) Relaxed() *Program {
	relaxed := *p
	relaxed.Integer = nil
	return &relaxed
}

// Problem returns the program as a minimisation: with its objective negated if it maximises. The two share data.
// The error is that of [Program.Validate], or wraps [ErrInteger].
func (p *Program) Problem() (*tr.Problem, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if j := slices.Index(p.Integer, true); j >= 0 {
		return nil, fmt.Errorf("model: variable %q: %w", p.ColumnName(j), ErrInteger)
	}
	problem := &tr.Problem{
		Constant: p.sense().Value(p.Constant), Linear: p.sense().Values(p.Cost),
		RowLower: p.RowLower, RowUpper: p.RowUpper, Lower: p.Lower, Upper: p.Upper,
	}
	if p.A != nil {
		problem.A = p.A
	}
	if p.Quadratic != nil {
		ptr, ind, val := p.Quadratic.Raw()
		quadratic, err := sparse.NewCSR(len(p.Cost), len(p.Cost), ptr, ind, p.sense().Values(val))
		if err != nil {
			return nil, fmt.Errorf("model: Quadratic: %w", err)
		}
		problem.Quadratic = quadratic
	}
	return problem, nil
}

func (p *Program) sense() sense.Maximize { return sense.Maximize(p.Maximize) }
