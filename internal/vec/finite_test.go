package vec

import (
	"math"
	"testing"
)

func TestFiniteOfProducts(t *testing.T) {
	for _, c := range []struct {
		x, y float64
		want bool
	}{
		{0.1, 0.3, true}, {-1.0 / 3, 1e300, true}, {0, 1, true}, {math.MaxFloat64, -1, true}, {1e-300, 1e-20, true},
		{1e200, 1e200, false}, {math.Inf(-1), 1, false}, {math.Inf(1), 0, false}, {math.NaN(), 1, false},
	} {
		if got := Finite(c.x * c.y); got != c.want {
			t.Errorf("Finite(%v * %v) = %v", c.x, c.y, got)
		}
	}
}
