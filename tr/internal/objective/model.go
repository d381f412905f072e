package objective

import (
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

// Source says where M_k comes from.
type Source int

// The sources of M_k.
const (
	Given       Source = iota // the quadratic term and the user's Hessian
	Differences               // the quadratic term and differences of the user's gradient
	LBFGS                     // the quadratic term and a quasi-Newton matrix
	Zero                      // nothing
	Custom                    // the user's product, for the whole objective
)

// hugeCurvature stands in for an infinite second derivative, such as that of |x|^1.5 at zero.
const hugeCurvature = 1e20

// Model is M_k. It is a known part, Diagonal and Coupling, unless it is Implicit and known only by its products.
// The two are then an approximation, to precondition with.
type Model struct {
	Diagonal []float64 // nil if zero
	Coupling *sparse.CSR
	Implicit bool

	f      *Objective
	source Source
	// product adds the implicit part's product with v to dst.
	product func(dst, v []float64)
	custom  func(dst, x, v []float64)

	x, room   []float64
	direction []float64 // in the original variables
	assembly
	estimator
	last   history
	nearby sample
	bfgs   *quasiNewton
}

// NewModel returns a model of f. custom is needed only for that source.
func NewModel(f *Objective, source Source, custom func(dst, x, v []float64)) *Model {
	p, user := f.program, f.functions
	m := &Model{f: f, source: source, custom: custom}
	if m.step = differenceStep; p.Smooth && user.IsDifferenced() {
		m.step = coarseStep
	}
	switch {
	case source == Zero:
		return m
	case source == Custom:
		m.product = m.addCustom
	case !p.Smooth:
		m.Diagonal, m.Coupling = p.Diagonal, p.Coupling
		return m
	case source == LBFGS:
		m.bfgs = newQuasiNewton(f.pool, p.Cols, f.mapping.Cols)
		m.product = m.bfgs.addProduct
	case source == Given && user.Hess != nil:
		m.builder = sparse.NewBuilder(f.mapping.Original.Cols, f.mapping.Original.Cols)
	case source == Given && user.HessProd != nil:
		m.custom, m.product = user.HessProd, m.addCustom
	case source == Differences || user.HessDiag == nil:
		m.source, m.nearby, m.product = Differences, f.newSample(), m.addDifference
	}
	m.Diagonal, m.Implicit = make([]float64, p.Cols), m.product != nil
	if source != Custom {
		m.Coupling = p.Coupling
	}
	if m.custom != nil {
		m.direction, f.scratch = make([]float64, f.mapping.Original.Cols), make([]float64, f.mapping.Original.Cols)
		f.here.point = vec.Resize(f.here.point, f.mapping.Original.Cols)
		f.trial.point = vec.Resize(f.trial.point, f.mapping.Original.Cols)
	}
	return m
}

// Update builds the model at the objective's iterate x. It may need room, each variable's distance to its
// nearest bound. Both must stay unchanged while the model is in use.
func (m *Model) Update(x, room []float64) (err error) {
	f := m.f
	if m.source == Zero || !f.program.Smooth && m.source != Custom {
		return nil
	}
	m.x, m.room = x, room
	vec.Clear(f.pool, m.Diagonal)
	switch {
	case m.bfgs != nil:
		m.bfgs.update(x, f.here.gradient)
		m.bfgs.addDiagonal(m.Diagonal)
	case m.product != nil:
		if !f.program.Smooth {
			f.mapping.Point(f.pool, f.here.point, x, true)
		}
		err = m.probe()
	case m.builder != nil:
		err = m.assemble()
	default:
		m.askDiagonal()
	}
	if m.Coupling == nil && !m.Implicit {
		m.coverPeaks()
	}
	if f.program.Diagonal != nil && m.source != Custom {
		vec.AddScaled(f.pool, m.Diagonal, m.Diagonal, 1, f.program.Diagonal)
	}
	return err
}

// askDiagonal sets Diagonal from the user's HessDiag.
func (m *Model) askDiagonal() {
	f := m.f
	f.functions.HessCalls++
	vec.Clear(f.pool, f.scratch)
	f.functions.HessDiag(f.scratch, f.here.point)
	parallel.For(f.pool, f.mapping.Cols, m, (*Model).takeDiagonal)
}

// NeedsRoom reports whether Update does.
func (m *Model) NeedsRoom() bool { return m.product != nil }

// IsEstimate reports whether the model comes from differences, whose errors can make a convex Hessian indefinite.
func (m *Model) IsEstimate() bool { return m.source == Differences }

// secondOrder returns the factor that takes a second derivative in columns i and j to the derived units.
func (m *Model) secondOrder(i, j int) float64 {
	mapping := m.f.mapping
	return mapping.Factor(i) * mapping.Factor(j) / (mapping.Unit * mapping.Cost)
}

func (m *Model) takeDiagonal(lo, hi int) {
	for j := lo; j < hi; j++ {
		v := m.secondOrder(j, j) * m.f.scratch[m.f.mapping.Column(j)]
		switch {
		case math.Abs(v) <= hugeCurvature:
			m.Diagonal[j] = v
		case !math.IsNaN(v): // a missing second derivative only slows the solve
			m.Diagonal[j] = math.Copysign(hugeCurvature, v)
		}
	}
}

// MulVecTo sets dst = M_k v.
func (m *Model) MulVecTo(dst, v []float64) {
	parallel.For(m.f.pool, len(v), modelProduct{m, dst, v}, modelProduct.known)
	if m.Implicit {
		m.products++
		m.product(dst, v)
	}
}

type modelProduct struct {
	*Model
	dst, v []float64
}

func (p modelProduct) known(lo, hi int) {
	diagonal := p.Diagonal
	if p.Implicit {
		diagonal = p.f.program.Diagonal
	}
	if diagonal == nil || p.source == Custom {
		clear(p.dst[lo:hi])
	} else {
		vec.Mul(nil, p.dst[lo:hi], diagonal[lo:hi], p.v[lo:hi])
	}
	for i := lo; i < hi && p.Coupling != nil; i++ {
		cols, vals := p.Coupling.Row(i)
		for k, j := range cols {
			p.dst[i] += vals[k] * p.v[j]
		}
	}
}

func (m *Model) addCustom(dst, v []float64) {
	f := m.f
	f.functions.HessCalls++
	f.mapping.Direction(f.pool, m.direction, v)
	vec.Clear(f.pool, f.scratch)
	m.custom(f.scratch, f.here.point, m.direction)
	f.mapping.AddGradient(f.pool, dst, f.scratch)
}

// IsExact reports whether the quadratic model is the objective itself.
func (m *Model) IsExact() bool {
	p := m.f.program
	return !p.Smooth && m.source != Custom && (m.source != Zero || p.Diagonal == nil)
}

// HidesCurvature reports whether M_k is positive semidefinite whatever the objective's Hessian is.
func (m *Model) HidesCurvature() bool { return m.source == Zero || m.bfgs != nil }

// IsLowRank reports whether M_k differs from its Diagonal and Coupling by a matrix of low rank.
func (m *Model) IsLowRank() bool { return m.bfgs != nil }
