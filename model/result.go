package model

import (
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/dikin-go/dikin/internal/finitejson"
	"github.com/dikin-go/dikin/tr"
)

// Result is the outcome of a solve, in the program's own sense. Objective includes the constant. Each of RowDuals and
// ReducedCosts is the rate at which that optimum grows with the bound that holds, so a scarce resource has a positive
// price in a maximisation. A Certificate does not depend on the sense.
//
// The lookups by name return NaN for a name that the program does not have. Later changes to the program do not
// affect them.
type Result struct {
	tr.Result

	activities    []float64
	rows, columns places
}

// places gives the place of each row or column by its name. Few results are asked, so it builds the map on demand.
type places func() map[string]int

// Interpret turns a result for [Program.Problem] into the program's own terms. The two may share storage.
func (p *Program) Interpret(solved *tr.Result) (*Result, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	} else if solved == nil {
		return nil, errors.New("model: the result is nil")
	}
	return p.newResult(solved), nil
}

// newResult takes a result for [Program.Problem].
func (p *Program) newResult(solved *tr.Result) *Result {
	rows, columns := p.Dims()
	r := &Result{
		Result: *p.sense().Result(solved),
		rows:   placesOf(p.RowNames, rowPrefix, rows), columns: placesOf(p.ColumnNames, columnPrefix, columns),
	}
	if rows > 0 && len(r.X) == columns {
		r.activities = make([]float64, rows)
		p.A.MulVecTo(r.activities, r.X)
	}
	return r
}

// placesOf prefers a name that was given to one made from a place, and then the first that repeats.
func placesOf(names []string, prefix string, count int) places {
	names = slices.Clone(names)
	return sync.OnceValue(func() map[string]int {
		index := make(map[string]int, count)
		for k := range count {
			name := nameOf(names, prefix, k)
			if other, taken := index[name]; !taken || names[other] == "" {
				index[name] = k
			}
		}
		return index
	})
}

// WarmStart returns what [tr.Settings.WarmStart] takes to go on from this result, which shares its storage.
// It is nil, for a cold start, if r is nil or has no point.
func (r *Result) WarmStart() *tr.Result {
	if r == nil || len(r.X) == 0 {
		return nil
	}
	return &r.Result
}

// Value returns a variable's value.
func (r *Result) Value(variable string) float64 { return r.columns.entry(r.X, variable) }

// ReducedCost returns a variable's reduced cost.
func (r *Result) ReducedCost(variable string) float64 {
	return r.columns.entry(r.ReducedCosts, variable)
}

// Dual returns a row's dual value, or shadow price.
func (r *Result) Dual(row string) float64 { return r.rows.entry(r.RowDuals, row) }

// Activity returns a row's value, its entry of A x.
func (r *Result) Activity(row string) float64 { return r.rows.entry(r.activities, row) }

func (p places) entry(values []float64, name string) float64 {
	if p != nil {
		if k, ok := p()[name]; ok && k < len(values) {
			return values[k]
		}
	}
	return math.NaN()
}

// MarshalJSON writes each field of the embedded result under its own name, with null for a NaN or an infinity.
func (r Result) MarshalJSON() ([]byte, error) { return finitejson.Marshal(r) }
