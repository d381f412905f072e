package precond

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

// Options configure a [Projection]. A nil *Options, and each zero field, means the default.
type Options struct {
	Kind Kind
	// Preconditioner, when set, takes the place of Kind.
	Preconditioner Preconditioner
	// MemoryLimit, in bytes, bounds a direct factor. The default is most of the memory that is free.
	// Beyond it, Auto turns to PCG and Direct fails.
	MemoryLimit int64
	Pool        *sparse.Pool
}

// Metric is the positive definite matrix G of a projection.
type Metric struct {
	// Diagonal is positive. An infinite entry holds its variable at zero.
	Diagonal []float64
	// Coupling, if not nil, has G's entries off the diagonal, in both triangles; its own diagonal is ignored.
	// A projection that cannot afford them leaves them out, and says so in [Stats].
	Coupling *sparse.CSR
	// Shift δ ≥ 0 turns A d = b into A d - δλ = b, which keeps λ bounded where rows are nearly dependent.
	Shift float64
}

// Accuracy says how well to solve. The zero value is close to full precision.
type Accuracy struct {
	// PCG may stop when the error of d, in G's norm, is below Absolute, or has fallen by the factor Relative.
	Relative, Absolute float64
	// Residual, when positive, is a bound on the equations' largest error, which refinement tries to meet.
	// If it is infinite, the error is not even measured.
	Residual float64
}

const defaultRelative = 1e-12

// Stats describe a projection and count its work.
type Stats struct {
	// Kind is the one in use. It is Auto for a Preconditioner of the caller's.
	Kind Kind
	// Coupled reports that Metric.Coupling is in use.
	Coupled bool
	// Indefinite reports that the last direct factorisation had to change a pivot of G, which is therefore not positive
	// definite. Otherwise G is so at least on the null space of A.
	Indefinite bool
	// Factorizations counts direct factorisations and preconditioner builds, and Steps the steps of PCG.
	Factorizations, Steps int
	// Residual is the equations' largest error after the last refinement. A direct projection always refines, and
	// PCG only for a small Accuracy.Residual; otherwise it is zero.
	Residual float64
}

// Projection solves
//
//	G d + Aᵀλ = r,  A d = b.
//
// With b = 0, d is the projection of G⁻¹r on the null space of A in G's metric. The rows of A may be dependent.
// It implements krylov.Projector.
type Projection struct {
	// Accuracy applies to the calls of Project that follow.
	Accuracy Accuracy

	a          *sparse.Product
	rows, cols int
	options    Options
	network    *networkNormal  // nil unless A is an incidence matrix
	bordered   *borderedNormal // nil unless A is another matrix that is nearly one
	shape      shape
	coupling   pattern
	direct     *direct
	iterative  *iterative
	// standby is the factorisation that PCG may give way to, once analysed is set.
	standby   *direct
	analysed  bool
	reverting bool // whether the next metric goes back to PCG
	ready     bool // whether the last Factorize succeeded
	stats     Stats

	metric  Metric
	w, rhs  []float64 // W = G⁻¹ on the eliminated columns, and the reduced right-hand side
	refiner refiner
}

// NewProjection returns a projection for A, which is ready once Factorize has succeeded.
// It treats A as a network when A is a *sparse.Incidence, and looks for one among the rows of any other.
func NewProjection(a *sparse.Product, options *Options) (*Projection, error) {
	if a == nil || a.Matrix() == nil {
		return nil, errors.New("precond: the matrix is nil, or does not come from sparse.NewProduct")
	}
	p := &Projection{a: a}
	if options != nil {
		p.options = *options
	}
	if kind := p.options.Kind; kind < Auto || kind > IncompleteCholesky {
		return nil, fmt.Errorf("precond: unknown %v", kind)
	}
	if p.options.MemoryLimit < 0 {
		return nil, fmt.Errorf("precond: the memory limit %d is negative", p.options.MemoryLimit)
	}
	p.rows, p.cols = a.Dims()
	p.w, p.rhs = memory.Make[float64](p.cols), memory.Make[float64](p.rows)
	if _, ok := a.Matrix().(*sparse.Incidence); !ok {
		return p, nil
	}
	var order numbering
	if p.options.Preconditioner == nil && p.options.Kind != IncompleteCholesky { // those take the matrix as a CSR
		order = newNumbering(a)
	}
	var err error
	if p.network, err = newNetworkNormal(a, order, p.options.Pool); err != nil {
		return nil, err
	}
	return p, nil
}

// Stats returns the state of the projection and its work so far.
func (p *Projection) Stats() Stats {
	stats := p.stats
	if p.direct != nil {
		stats.Kind, stats.Coupled = Direct, p.direct.coupled
		stats.Indefinite = p.direct.factor.ReplacedNegative() > 0
	} else if p.iterative != nil {
		stats.Kind = p.iterative.kind
	}
	return stats
}

// Reset clears the counts and forgets what the automatic choice has learnt from past metrics. It keeps the orderings
// and the storage.
func (p *Projection) Reset() {
	p.stats = Stats{}
	if p.iterative != nil {
		p.iterative.reset()
		p.reverting = p.direct != nil
	}
}

// Factorize sets G, whose storage must stay unchanged until the last Project with it.
// The first call, and any with a new pattern of Coupling, also chooses the method and orders the matrix.
// After an error the projection cannot be used until a later call succeeds.
func (p *Projection) Factorize(ctx context.Context, g Metric) error {
	if p.a == nil {
		return errors.New("precond: the projection does not come from NewProjection")
	}
	err := p.factorize(ctx, g)
	p.ready = err == nil
	return err
}

func (p *Projection) factorize(ctx context.Context, g Metric) error {
	if err := p.setMetric(g); err != nil {
		return err
	}
	var ptr, ind []int32
	if g.Coupling != nil {
		ptr, ind, _ = g.Coupling.Raw()
	}
	if p.coupling.changed(ptr, ind) || p.direct == nil && p.iterative == nil {
		if err := p.choose(ctx, g.Coupling); err != nil {
			p.direct, p.iterative = nil, nil
			return err
		}
		p.refiner = refiner{}
	}
	if p.reverting && p.iterative != nil {
		p.direct, p.refiner = nil, refiner{}
	}
	p.reverting = false
	if s := p.iterative; p.direct == nil {
		switched, err := p.switchToDirect(ctx, s.work(s.kind, s.steps))
		if err != nil {
			return err
		}
		if !switched {
			if s.normal.assemble(p.w, g.Shift); s.outgrown() {
				return s.escalate(ctx)
			}
			return s.update(ctx)
		}
	}
	return p.factorizeDirect(ctx)
}

func (p *Projection) factorizeDirect(ctx context.Context) error {
	for _, j := range p.direct.kept() {
		p.w[j] = 0
	}
	p.stats.Factorizations++
	return p.direct.factorize(ctx, p.w, p.metric)
}

func (p *Projection) setMetric(g Metric) error {
	if len(g.Diagonal) != p.cols {
		return fmt.Errorf("precond: the metric has %d entries for %d columns", len(g.Diagonal), p.cols)
	}
	if !(g.Shift >= 0) || math.IsInf(g.Shift, 1) {
		return fmt.Errorf("precond: the shift %v is negative or not finite", g.Shift)
	}
	if g.Coupling != nil {
		if rows, cols := g.Coupling.Dims(); rows != p.cols || cols != p.cols {
			return fmt.Errorf("precond: the coupling is %d by %d for %d columns", rows, cols, p.cols)
		}
	}
	p.metric = g
	if least := vec.Invert(p.options.Pool, p.w, g.Diagonal); !(least >= leastDiagonal) {
		j := slices.IndexFunc(g.Diagonal, func(v float64) bool { return !(v >= leastDiagonal) })
		return fmt.Errorf("precond: column %d: the metric's diagonal is %v, want at least %v",
			j, g.Diagonal[j], leastDiagonal)
	}
	return nil
}

// leastDiagonal keeps W and its sums finite.
const leastDiagonal = 1e-290

// MulTransVecTo sets dst = Aᵀλ. It panics if a length is wrong.
func (p *Projection) MulTransVecTo(dst, lambda []float64) { p.a.MulTransVecTo(dst, lambda) }

// Project solves the equations. A nil b is zero. On entry lambda is a first guess, which PCG starts from.
// d must not share storage with r. To fall short of Accuracy, as with a b that no d can meet, is no error.
func (p *Projection) Project(ctx context.Context, d, lambda, r, b []float64) error {
	if !p.ready {
		return errors.New("precond: Project needs a successful Factorize first")
	}
	if len(d) != p.cols || len(r) != p.cols || len(lambda) != p.rows || b != nil && len(b) != p.rows {
		return fmt.Errorf("precond: d, r, lambda and b have %d, %d, %d and %d entries for a %d by %d matrix",
			len(d), len(r), len(lambda), len(b), p.rows, p.cols)
	}
	for {
		err := p.solve(ctx, d, lambda, r, b, p.Accuracy)
		if err == nil {
			err = p.refine(ctx, d, lambda, r, b)
		}
		if !errors.Is(err, errSlow) {
			return err
		}
		if err := p.strengthen(ctx); err != nil {
			return err
		}
	}
}

// solve eliminates d = W(r - Aᵀλ), solves (A W Aᵀ + δI) λ = A W r - b, and recovers d. A nil r is zero.
func (p *Projection) solve(ctx context.Context, d, lambda, r, b []float64, accuracy Accuracy) error {
	pool := p.options.Pool
	if r == nil {
		clear(p.rhs)
	} else {
		vec.Mul(pool, d, p.w, r)
		p.a.MulVecTo(p.rhs, d)
	}
	if b != nil {
		vec.AddScaled(pool, p.rhs, p.rhs, -1, b)
	}
	if err := p.solveReduced(ctx, lambda, r, accuracy); err != nil {
		return err
	}
	p.a.MulTransVecTo(d, lambda)
	parallel.For(pool, p.cols, recovery{d, p.w, r}, recovery.run)
	if p.direct != nil {
		p.direct.unpackKept(d)
	}
	return ctx.Err()
}

// solveReduced sets lambda from p.rhs.
func (p *Projection) solveReduced(ctx context.Context, lambda, r []float64, accuracy Accuracy) error {
	rhs := p.rhs
	if p.network != nil && (p.direct == nil || p.direct.network != nil) {
		defer p.network.leave(p.options.Pool, lambda)
		lambda, rhs = p.network.enter(p.options.Pool, lambda, rhs)
	}
	if p.direct != nil {
		p.direct.solve(lambda, rhs, r)
		return nil
	}
	slow, err := p.iterative.solve(ctx, lambda, rhs, accuracy)
	if slow {
		return errSlow
	}
	return err
}

type recovery struct{ d, w, r []float64 }

func (c recovery) run(lo, hi int) {
	d := c.d[lo:hi]
	if c.r == nil {
		vec.Scale(nil, d, -1, d)
	} else {
		vec.AddScaled(nil, d, c.r[lo:hi], -1, d)
	}
	vec.Mul(nil, d, c.w[lo:hi], d)
}
