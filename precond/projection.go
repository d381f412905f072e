package precond

import (
	"context"
	"errors"
	"fmt"

	"github.com/dikin-go/dikin/precond/internal/kkt"
	"github.com/dikin-go/dikin/precond/internal/normal"
	"github.com/dikin-go/dikin/sparse"
)

// Options configure a [Projection]. A nil *Options, and each zero field, means the default.
type Options struct {
	Kind Kind
	// Preconditioner, when set, takes the place of Kind.
	Preconditioner Preconditioner
	// MemoryLimit, in bytes, bounds a direct factor, its matrix and its ordering. The default is most of the memory that is free.
	// Beyond it, Auto turns to PCG and Direct fails.
	MemoryLimit int64
	Pool        *sparse.Pool
	// RequireCoupling forbids leaving Metric.Coupling out. Given one, Auto then takes a direct factor whatever its work, and
	// Factorize fails if that does not fit in memory, or if Kind or Preconditioner asks for PCG.
	RequireCoupling bool
}

// Metric is the positive definite matrix G of a projection.
type Metric struct {
	// Diagonal is positive. An infinite entry holds its variable at zero.
	Diagonal []float64
	// Coupling, if not nil, has G's entries off the diagonal, in both triangles; its own diagonal is ignored.
	// Only a direct factor holds them. A projection that runs PCG, or cannot afford them, leaves them out and says so in
	// [Stats], unless Options.RequireCoupling is set.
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

	a        *sparse.Product
	system   *kkt.System
	refiner  kkt.Refiner
	selector selector
	ready    bool // whether the last Factorize succeeded
	residual float64
}

// NewProjection returns a projection for A, which is ready once Factorize has succeeded.
// It treats A as a network when A is a *sparse.Incidence, and looks for one among the rows of any other.
func NewProjection(a *sparse.Product, options *Options) (*Projection, error) {
	if a == nil || a.Matrix() == nil {
		return nil, errors.New("precond: the matrix is nil, or does not come from sparse.NewProduct")
	}
	if options == nil {
		options = new(Options)
	}
	if kind := options.Kind; kind < Auto || kind > IncompleteCholesky {
		return nil, fmt.Errorf("precond: unknown %v", kind)
	}
	if options.MemoryLimit < 0 {
		return nil, fmt.Errorf("precond: the memory limit %d is negative", options.MemoryLimit)
	}
	selector, err := newSelector(a, *options)
	if err != nil {
		return nil, err
	}
	system := kkt.NewSystem(a, options.Pool)
	return &Projection{a: a, system: system, refiner: kkt.Refiner{System: system}, selector: selector}, nil
}

// Stats returns the state of the projection and its work so far.
func (p *Projection) Stats() Stats {
	stats := p.selector.stats()
	stats.Residual = p.residual
	return stats
}

// Reset clears the counts and forgets what the automatic choice has learnt from past metrics. It keeps the orderings
// and the storage.
func (p *Projection) Reset() {
	p.residual = 0
	p.selector.reset()
}

// Factorize sets G, whose storage must stay unchanged until the last Project with it.
// The first call, and any with a new pattern of Coupling, also chooses the method and orders the matrix.
// After an error the projection cannot be used until a later call succeeds.
func (p *Projection) Factorize(ctx context.Context, g Metric) error {
	if p.a == nil {
		return errors.New("precond: the projection does not come from NewProjection")
	}
	err := p.system.SetMetric(kkt.Metric(g))
	if err == nil {
		err = p.selector.factorize(ctx, p.system, g.Coupling)
	}
	p.ready = err == nil
	return err
}

// MulTransVecTo sets dst = Aᵀλ. It panics if a length is wrong.
func (p *Projection) MulTransVecTo(dst, lambda []float64) { p.a.MulTransVecTo(dst, lambda) }

// Project solves the equations. A nil b is zero. On entry lambda is a first guess, which PCG starts from.
// d must not share storage with r. To fall short of Accuracy, as with a b that no d can meet, is no error.
func (p *Projection) Project(ctx context.Context, d, lambda, r, b []float64) error {
	if !p.ready {
		return errors.New("precond: Project needs a successful Factorize first")
	}
	if rows, cols := p.a.Dims(); len(d) != cols || len(r) != cols || len(lambda) != rows || b != nil && len(b) != rows {
		return fmt.Errorf("precond: d, r, lambda and b have %d, %d, %d and %d entries for a %d by %d matrix",
			len(d), len(r), len(lambda), len(b), rows, cols)
	}
	for {
		solver := p.selector.solver()
		err := p.system.Solve(ctx, solver, d, lambda, r, b, kkt.Accuracy(p.Accuracy))
		if err == nil {
			p.residual, err = p.refiner.Refine(ctx, solver, d, lambda, r, b, p.Accuracy.Residual)
		}
		if !errors.Is(err, normal.ErrSlow) {
			return err
		}
		if err := p.selector.strengthen(ctx, p.system); err != nil {
			return err
		}
	}
}
