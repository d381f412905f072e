package expr

import (
	"math"
	"testing"
)

// Newton's model of a minimal surface is far out wherever the surface is steep, as at the edge of this obstacle.
func TestAMinimalSurfaceOverAnObstacle(t *testing.T) {
	const side = 42
	h := 1.0 / (side - 1)
	p, v := box(side*side, 0, inf)
	var areas []Expr
	for k := range v {
		i, j := k/side, k%side
		x, y := float64(i)*h, float64(j)*h
		if i%(side-1) == 0 || j%(side-1) == 0 {
			p.Base.Lower[k] = math.Sin(math.Pi*x) / 2
			p.Base.Upper[k] = p.Base.Lower[k]
		} else if math.Hypot(x-0.4, y-0.55) < 0.2 {
			p.Base.Lower[k] = 0.6
		}
		if i+1 < side && j+1 < side {
			areas = append(areas, Sqrt(Square(v[k+side].Sub(v[k])).Add(Square(v[k+1].Sub(v[k]))).Shift(h*h)).Scale(h))
		}
	}
	p.Objective = Sum(areas...)
	if r := solved(t, p, nil); r.Stats.Iterations > 30 {
		t.Errorf("%d iterations", r.Stats.Iterations)
	}
}
