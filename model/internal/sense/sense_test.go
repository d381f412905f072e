package sense_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/dikin-go/dikin/model/internal/sense"
	"github.com/dikin-go/dikin/tr"
)

func TestMaximizeNegatesTheObjectiveAndTheMultipliersOfACopy(t *testing.T) {
	sample := func(sign float64) *tr.Result {
		return &tr.Result{X: []float64{1}, Objective: 2 * sign, RowDuals: []float64{3 * sign}, ReducedCosts: []float64{4 * sign}}
	}
	for m, sign := range map[sense.Maximize]float64{false: 1, true: -1} {
		var seen []float64
		given := &tr.Settings{WarmStart: sample(1), Callback: func(it tr.Iteration) { seen = append(seen, it.Objective) }}
		s := m.Settings(given)
		s.Callback(tr.Iteration{Objective: 5})
		s.Callback(tr.Iteration{Objective: 5, PhaseOne: true})
		if !reflect.DeepEqual(s.WarmStart, sample(sign)) || !reflect.DeepEqual(given.WarmStart, sample(1)) ||
			!slices.Equal(seen, []float64{5 * sign, 5}) {
			t.Errorf("%v: %+v from %+v, and the callback saw %v", m, s.WarmStart, given.WarmStart, seen)
		}
		if m.Result(nil) != nil || m.Settings(nil) != nil || m.Values(nil) != nil || math.Signbit(m.Value(0)) {
			t.Errorf("%v: nil or 0 changed", m)
		}
	}
}

func TestNamePlace(t *testing.T) {
	for want, flaw := range map[string]*tr.ClaimError{
		`row "2"`: {Row: 2, Column: -1}, `column "3"`: {Row: -1, Column: 3}, "": {Row: -1, Column: -1},
	} {
		if sense.NamePlace(fmt.Errorf("wrapped: %w", flaw), strconv.Itoa, strconv.Itoa); flaw.Place != want {
			t.Errorf("the place is %q, want %q", flaw.Place, want)
		}
	}
}
