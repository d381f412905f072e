// Package prepare does the work that every attempt at a program shares: presolve, the standard form, and the test of
// convexity.
package prepare

import (
	"context"

	"github.com/dikin-go/dikin/internal/flow"
	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/tr/internal/certificate"
	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/presolve"
	"github.com/dikin-go/dikin/tr/internal/program"
	"github.com/dikin-go/dikin/tr/internal/standard"
)

// Prepared is a program in standard form, in the user's units. Nothing changes it.
type Prepared struct {
	// Program has no ByColumn, which only scaling would read, and which would stay in memory for the whole solve.
	Program *program.Program
	// Mapping leads back to the user's program.
	Mapping program.Mapping
	// Network is Program, if that is one.
	Network *flow.Network
	// Convex reports that the objective is known to be.
	Convex bool
	// Removed is what presolve took out.
	Removed presolve.Counts
}

// Options are what preparation needs to know of the problem and the settings.
type Options struct {
	NoPresolve bool
	Scope      presolve.Scope
	// DeclaredConvex is the user's word on the function, if there is one.
	DeclaredConvex bool
	Convexity      *Convexity
	Tolerance      float64
	Pool           *parallel.Pool
}

// Program prepares p. It may come upon a proof that p is infeasible, and then need not return a program.
func Program(ctx context.Context, p *program.Program, o Options) (*Prepared, *certificate.Proof, error) {
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	r := &Prepared{Program: p, Mapping: program.Identity(p)}
	if !o.NoPresolve {
		if proof, err := r.presolve(ctx, o.Scope); proof != nil || err != nil {
			return nil, proof, err
		}
	}
	var err error
	if r.Program, r.Mapping, err = standard.Form(r.Program, r.Mapping); err != nil {
		return nil, nil, err
	}
	r.Program.ByColumn = nil
	if r.Network = r.Program.Network(); r.Network != nil {
		if proof := r.balanceSupplies(o.Tolerance); proof != nil {
			r.Convex = true // as is any function on an empty set
			return r, proof, nil
		}
	}
	if r.Convex, err = o.Convexity.Of(ctx, r.Program, o.DeclaredConvex, o.Pool); err != nil {
		return nil, nil, err
	}
	return r, nil, nil
}

// ForPivots returns a linear network in the least form that pivots need. It may have fixed columns and parts that do not
// balance, so it is not fit to iterate on.
func ForPivots(p *program.Program) (*Prepared, error) {
	q, err := standard.WithSlacks(p)
	if err != nil {
		return nil, err
	}
	return &Prepared{Program: q, Mapping: program.Identity(p), Network: q.Network(), Convex: true}, nil
}

// Removed returns what presolve takes out of p.
func Removed(ctx context.Context, p *program.Program, scope presolve.Scope) (presolve.Counts, error) {
	r := &Prepared{Program: p}
	_, err := r.presolve(ctx, scope)
	return r.Removed, err
}

func (r *Prepared) presolve(ctx context.Context, scope presolve.Scope) (proof *certificate.Proof, err error) {
	if r.Program.Graph != nil {
		return nil, nil
	}
	reduction, err := presolve.Reduce(ctx, r.Program, scope, func(m *program.Mapping, y []float64) bool {
		proof = certificate.FromDuals(m, y)
		return proof != nil
	})
	if reduction != nil {
		r.Program, r.Mapping, r.Removed = reduction.Program, reduction.Mapping, reduction.Counts
	}
	return proof, err
}

// balanceSupplies proves that a network's supplies do not balance, or else removes their rounding errors.
func (r *Prepared) balanceSupplies(tolerance float64) *certificate.Proof {
	balance := standard.NewBalance(r.Program)
	proof := certificate.FromDuals(&r.Mapping, balance.Worst(max(check.Margin, tolerance/2), 0))
	if proof == nil {
		proof = certificate.FromWholeDuals(&r.Mapping, balance.Worst(0, 0.5/number.MaxDenominator))
	}
	balance.Spread()
	return proof
}

// HiddenCut is certificate.HiddenCut for the user's program, without presolve and its allowance for rounding.
func HiddenCut(ctx context.Context, original *program.Program, violation float64) (*certificate.Proof, error) {
	if !certificate.MayHideCut(original, violation) {
		return nil, nil
	}
	p, mapping, err := standard.Form(original, program.Identity(original))
	if err != nil || p.Graph == nil {
		return nil, err
	}
	return certificate.HiddenCut(ctx, p.Network(), &mapping, violation)
}
