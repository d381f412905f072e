package problem

import (
	"math"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/model"
)

func TestConflictInWords(t *testing.T) {
	var b model.Builder
	b.Variable("x", 1, 4, 0)
	b.Variable("y", math.Inf(-1), math.Inf(1), 0)
	b.AtLeast("need", model.Terms{"x": 1, "y": 1}, 10)
	b.AtMost("cap", model.Terms{"y": 2}, 6)
	b.AtMost("low", model.Terms{"x": 2}, 1.99999999)
	b.AtLeast("high", model.Terms{"y": 2}, 8)
	p, err := b.Program()
	if err != nil {
		t.Fatal(err)
	}
	for want, y := range map[string][]float64{
		"rows need, cap cannot all hold: their weighted sum must be at least 7, " +
			"but the bounds on x make it at most 4": {2, -1, 0, 0},
		"row low cannot hold: it must be at most 1.99999999, but the bounds on x make it at least 2": {0, 0, -3, 0},
		"rows cap, high cannot all hold: their weighted sum must be at least 2, " +
			"but it is 0 whatever the variables are": {0, -1, 0, 1},
	} {
		if got := (Program{p}).findConflict(y).String(); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestRankingKeepsTheGreatestInOrder(t *testing.T) {
	r := ranking[int]{limit: 3}
	for k, score := range []float64{1, 5, 2, 5, 9, 0} {
		r.add(k, score)
	}
	if want := []scored[int]{{4, 9}, {1, 5}, {3, 5}}; !slices.Equal(r.best, want) || r.count != 6 {
		t.Errorf("kept %v of %d, want %v of 6", r.best, r.count, want)
	}
}

func TestNumbersForPeople(t *testing.T) {
	for v, want := range map[float64]string{
		99316008809: "99316008809", 1234567.8: "1234568", 0.1 + 0.2: "0.3", 1e20: "1e+20", math.Inf(-1): "-inf",
		math.Copysign(0, -1): "0",
	} {
		if got := Figure(v); got != want {
			t.Errorf("Figure(%v) = %s, want %s", v, got, want)
		}
	}
	if got := Count(1046528, "arc") + " " + Count(1, "node"); got != "1,046,528 arcs 1 node" {
		t.Error(got)
	}
}
