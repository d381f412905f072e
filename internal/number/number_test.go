package number

import (
	"math"
	"testing"
)

func TestIsDecimal(t *testing.T) {
	tenth := 0.1
	for v, want := range map[float64]bool{
		0: true, -7: true, 19.99: true, 1e-6: true, 123456789012.345: true, 1<<53 - 1: true,
		1e-7: false, 1.0 / 3: false, 3 * tenth: false, 1e15 + 0.125: false, 1 << 53: false, math.Inf(1): false,
	} {
		if IsDecimal(v) != want {
			t.Errorf("IsDecimal(%v) is %v", v, !want)
		}
	}
}

func TestCrossed(t *testing.T) {
	a, b, inf := 0.1, 0.2, math.Inf(1)
	for bounds, want := range map[[2]float64]bool{
		{0, 1}: false, {-inf, inf}: false, {a + b, 0.3}: false, {a + b - 0.3, 0}: false,
		{1e10 + 1, 1e10}: true, {1e-12, 0}: true, {inf, inf}: true, {inf, 0}: true, {inf, -inf}: true, {math.NaN(), 1}: true,
	} {
		if Crossed(bounds[0], bounds[1]) != want {
			t.Errorf("Crossed(%v) is %v", bounds, !want)
		}
	}
}

func TestSumKeepsWhatRoundingDrops(t *testing.T) {
	var s Sum
	s.Add(0.25)
	s.AddProduct(1<<30+1, 1<<30+1) // 2⁶⁰ + 2³¹ + 1
	s.Add(-(1<<60 + 1<<31))
	if s.Value() != 1.25 {
		t.Errorf("got %v, want 1.25", s.Value())
	}
}

// A machine that fuses the product with one of Add's sums, and not with the others, would leave its rounding error.
func TestSumTakesAProductAsRounded(t *testing.T) {
	for _, v := range []float64{0.1, 1.0 / 3, 1e9 + 0.7} {
		var s Sum
		s.Add(v * 0.7)
		s.Add(-float64(v * 0.7))
		if s.Value() != 0 {
			t.Errorf("%v: %v is left", v, s.Value())
		}
	}
}
