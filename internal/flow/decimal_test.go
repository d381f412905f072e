package flow

import (
	"math"
	"reflect"
	"testing"
)

func TestDecimalsBecomeWhole(t *testing.T) {
	got := build([]float64{0.1 + 0.2, -0.3}, arc{0, 1, -inf, 2.5, 19.99}, arc{1, 0, 0, inf, -3}).AsWhole()
	want := &Whole{build([]float64{3, -3}, arc{0, 1, -inf, 25, 1999}, arc{1, 0, 0, inf, -300}), 10, 100, true}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestOtherCostsAreRounded(t *testing.T) {
	got := build([]float64{1, -1}, arc{0, 1, 0, 1, math.Pi}).AsWhole()
	if got == nil || got.Exact || !got.Integral() || math.Abs(got.Cost[0]/got.PerCost-math.Pi) > 1e-13 {
		t.Errorf("got %+v", got)
	}
}

func TestOtherFlowsHaveNoWholeForm(t *testing.T) {
	for _, upper := range []float64{1.0 / 3, 1e-7, 1e20} {
		if got := build([]float64{0, 0}, arc{0, 1, 0, upper, 1}).AsWhole(); got != nil {
			t.Errorf("a bound of %v: got %+v", upper, got)
		}
	}
}
