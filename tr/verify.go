package tr

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/prepare"
	"github.com/dikin-go/dikin/tr/internal/presolve"
	"github.com/dikin-go/dikin/tr/internal/program"
	"github.com/dikin-go/dikin/tr/internal/simplex"
)

// ClaimError says why a result's claim does not hold.
type ClaimError struct {
	// Claim is Optimal, Infeasible or Unbounded.
	Claim Status
	// Row or Column is the index of the constraint or variable that is most at fault. The other is -1, or both are.
	Row, Column int
	// Place names what is at fault, such as "row 3", or is empty. Cause is the rest of the sentence.
	// Both are for people, and their wording may change.
	Place, Cause string
}

func (e *ClaimError) Error() string {
	return fmt.Sprintf("the result is not shown to be %v: %s", e.Claim, e.flaw())
}

func (e *ClaimError) flaw() string {
	if e.Place == "" {
		return e.Cause
	}
	return e.Place + " " + e.Cause
}

// Verify checks a claim about p to the tolerance (0 for the default), without solving. It reads the claim's Status,
// X, RowDuals, ReducedCosts, Basis and Certificate. A status that claims nothing is checked as if it were Optimal.
//
// It returns a copy of the claim, which shares its vectors, with the Objective, Residuals and Local that it found.
// The test of an optimum is of first order, so with Local any stationary point passes. Vertex and Ranges are not tested, and
// are cleared. If the claim is false, the error is a [*ClaimError] and the copy has no Certificate. With any other error
// there is no copy.
func Verify(ctx context.Context, p *Problem, claim *Result, tolerance float64) (*Result, error) {
	q, err := p.program(ctx)
	if err != nil {
		return nil, err
	}
	tolerance = cmp.Or(tolerance, p.defaultTolerance())
	if err := cmp.Or(checkFraction("the tolerance", tolerance, 0), checkSizes(q, claim)); err != nil {
		return nil, fmt.Errorf("tr: %w", err)
	}
	point := pointOf(ctx, p, q, claim)
	convex, err := objective.IsConvex(ctx, q, p.Convex, nil)
	if err != nil {
		return nil, err
	}
	m := check.Measures{Objective: math.NaN(), Primal: math.NaN(), Dual: math.NaN(), Gap: math.NaN()}
	if point != nil {
		m = point.Measure()
	}
	checked := *claim
	checked.Objective, checked.Residuals = m.Objective, residualsOf(m)
	checked.Local, checked.Vertex, checked.Ranges = !convex, false, nil
	flaw := findFlaw(q, claim, point, m, tolerance)
	if flaw == nil && claim.Status != Infeasible {
		proof, err := prepare.HiddenCut(ctx, q, m.Violation)
		if err != nil {
			return nil, err
		}
		if proof != nil {
			flaw = check.Overall("the rows and bounds are missed by %.3g in all, and in exact arithmetic no point meets them", m.Violation)
		}
	}
	if flaw == nil && claim.Basis != nil && claim.Status != Infeasible && claim.Status != Unbounded {
		if flaw, err = basisFlaw(ctx, point, claim.Basis, tolerance); err != nil {
			return nil, err
		}
	}
	if flaw != nil {
		checked.Certificate, checked.Basis = nil, nil
		return &checked, newClaimError(claim.Status, flaw)
	}
	return &checked, nil
}

// checkSizes returns an error unless each of the claim's vectors is empty or fits the program.
func checkSizes(q *program.Program, claim *Result) error {
	if claim == nil {
		return errors.New("the result is nil")
	}
	fits := func(name string, v []float64, n int) error {
		if len(v) == 0 {
			return nil
		}
		return checkLength(name, v, n)
	}
	proof := cmp.Or(claim.Certificate, &Certificate{})
	return cmp.Or(fits("X", claim.X, q.Cols), fits("RowDuals", claim.RowDuals, q.Rows),
		fits("ReducedCosts", claim.ReducedCosts, q.Cols),
		fits("Certificate.RowDuals", proof.RowDuals, q.Rows), fits("Certificate.Ray", proof.Ray, q.Cols))
}

// pointOf returns the claim's point, with its multipliers if it has both kinds. It is nil if there is none.
func pointOf(ctx context.Context, p *Problem, q *program.Program, claim *Result) *check.Point {
	if len(claim.X) != q.Cols || !vec.Finite(vec.MaxAbs(nil, claim.X)) {
		return nil
	}
	point := &check.Point{Program: q, X: claim.X}
	if len(claim.RowDuals) == q.Rows && len(claim.ReducedCosts) == q.Cols {
		point.Y, point.Z = claim.RowDuals, claim.ReducedCosts
	}
	if !q.Smooth {
		return point
	}
	x := slices.Clone(claim.X)
	for j := range x {
		x[j] = min(max(x[j], q.Lower[j]), q.Upper[j])
	}
	point.Value, point.Gradient, point.GradientError = p.functions(q).Evaluate(x)
	if q.Graph == nil && !vec.Finite(vec.MaxAbs(nil, point.Gradient)) {
		never := func(*program.Mapping, []float64) bool { return false }
		if reduction, _ := presolve.Reduce(ctx, q, presolve.Basic, never); reduction != nil {
			point.Fixed = reduction.Removed
		}
	}
	return point
}

func findFlaw(q *program.Program, claim *Result, point *check.Point, m check.Measures, tolerance float64) *check.Flaw {
	proof := cmp.Or(claim.Certificate, &Certificate{})
	switch status := claim.Status; {
	case status == Infeasible && len(proof.RowDuals) == 0, status == Unbounded && len(proof.Ray) == 0:
		return check.Overall("there is no certificate")
	case status == Infeasible:
		return check.Infeasible(q, proof.RowDuals)
	case point == nil:
		if j := slices.IndexFunc(claim.X, func(v float64) bool { return !vec.Finite(v) }); j >= 0 {
			return check.InColumn(j, "has the value %v", claim.X[j])
		}
		return check.Overall("there is no point")
	case !(m.Primal <= tolerance):
		return point.PrimalFlaw(tolerance)
	case status == Unbounded:
		return check.Unbounded(q, claim.X, proof.Ray)
	case len(claim.RowDuals) != q.Rows || len(claim.ReducedCosts) != q.Cols:
		return check.Overall("the row duals or the reduced costs are missing")
	case !(m.Dual <= tolerance):
		return point.DualFlaw(tolerance)
	case !(m.Gap <= tolerance):
		return check.Overall("the gap is %.3g, above the tolerance %.3g", m.Gap, tolerance)
	}
	return nil
}

// basisFlaw tests the positions at an optimum, and that a linear program's basic columns and rows make a basis.
func basisFlaw(ctx context.Context, point *check.Point, basis *Basis, tolerance float64) (*check.Flaw, error) {
	q := point.Program
	if !basis.fits(q) {
		return check.Overall("the basis does not have a position for each of %d columns and %d rows", q.Cols, q.Rows), nil
	}
	positions := basis.joined(nil)
	if flaw := point.BasisFlaw(positions, tolerance); flaw != nil || !q.IsLinear() {
		return flaw, nil
	}
	solver, err := simplex.New(q)
	if err != nil {
		return nil, err
	}
	basic, rank, err := solver.Rank(ctx, positions)
	if err != nil || basic == q.Rows && rank == basic {
		return nil, err
	}
	return check.Overall("%d columns and rows are basic and %d of them independent, and a basis has %d", basic, rank, q.Rows), nil
}

func newClaimError(status Status, flaw *check.Flaw) *ClaimError {
	e := &ClaimError{Claim: Optimal, Row: flaw.Row, Column: flaw.Column, Cause: flaw.Cause}
	if status == Infeasible || status == Unbounded {
		e.Claim = status
	}
	if e.Row >= 0 {
		e.Place = fmt.Sprintf("row %d", e.Row)
	} else if e.Column >= 0 {
		e.Place = fmt.Sprintf("column %d", e.Column)
	}
	return e
}
