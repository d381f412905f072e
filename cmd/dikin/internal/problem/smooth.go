package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/expr"
	"github.com/dikin-go/dikin/model/solution"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// Smooth is a program with an expression in its objective. Its rows and columns are described as its base's are.
type Smooth struct {
	Program
	whole *expr.Program
}

// NewSmooth returns the face of p.
func NewSmooth(p *expr.Program) Smooth { return Smooth{Program{p.Base}, p} }

func (s Smooth) String() string {
	if s.whole.Objective.IsConstant() && len(s.whole.Rows) == 0 {
		return s.Program.String()
	}
	return s.describe("nonlinear program")
}

// Solve implements [Problem].
func (s Smooth) Solve(ctx context.Context, settings *tr.Settings) (*Answer, error) {
	return s.answer(s.whole.Solve(ctx, settings))
}

// Verify implements [Problem].
func (s Smooth) Verify(ctx context.Context, claim *solution.File, tolerance float64) (*Answer, error) {
	if err := s.fits(&claim.Result); err != nil {
		return nil, err
	}
	return s.answer(s.whole.Verify(ctx, &claim.Result, tolerance))
}

// answer names the rows of a conflict, and no more, if Base has only a part of some.
func (s Smooth) answer(result *model.Result, err error) (*Answer, error) {
	a, err := s.Program.answer(result, err)
	if a == nil || len(s.whole.Rows) == 0 || a.Status != tr.Infeasible || a.Certificate == nil {
		return a, err
	}
	var names []string
	weights := a.Certificate.RowDuals
	negligible := negligibleWeight * largest(weights)
	for i, y := range weights {
		if math.Abs(y) > negligible {
			names = append(names, s.RowName(i))
		}
	}
	if len(names) > maxNamed {
		names = append(names[:maxNamed], "and "+Grouped(len(names)-maxNamed)+" more")
	}
	a.Reason = "no point within the bounds meets these rows together: " + strings.Join(names, ", ")
	a.Evidence = func(int) []Table { return nil }
	return a, err
}

func (s Smooth) relaxedProblem() (*tr.Problem, error) {
	relaxed := *s.whole
	relaxed.Base, relaxed.Rows = s.Relaxed(), nil
	return relaxed.Problem(nil)
}

// Survey implements [Problem]. It shows the objective in the parts that the solver would get.
func (s Smooth) Survey() *Survey {
	p, err := s.relaxedProblem()
	if err != nil {
		survey := s.Program.Survey()
		survey.warn("%v", err)
		return survey
	}
	data := *s.whole.Base
	data.Cost, data.Constant = p.Linear, p.Constant // of the costs, only the sizes are shown
	if data.Maximize {
		data.Constant = -p.Constant
	}
	data.Quadratic, _ = p.Quadratic.(*sparse.CSR)
	survey := Program{&data}.Survey()
	if p.Func != nil {
		survey.fact("Nonlinear part", nonlinearity(p, data.Maximize))
	}
	if count := len(s.whole.Rows); count > 0 {
		survey.fact("Kinks", "in "+Count(count, "row")+"; only the linear terms are counted here")
	}
	if p.Start != nil {
		survey.fact("Start", "given")
	}
	return survey
}

func nonlinearity(p *tr.Problem, maximize bool) string {
	form := "separable"
	if p.Hess != nil {
		form = "with an explicit Hessian"
	} else if p.HessProd != nil {
		form = "with a Hessian so dense that only its products are used"
	}
	shape := map[bool]string{false: "convex", true: "concave"}[maximize]
	if p.Convex {
		return form + "; proved " + shape
	}
	return form + "; not known to be " + shape
}

// WriteMPS implements [Problem], for an objective that is linear or quadratic.
func (s Smooth) WriteMPS(w io.Writer, warn func(string)) error {
	p, err := s.expanded("MPS")
	if err != nil {
		return err
	}
	return p.WriteMPS(w, warn)
}

// WriteDIMACS implements [Problem], for a program that is a network.
func (s Smooth) WriteDIMACS(w io.Writer, warn func(string)) error {
	p, err := s.expanded("DIMACS")
	if err != nil {
		return err
	}
	return p.WriteDIMACS(w, warn)
}

func (s Smooth) expanded(format string) (Program, error) {
	p, err := s.whole.Expanded()
	if err != nil {
		return Program{}, fmt.Errorf("%s cannot hold this problem: %w", format, cmp.Or(errors.Unwrap(err), err))
	}
	return Program{p}, nil
}
