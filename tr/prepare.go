package tr

import (
	"github.com/dikin-go/dikin/internal/flow"
	"github.com/dikin-go/dikin/tr/internal/certificate"
	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/presolve"
	"github.com/dikin-go/dikin/tr/internal/program"
	"github.com/dikin-go/dikin/tr/internal/scale"
	"github.com/dikin-go/dikin/tr/internal/standard"
)

// reduce presolves the problem and brings it to standard form. It sets r.proof if that shows it to be infeasible.
func (r *run) reduce() (p *program.Program, err error) {
	r.clock.Enter(clock.Prepare)
	if err := r.ctx.Err(); err != nil {
		return nil, err
	}
	p, m := r.original, program.Identity(r.original)
	if p.Graph == nil && !r.settings.NoPresolve {
		reduction, err := presolve.Reduce(r.ctx, p)
		if err != nil {
			return nil, err
		}
		if reduction.Conflict == nil {
			p, m = reduction.Program, reduction.Mapping
		}
		// A conflict too slight to prove is left for the method, which can meet the rows to the tolerance.
		r.proof = certificate.FromDuals(&reduction.Mapping, reduction.Conflict)
	}
	if p, r.standard, err = standard.Form(p, m); err != nil {
		return nil, err
	}
	if !r.auxiliary {
		r.stats.Rows, r.stats.Columns = p.Rows, p.Cols
	}
	if p.Graph == nil {
		return p, nil
	}
	balance := standard.NewBalance(p)
	if y := balance.Worst(max(check.Margin, r.settings.Tolerance/2)); y != nil && r.proof == nil {
		r.proof = certificate.FromDuals(&r.standard, y)
	}
	balance.Spread()
	tail, head := p.Graph.Arcs()
	r.network = &flow.Network{Tail: tail, Head: head, Supply: p.RowLower, Lower: p.Lower, Upper: p.Upper, Cost: p.Linear}
	return p, nil
}

// prepare builds the state, at a point inside the bounds.
func (r *run) prepare(p *program.Program) error {
	r.clock.Enter(clock.Prepare)
	p, m, err := scale.Constraints(r.ctx, r.pool, p, r.standard)
	if err != nil {
		return err
	}
	if err := r.work.fit(p, &r.settings); err != nil {
		return err
	}
	s := &state{
		solve: r.solve, workspace: r.work, settings: &r.settings, program: p, mapping: &m, userPoint: r.userPoint,
		regularization: newRegularization(),
	}
	s.listSides()
	s.furthestBound = program.LargestFinite(p.Lower, p.Upper)
	r.state = s
	r.placeGuess()
	s.f = objective.New(p, &m, r.functions, r.pool)
	if !s.f.Try(s.x) {
		return s.undefinedStart()
	}
	scale.Objective(r.pool, p, &m, s.f.TrialGradient())
	s.f.Rescale(m.Cost)
	s.f.Accept(s.x)
	s.model = objective.NewModel(s.f, r.settings.modelSource(), r.settings.ModelHessProd)
	s.usualModel = s.model
	s.convex = objective.IsConvex(r.ctx, p, r.declaredConvex, r.pool)
	s.feasibility = r.settings.Tolerance / 2 * smallestRow
	return nil
}

// smallestRow is the size first assumed for the terms of the smallest row, in units where the data are near one.
const smallestRow = 1e-2

// placeGuess sets x to the user's guess or the origin, moved inside the bounds.
func (r *run) placeGuess() {
	s, keep := r.state, guessMargin
	if r.guess == nil {
		s.placeInside(1, 0.5, 1)
		return
	}
	s.setGuess(r.guess)
	if r.settings.Method == Affine && r.settings.WarmStart == nil {
		keep = keptMargin
	}
	s.placeInside(guessMargin, guessMargin, keep)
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
