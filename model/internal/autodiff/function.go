package autodiff

import (
	"math"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/dag"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// function is the part of an objective that is neither linear nor quadratic. It keeps what it found at the latest
// point, since a solver asks there for the value, the gradient and many products in turn.
type function struct {
	pool    *parallel.Pool
	curves  *separable // may be nil, as may the next two
	tape    *tape
	hessian *hessian

	at             []float64
	value          float64
	gradient       []float64
	evaluated      bool
	differentiated bool // the gradient and the tape's adjoints are those at the point
}

// install makes the terms the function of p, with the Hessian in the form that suits them. h is the tape's
// Hessian, or nil to use its products.
func install(p *tr.Problem, curves *separable, t *tape, h *hessian, columns int, pool *parallel.Pool) {
	f := &function{pool: pool, curves: curves, tape: t, hessian: h, at: memory.Make[float64](columns)}
	p.Func, p.Grad = f.valueAt, f.gradientAt
	if t == nil {
		f.gradient, p.HessDiag = curves.slope, f.diagonalAt
		return
	}
	f.gradient = make([]float64, columns)
	switch {
	case f.hessian == nil:
		t.tangent = make([]float64, len(t.value))
		p.HessProd, p.HessDiag = f.productAt, f.diagonalAt
	case f.hessian.isDiagonal():
		p.HessDiag = f.diagonalAt
	default:
		p.Hess = f.hessianAt
	}
}

// vectors is the argument of a threaded loop.
type vectors struct {
	*function
	dst, src []float64
}

// moveTo copies a part of the point, and returns 1 if it has changed.
func (v vectors) moveTo(lo, hi int) float64 {
	for j := lo; j < hi; j++ {
		if math.Float64bits(v.at[j]) != math.Float64bits(v.src[j]) {
			copy(v.at[j:hi], v.src[j:hi])
			return 1
		}
	}
	return 0
}

func (f *function) valueAt(x []float64) float64 {
	moved := parallel.Max(f.pool, len(f.at), vectors{f, nil, x}, vectors.moveTo) > 0
	if f.evaluated && !moved {
		return f.value
	}
	f.value, f.evaluated, f.differentiated = 0, true, false
	if f.curves != nil {
		f.value = f.curves.evaluate(f.pool, f.at)
	}
	if f.tape != nil {
		f.value += f.tape.evaluate(f.at)
	}
	return f.value
}

func (f *function) differentiate(x []float64) {
	f.valueAt(x)
	if f.differentiated || f.tape == nil {
		return
	}
	if f.curves != nil {
		vec.Copy(f.pool, f.gradient, f.curves.slope)
	} else {
		vec.Clear(f.pool, f.gradient)
	}
	f.tape.addGradient(f.gradient)
	f.differentiated = true
}

func (f *function) gradientAt(grad, x []float64) {
	f.differentiate(x)
	vec.Copy(f.pool, grad, f.gradient)
}

func (f *function) diagonalAt(diag, x []float64) {
	f.differentiate(x)
	if f.curves != nil {
		vec.Copy(f.pool, diag, f.curves.curvature)
	} else {
		vec.Clear(f.pool, diag)
	}
	if f.hessian != nil {
		f.hessian.fill()
		parallel.For(f.pool, len(diag), vectors{f, diag, nil}, vectors.addEntries)
	} else if f.tape != nil {
		f.tape.addDiagonal(diag)
	}
}

func (v vectors) addEntries(lo, hi int) {
	for k, h := v.hessian.rowStart[lo], v.hessian; k < h.rowStart[hi]; k++ {
		v.dst[h.index[k]] += h.entry[k]
	}
}

func (f *function) hessianAt(hess *sparse.Builder, x []float64) {
	f.differentiate(x)
	f.hessian.fill()
	f.hessian.each(func(i, j int, v float64) { hess.Add(i, j, bounded(v)) })
	for j := 0; f.curves != nil && j < len(x); j++ {
		if len(f.curves.termsOf(j)) > 0 {
			hess.Add(j, j, bounded(f.curves.curvature[j]))
		}
	}
}

// bounded stands in for a second derivative that does not exist, such as that of x^1.5 at 0. The model is then poorer,
// but the value and the gradient still decide.
func bounded(v float64) float64 {
	const infinite, largest = 1e20, math.MaxFloat64 / 4
	switch {
	case math.Abs(v) <= largest:
		return v
	case math.IsNaN(v):
		return 0
	}
	return math.Copysign(infinite, v)
}

func (f *function) productAt(dst, x, v []float64) {
	f.differentiate(x)
	if f.curves != nil {
		parallel.For(f.pool, len(dst), vectors{f, dst, v}, vectors.multiplyCurves)
	} else {
		vec.Clear(f.pool, dst)
	}
	f.tape.addProduct(dst, v)
}

func (v vectors) multiplyCurves(lo, hi int) {
	for j := lo; j < hi; j++ {
		v.dst[j] = dag.Times(bounded(v.curves.curvature[j]), v.src[j])
	}
}
