package expr

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/internal/dag"
	"github.com/dikin-go/dikin/model/internal/draft"
	"github.com/dikin-go/dikin/model/internal/sense"
	"github.com/dikin-go/dikin/tr"
)

// Verify is [tr.Verify] for a claim in the program's own sense, such as a stored [model.Result]. A [*tr.ClaimError]
// gives the row or the variable by its name.
//
// A result does not say which subgradient it takes at each convex kink, so Verify finds that by a linear program.
func (p *Program) Verify(ctx context.Context, claim *tr.Result, tolerance float64) (*model.Result, error) {
	if r, err := p.crossedResult(); r != nil || err != nil {
		if err == nil && (claim == nil || claim.Status != tr.Infeasible) {
			err = &tr.ClaimError{Claim: tr.Optimal, Row: -1, Column: -1, Cause: r.Reason}
		}
		return r, err
	}
	l, err := p.lift()
	switch {
	case err != nil:
		return nil, err
	case l == nil || claim == nil:
		return p.verify(ctx, claim, tolerance)
	case !l.isLarger():
		return l.smooth.verify(ctx, claim, tolerance)
	}
	return l.verify(ctx, *claim, cmp.Or(tolerance, tr.DefaultTolerance))
}

func (p *Program) verify(ctx context.Context, claim *tr.Result, tolerance float64) (*model.Result, error) {
	problem, expanded, err := p.problem(nil)
	if err != nil {
		return nil, err
	}
	checked, verdict := tr.Verify(ctx, problem, sense.Maximize(p.Base.Maximize).Result(claim), tolerance)
	if checked == nil {
		return nil, verdict
	}
	sense.NamePlace(verdict, p.Base.RowName, p.Base.ColumnName)
	result, err := p.interpret(checked, expanded)
	return result, cmp.Or(err, verdict)
}

// verify completes the claim for the smooth program, and checks it there. A poor completion can only make it fail.
func (l *lifting) verify(ctx context.Context, claim tr.Result, tolerance float64) (*model.Result, error) {
	if err := l.fits(&claim); err != nil {
		return nil, err
	}
	rows, columns := l.user.Base.Dims()
	hasDuals := len(claim.X) > 0 && len(claim.RowDuals) == rows && len(claim.ReducedCosts) == columns
	y, z, proof := claim.RowDuals, claim.ReducedCosts, cmp.Or(claim.Certificate, &tr.Certificate{})
	claim.RowDuals, claim.ReducedCosts, claim.Certificate, claim.Basis, claim.Ranges = nil, nil, nil, nil, nil
	if len(claim.X) > 0 {
		claim.X = l.Extend(claim.X)
	}
	var err error
	switch {
	case claim.Status == tr.Infeasible:
		claim.Certificate, err = l.completeConflict(ctx, proof.RowDuals)
	case claim.Status == tr.Unbounded && len(proof.Ray) > 0 && len(l.Curved) == 0:
		const far = 0x1p200 // so that no constant is left beside it
		ray := slices.Clone(proof.Ray)
		vec.Scale(nil, ray, far, ray)
		ray = l.Extend(ray)
		vec.Scale(nil, ray, 1/far, ray)
		claim.Certificate = &tr.Certificate{Ray: ray}
	case hasDuals && vec.Finite(vec.MaxAbs(nil, claim.X)+vec.MaxAbs(nil, y)+vec.MaxAbs(nil, z)):
		if err = l.addTangents(claim.X); err == nil {
			err = l.completeDuals(ctx, &claim, y, z, tolerance)
		}
	}
	if err != nil {
		return nil, err
	}
	checked, verdict := l.smooth.verify(ctx, &claim, tolerance)
	if checked == nil {
		return nil, verdict
	}
	if flaw, ok := errors.AsType[*tr.ClaimError](verdict); ok && (flaw.Row >= rows || flaw.Column >= columns) {
		flaw.Row, flaw.Column, flaw.Place = -1, -1, "a kink"
	}
	result, err := l.restore(checked.Result)
	return result, cmp.Or(err, verdict)
}

// completeConflict returns a certificate that uses only the sides of the user's rows that y does, or nil.
func (l *lifting) completeConflict(ctx context.Context, y []float64) (*tr.Certificate, error) {
	if len(y) == 0 {
		return nil, nil
	}
	p := model.Program{
		Cost: make([]float64, len(l.Base.Cost)), A: l.Base.A, Lower: l.Base.Lower, Upper: l.Base.Upper,
		RowLower: slices.Clone(l.Base.RowLower), RowUpper: slices.Clone(l.Base.RowUpper),
	}
	for i, v := range y {
		if !(v > 0) {
			p.RowLower[i] = math.Inf(-1)
		}
		if !(v < 0) {
			p.RowUpper[i] = math.Inf(1)
		}
	}
	r, err := p.Solve(ctx, nil)
	if err != nil {
		return nil, err
	}
	return r.Certificate, nil
}

// gradient returns that of the objective at x, as a minimisation.
func (p *Program) gradient(x []float64) ([]float64, error) {
	problem, _, err := p.problem(nil)
	if err != nil {
		return nil, err
	}
	g := make([]float64, len(x))
	if problem.Grad != nil {
		problem.Grad(g, x)
	}
	vec.AddScaled(nil, g, g, 1, problem.Linear)
	if q, ok := problem.Quadratic.(interface {
		DoNonZero(func(i, j int, v float64))
	}); ok {
		q.DoNonZero(func(i, j int, v float64) { g[i] += v * x[j] })
	}
	for j, v := range g {
		if !vec.Finite(v) { // which the check itself will judge
			g[j] = 0
		}
	}
	return g, nil
}

// addTangents adds a row for each curved piece's tangent at x. The piece is convex and so lies above that, and an optimum
// with those rows is one with the pieces.
func (l *lifting) addTangents(x []float64) (err error) {
	if len(l.Curved) == 0 {
		return nil
	}
	var a draft.Entries
	p, at := l.Base, l.Graph.At(x)
	p.A.DoNonZero(a.Add)
	for _, excess := range l.Curved {
		piece := Program{Base: &model.Program{Cost: make([]float64, len(x))}, Objective: Expr(excess), graph: l.Graph}
		g, err := piece.gradient(x)
		if err != nil {
			return err
		}
		if limit := vec.Dot(nil, g, x) - at(dag.Expr(piece.Objective)); vec.Finite(limit) {
			for j, v := range g {
				a.Add(len(p.RowLower), j, v)
			}
			p.RowLower, p.RowUpper = append(p.RowLower, math.Inf(-1)), append(p.RowUpper, limit)
		}
	}
	if p.RowNames != nil {
		p.RowNames = append(p.RowNames, make([]string, len(p.RowLower)-len(p.RowNames))...)
	}
	p.A, err = a.CSR(len(p.RowLower), len(x))
	return err
}

// completeDuals adds the multipliers of the new rows and variables to the user's y and z. They are those of the linear program
// min (∇f - Aᵀy - z)ᵀx on the new rows alone, in a box around the point, which leaves the least residual and gap.
func (l *lifting) completeDuals(ctx context.Context, claim *tr.Result, y, z []float64, tolerance float64) error {
	const finer = 1e-3
	p, x := l.Base, claim.X
	cost, err := l.smooth.gradient(x)
	if err != nil {
		return err
	}
	lp := model.Program{
		Maximize: p.Maximize, Cost: l.sense.Values(cost), A: p.A, Lower: make([]float64, len(x)), Upper: make([]float64, len(x)),
		RowLower: slices.Clone(p.RowLower), RowUpper: slices.Clone(p.RowUpper),
	}
	for i, dual := range y {
		lp.RowLower[i], lp.RowUpper[i] = math.Inf(-1), math.Inf(1)
		columns, coefficients := p.A.Row(i)
		for k, j := range columns {
			lp.Cost[j] -= dual * coefficients[k]
		}
	}
	for j, v := range x {
		if lp.Lower[j], lp.Upper[j] = v-1-math.Abs(v), v+1+math.Abs(v); j < len(z) {
			lp.Cost[j] -= z[j]
		} else {
			lp.Lower[j], lp.Upper[j] = min(max(lp.Lower[j], p.Lower[j]), v), max(min(lp.Upper[j], p.Upper[j]), v)
		}
	}
	r, err := lp.Solve(ctx, &tr.Settings{Tolerance: finer * tolerance})
	if err != nil {
		return err
	}
	claim.RowDuals, claim.ReducedCosts = r.RowDuals, r.ReducedCosts
	for j, v := range r.ReducedCosts {
		if v = l.sense.Value(v); v > 0 && math.IsInf(p.Lower[j], -1) || v < 0 && math.IsInf(p.Upper[j], 1) {
			r.ReducedCosts[j] = 0
		}
	}
	copy(claim.RowDuals, y)
	copy(claim.ReducedCosts, z)
	return ctx.Err()
}
