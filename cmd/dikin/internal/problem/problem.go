// Package problem gives networks, programs and traffic assignments one face for the commands, and describes them and
// their answers in the user's terms.
package problem

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/solution"
	"github.com/dikin-go/dikin/tr"
)

// Problem is what a file holds.
type Problem interface {
	// String gives the kind of problem and its size.
	String() string
	// Names returns a solution that has only the problem's names.
	Names() *solution.File
	// WarmStart returns the part of an earlier solution that a solve can start from.
	WarmStart(earlier *solution.File) (*tr.Result, error)
	Solve(ctx context.Context, settings *tr.Settings) (*Answer, error)
	// Verify returns the claim with the objective and residuals that it measured, and an error if the claim is false.
	// The answer is nil if the claim does not fit the problem.
	Verify(ctx context.Context, claim *solution.File, tolerance float64) (*Answer, error)
	// Survey describes the data.
	Survey() *Survey
	// WriteMPS and WriteDIMACS return an error, before they write, if the format cannot hold the problem.
	// They warn of what other programs will not read.
	WriteMPS(w io.Writer, warn func(string)) error
	WriteDIMACS(w io.Writer, warn func(string)) error
}

// Routed is a problem that is solved by routes.
type Routed interface {
	// Pack returns a table's routes in the form that a solution holds them in.
	Pack(lines []solution.Route) (*tr.Result, error)
}

// Answer is a solution and what can be said about it.
type Answer struct {
	*solution.File
	// RelativeGap is set for the problems that are solved by routes.
	RelativeGap *float64
	// Sent is set for a greatest flow at least cost, and Limits for a network with side constraints.
	Sent   *float64
	Limits []Limit
	// Unmet is set if any demand may go unmet, and Notes are further facts about the point.
	Unmet *float64
	Notes []Fact
	// Remark follows the statement that an optimum is verified, with what more was or was not proved.
	Remark string
	// Evidence lists, up to a limit, the parts of the problem that a certificate involves, or otherwise the
	// bottlenecks, dearest first.
	Evidence func(limit int) []Table
	// Picture is nil unless the problem is on a network.
	Picture func() *Picture
}

// Verdict returns the status in words.
func (a *Answer) Verdict() string {
	switch {
	case a.Status == tr.Optimal && a.Local:
		return "local optimum"
	case a.Status == tr.IterationLimit:
		return "iteration limit"
	case a.Status == tr.TimeLimit:
		return "time limit"
	}
	return a.Status.String()
}

// HasObjective reports whether the objective means anything.
func (a *Answer) HasObjective() bool {
	return a.Status != tr.Infeasible && a.Status != tr.Unbounded && vec.Finite(a.Objective)
}

// fits returns an error unless a solution's vector is empty or has the wanted length.
func fits(v []float64, entry string, want int, place string) error {
	if len(v) != 0 && len(v) != want {
		return fmt.Errorf("the solution has %s, for %s", Count(len(v), entry), Count(want, place))
	}
	return nil
}

// pointOf returns the vectors alone, so that the names can be freed.
func pointOf(earlier *solution.File) (*tr.Result, error) {
	if len(earlier.X) == 0 {
		return nil, errors.New("the solution holds no point to start from")
	}
	return &tr.Result{X: earlier.X, RowDuals: earlier.RowDuals, ReducedCosts: earlier.ReducedCosts}, nil
}
