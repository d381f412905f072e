package expr

import (
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/tr"
)

// uncrossed returns p with each lower bound that lies above its upper one brought down to that, and names the first.
// Modelling languages pass such bounds on, as a program that is infeasible.
func (p *Program) uncrossed() (q *Program, reason string) {
	if p == nil || p.Base == nil {
		return p, ""
	}
	base, copied := *p.Base, *p
	uncross := func(kind string, name func(int) string, lowers, uppers []float64) []float64 {
		shared := true
		for k, lower := range lowers[:min(len(lowers), len(uppers))] {
			if upper := uppers[k]; vec.Finite(lower-upper) && number.Crossed(lower, upper) {
				if reason == "" {
					reason = fmt.Sprintf("%s %q has crossed bounds: no number lies between lower %v and upper %v", kind, name(k), lower, upper)
				}
				if shared {
					lowers, shared = slices.Clone(lowers), false
				}
				lowers[k] = upper
			}
		}
		return lowers
	}
	base.Lower = uncross("variable", base.ColumnName, base.Lower, base.Upper)
	base.RowLower = uncross("constraint", base.RowName, base.RowLower, base.RowUpper)
	if copied.Base = &base; reason == "" {
		return p, ""
	}
	return &copied, reason
}

// crossedResult returns the result for a program with crossed bounds, which are their own certificate, and otherwise nil.
func (p *Program) crossedResult() (*model.Result, error) {
	q, reason := p.uncrossed()
	if reason == "" {
		return nil, nil
	}
	if err := q.Validate(); err != nil {
		return nil, err
	}
	none := math.NaN()
	return q.Base.Interpret(&tr.Result{
		Status: tr.Infeasible, Reason: reason, Objective: none, Residuals: tr.Residuals{Primal: none, Dual: none, Gap: none},
	})
}
