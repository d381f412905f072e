package tr

import (
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/certificate"
	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/iterate"
	"github.com/dikin-go/dikin/tr/internal/method"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/presolve"
	"github.com/dikin-go/dikin/tr/internal/program"
	"github.com/dikin-go/dikin/tr/internal/scaling"
	"github.com/dikin-go/dikin/tr/internal/standard"
	"github.com/dikin-go/dikin/tr/internal/subproblem"
)

// presolve removes the rows and columns that simple reasoning settles.
func (r *run) presolve() error {
	if r.program.Graph != nil || r.settings.NoPresolve {
		return nil
	}
	reduction, err := presolve.Reduce(r.ctx, r.program, func(m *program.Mapping, y []float64) bool {
		r.proof = certificate.FromDuals(m, y)
		return r.proof != nil
	})
	if reduction != nil {
		r.program, r.mapping = reduction.Program, reduction.Mapping
	}
	return err
}

// standardize adds slacks, and recognises a network.
func (r *run) standardize() (err error) {
	r.program, r.mapping, err = standard.Form(r.program, r.mapping)
	r.standard = r.mapping
	if err == nil && !r.auxiliary {
		r.stats.Rows, r.stats.Columns = r.program.Rows, r.program.Cols
	}
	return err
}

// balanceSupplies proves that a network's supplies do not balance, or else removes their rounding errors.
func (r *run) balanceSupplies() error {
	p := r.program
	if p.Graph == nil {
		return nil
	}
	balance := standard.NewBalance(p)
	r.proof = certificate.FromDuals(&r.standard, balance.Worst(max(check.Margin, r.settings.Tolerance/2), 0))
	if r.proof == nil {
		r.proof = certificate.FromWholeDuals(&r.standard, balance.Worst(0, 0.5/number.MaxDenominator))
	}
	balance.Spread()
	r.network = p.Network()
	return nil
}

// chooseUnits scales the program, and builds the iterate and its subproblem.
func (r *run) chooseUnits() (err error) {
	r.clock.Enter(clock.Prepare)
	p, m, err := scaling.Constraints(r.ctx, r.pool, r.program, r.mapping, scaling.Hints{Guess: r.guess, Settled: r.settled})
	if err != nil {
		return err
	}
	s, w := &r.settings, r.work
	a, err := w.subproblem.Fit(p, precond.Options{
		Kind: s.Projection, Preconditioner: s.Preconditioner, MemoryLimit: s.MemoryLimit, Pool: r.pool,
	}, w.lasting)
	if err != nil {
		return err
	}
	w.step.Reset(p.Rows, p.Cols)
	it := iterate.New(&w.vectors, p, a, r.pool, s.Tolerance, func(j int) float64 { return number.Far / m.Factor(j) })
	r.program, r.mapping = p, m
	r.parts = method.Parts{Iterate: it, Step: &w.step, Tolerance: s.Tolerance, Gamma: s.Gamma, Delta: s.Delta}
	it.F, it.ValueUnit = objective.New(p, &r.mapping, r.functions, r.pool), m.Unit
	model := objective.NewModel(it.F, s.modelSource(), s.ModelHessProd)
	convex := objective.IsConvex(r.ctx, p, r.declaredConvex, r.pool)
	r.parts.Subproblem = subproblem.New(&w.subproblem, it, model, convex, r.clock)
	return nil
}

// domainTrials bounds the search for a point where f is defined.
const domainTrials = 64

// findDomain places the iterate where f is defined: at the guess if it can, and otherwise at one point after another
// that meets the rows.
func (r *run) findDomain() error {
	it := r.parts.Iterate
	if r.keptGuess = r.placeGuess(); it.F.Try(it.X) {
		return nil
	}
	r.keptGuess, r.searched = false, true
	undefined := r.undefinedStart()
	for k := range domainTrials {
		if k > 0 {
			r.starter().Scatter(k - 1)
		}
		if err := r.findInterior(true); err != nil || r.decided() || it.F.Try(it.X) {
			return err
		}
	}
	return fmt.Errorf("%w, and at %d others; give a Start where it is defined", undefined, domainTrials)
}

// scaleObjective takes the objective's unit from its gradient at the last trial point, which becomes the iterate.
func (r *run) scaleObjective() error {
	it := r.parts.Iterate
	scaling.Objective(r.pool, r.program, &r.mapping, it.F.TrialGradient())
	it.F.Rescale(r.mapping.Cost)
	it.F.Accept(it.X)
	it.ValueUnit = r.mapping.Unit * r.mapping.Cost
	if r.ceiling = math.Inf(1); r.keptGuess {
		r.ceiling = it.F.Value
	}
	return nil
}

func (s *Settings) modelSource() objective.Source {
	if s.ModelHessProd != nil {
		return objective.Custom
	}
	return [...]objective.Source{
		AutoCurvature: objective.Given, Differences: objective.Differences,
		LBFGS: objective.LBFGS, NoCurvature: objective.Zero,
	}[s.Curvature]
}
