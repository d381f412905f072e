// Package program holds the checked data of a problem, at any stage between the user's form and the solver's.
package program

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/internal/flow"
	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/sparse"
)

// Program is a problem without its functions. Stages share slices, so nobody changes a Program that is complete.
type Program struct {
	Rows, Cols int
	// The matrix is either Graph, or A with its transpose.
	Graph       *sparse.Incidence
	A, ByColumn *sparse.CSR
	// Bordered reports that A is known to be a network, perhaps with mild gains, but for a few rows.
	Bordered bool
	// An absent bound is infinite.
	RowLower, RowUpper, Lower, Upper []float64

	Constant float64
	Linear   []float64
	// Diagonal and Coupling are the Hessian of the quadratic term, on and off its diagonal. Each is nil when zero,
	// but Coupling never comes without Diagonal.
	Diagonal []float64
	Coupling *sparse.CSR
	// Smooth reports that the objective also has a function of the user's.
	Smooth bool
}

// Matrix returns Graph or A.
func (p *Program) Matrix() mat.Matrix {
	if p.Graph != nil {
		return p.Graph
	}
	return p.A
}

// Network returns a program in standard form as a network with the same storage, or nil if it has no Graph.
func (p *Program) Network() *flow.Network {
	if p.Graph == nil {
		return nil
	}
	tail, head := p.Graph.Arcs()
	return &flow.Network{Tail: tail, Head: head, Supply: p.RowLower, Lower: p.Lower, Upper: p.Upper, Cost: p.Linear}
}

// SetA makes a the program's matrix.
func (p *Program) SetA(a *sparse.CSR) { p.Graph, p.A, p.ByColumn = nil, a, a.Transpose() }

// IsLinear reports whether the objective is.
func (p *Program) IsLinear() bool { return p.Diagonal == nil && !p.Smooth }

// IsCoupled reports whether the quadratic term joins column j to another.
func (p *Program) IsCoupled(j int) bool {
	if p.Coupling == nil {
		return false
	}
	cols, _ := p.Coupling.Row(j)
	return len(cols) > 0
}

// Activities sets each row's value at x, and the sum of the sizes of its terms.
func (p *Program) Activities(value, size, x []float64) {
	if p.Graph == nil {
		for i := range value {
			value[i], size[i] = sumRow(p.A, i, x)
		}
		return
	}
	clear(value)
	clear(size)
	tail, head := p.Graph.Arcs()
	for j, flow := range x {
		if flow == 0 {
			continue
		}
		t, h := tail[j], head[j]
		if t != h && t != sparse.Ground {
			value[t], size[t] = value[t]+flow, size[t]+math.Abs(flow)
		}
		if t != h && h != sparse.Ground {
			value[h], size[h] = value[h]-flow, size[h]+math.Abs(flow)
		}
	}
}

// ExactActivities sets each row's value at x, with one rounding error however much its terms cancel.
func (p *Program) ExactActivities(value, x []float64) {
	sums := make([]number.Sum, p.Rows)
	p.Matrix().(mat.NonZeroDoer).DoNonZero(func(i, j int, a float64) { sums[i].AddProduct(a, x[j]) })
	for i, sum := range sums {
		value[i] = sum.Value()
	}
}

// Price returns (Aᵀy)ⱼ and the sum of the sizes of its terms.
func (p *Program) Price(j int, y []float64) (value, size float64) {
	if p.Graph == nil {
		return sumRow(p.ByColumn, j, y)
	}
	tail, head := p.Graph.Arcs()
	return difference(y, tail[j], head[j])
}

// Prices is [Program.Price] for the columns from lo on. In one tight loop their cache misses overlap.
func (p *Program) Prices(value, size []float64, lo int, y []float64) {
	if p.Graph == nil {
		for k := range value {
			value[k], size[k] = sumRow(p.ByColumn, lo+k, y)
		}
		return
	}
	tail, head := p.Graph.Arcs()
	for k := range value {
		value[k], size[k] = difference(y, tail[lo+k], head[lo+k])
	}
}

func difference(y []float64, tail, head int32) (value, size float64) {
	var from, to float64
	if tail != sparse.Ground {
		from = y[tail]
	}
	if head != sparse.Ground {
		to = y[head]
	}
	return from - to, math.Abs(from) + math.Abs(to)
}

// QuadraticRow returns (Q x)ⱼ, for the quadratic term's Hessian Q, and the sum of the sizes of its terms.
func (p *Program) QuadraticRow(j int, x []float64) (value, size float64) {
	if p.Diagonal == nil {
		return 0, 0
	}
	if p.Coupling != nil {
		value, size = sumRow(p.Coupling, j, x)
	}
	own := float64(p.Diagonal[j] * x[j])
	return value + own, size + math.Abs(own)
}

// sumRow rounds each product. In a fused multiply-add, a·x - a·x would leave a remnant for a far bound to magnify.
func sumRow(a *sparse.CSR, i int, x []float64) (value, size float64) {
	cols, vals := a.Row(i)
	for k, j := range cols {
		term := float64(vals[k] * x[j])
		value, size = value+term, size+math.Abs(term)
	}
	return value, size
}

// Filled returns n copies of v.
func Filled(n int, v float64) []float64 {
	return slices.Repeat([]float64{v}, n)
}
