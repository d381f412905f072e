// Package objective evaluates the objective of a derived program, and builds the Hessian M_k of its quadratic model.
package objective

import (
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Objective is the objective at the iterate, and at a trial point.
type Objective struct {
	Value    float64
	Gradient []float64

	program   *program.Program
	mapping   *program.Mapping
	functions *Functions
	pool      *parallel.Pool

	here, trial sample
	scratch     []float64 // in the original variables
	// noise is the rounding error of the function, as last measured. It is measured at most once for each iterate.
	noise         float64
	noiseMeasured bool
}

// sample is the user's function at one point.
type sample struct {
	point    []float64 // in the original variables
	value    float64
	gradient []float64 // in the derived variables and units, as is value
}

// New returns p's objective. functions is used only if p is Smooth.
func New(p *program.Program, m *program.Mapping, functions *Functions, pool *parallel.Pool) *Objective {
	f := &Objective{program: p, mapping: m, functions: functions, pool: pool, Gradient: p.Linear}
	if !p.IsLinear() {
		f.Gradient = memory.Make[float64](p.Cols)
	}
	if p.Smooth {
		f.here, f.trial, f.scratch = f.newSample(), f.newSample(), make([]float64, m.Original.Cols)
	}
	return f
}

func (f *Objective) newSample() sample {
	return sample{point: memory.Make[float64](f.mapping.Original.Cols), gradient: memory.Make[float64](f.program.Cols)}
}

// Try evaluates the user's function at a trial point, and reports whether it and its gradient are finite there.
func (f *Objective) Try(x []float64) bool {
	if !f.program.Smooth {
		return true
	}
	f.mapping.Point(f.pool, f.trial.point, x, true)
	vec.Clear(f.pool, f.scratch)
	f.trial.value = f.functions.Both(f.scratch, f.trial.point) / (f.mapping.Unit * f.mapping.Cost)
	return vec.Finite(f.trial.value) && f.takeGradient(&f.trial)
}

func (f *Objective) differentiate(s *sample) bool {
	vec.Clear(f.pool, f.scratch)
	f.functions.Gradient(f.scratch, s.point)
	return f.takeGradient(s)
}

// takeGradient sets a sample's gradient from the original one in f.scratch, and reports whether it is finite.
func (f *Objective) takeGradient(s *sample) bool {
	vec.Clear(f.pool, s.gradient)
	f.mapping.AddGradient(f.pool, s.gradient, f.scratch)
	return vec.Finite(vec.MaxAbs(f.pool, s.gradient))
}

// Undefined says why the last trial point was refused.
func (f *Objective) Undefined() string {
	if !vec.Finite(f.trial.value) {
		return fmt.Sprintf("Func is %v", f.trial.value)
	}
	for j := range f.mapping.Cols {
		if !vec.Finite(f.trial.gradient[j]) {
			return fmt.Sprintf("Grad[%d] is %v", f.mapping.Column(j), f.trial.gradient[j])
		}
	}
	return "the objective is not finite"
}

// TrialGradient returns the gradient of the user's function at the last trial point, or nil if there is no function.
func (f *Objective) TrialGradient() []float64 { return f.trial.gradient }

// Rescale brings the last trial point into line with a mapping whose Cost has been multiplied by factor.
func (f *Objective) Rescale(factor float64) {
	f.trial.value /= factor
	vec.Scale(f.pool, f.trial.gradient, 1/factor, f.trial.gradient)
}

// Accept makes x, which must be the last trial point, the iterate.
func (f *Objective) Accept(x []float64) {
	f.here, f.trial, f.noiseMeasured = f.trial, f.here, false
	f.Value = f.program.Constant + f.here.value + parallel.Sum(f.pool, len(x), evaluation{f, x}, evaluation.run)
}

type evaluation struct {
	*Objective
	x []float64
}

func (e evaluation) run(lo, hi int) (value float64) {
	p, x, gradient := e.program, e.x[lo:hi], e.Gradient[lo:hi]
	linear := p.Linear[lo:hi]
	switch {
	case p.Coupling != nil:
		for k, c := range linear {
			curve, _ := p.QuadraticRow(lo+k, e.x)
			gradient[k], value = c+curve, value+(c+curve/2)*x[k]
		}
	case p.Diagonal != nil:
		vec.AddMul(nil, gradient, linear, p.Diagonal[lo:hi], x)
		value = (vec.Dot(nil, linear, x) + vec.Dot(nil, gradient, x)) / 2
	case p.Smooth:
		value = vec.Dot(nil, linear, x)
		copy(gradient, linear)
	default:
		return vec.Dot(nil, linear, x)
	}
	if p.Smooth {
		vec.AddScaled(nil, gradient, gradient, 1, e.here.gradient[lo:hi])
	}
	return value
}

// Remainder returns f(x + αd) - f(x) - α∇f(x)ᵀd, where x + αd is the last trial point. It is free of the cancellation
// that a difference of two values of f suffers near a solution.
func (f *Objective) Remainder(alpha float64, d []float64) float64 {
	var remainder float64
	if f.program.Diagonal != nil {
		remainder = alpha * alpha / 2 * parallel.Sum(f.pool, len(d), evaluation{f, d}, evaluation.curvature)
	}
	if !f.program.Smooth {
		return remainder
	}
	slope := alpha * vec.Dot(f.pool, f.here.gradient, d)
	exact := f.trial.value - f.here.value - slope
	trapezoid := (alpha*vec.Dot(f.pool, f.trial.gradient, d) - slope) / 2
	if miss := math.Abs(exact - trapezoid); miss > math.Abs(trapezoid)/4 && f.isNoise(miss) {
		return remainder + trapezoid
	}
	return remainder + exact
}

func (e evaluation) curvature(lo, hi int) (sum float64) {
	for j := lo; j < hi; j++ {
		curve, _ := e.program.QuadraticRow(j, e.x)
		sum += curve * e.x[j]
	}
	return sum
}

// IsSmooth reports whether the objective has a function of the user's.
func (f *Objective) IsSmooth() bool { return f.program.Smooth }

// Cost returns the user's size of a derivative of one.
func (f *Objective) Cost() float64 { return f.mapping.Cost }
