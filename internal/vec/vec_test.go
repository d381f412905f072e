package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-go/dikin/internal/parallel"
)

func TestKernelsMatchTheirPlainTwins(t *testing.T) {
	rng, pool := rand.New(rand.NewPCG(1, 1)), parallel.NewPool(3)
	defer pool.Close()
	for _, n := range []int{0, 1, 7, 8, 9, 31, 5*parallel.Chunk + 3} {
		random := func() []float64 {
			v := make([]float64, n)
			for i := range v {
				v[i] = rng.NormFloat64()
			}
			return v
		}
		x, y, z, got, want := random(), random(), random(), random(), random()
		for name, run := range map[string]func() (float64, float64){
			"Dot":       func() (float64, float64) { return Dot(pool, x, y), dotPlain(x, y) },
			"MaxAbs":    func() (float64, float64) { return MaxAbs(pool, x), maxAbsPlain(x) },
			"Invert":    func() (float64, float64) { return Invert(pool, got, x), invertPlain(want, x) },
			"AddScaled": func() (_, _ float64) { AddScaled(pool, got, x, 3, y); addScaledPlain(want, x, y, 3); return },
			"Mul":       func() (_, _ float64) { Mul(pool, got, x, y); mulPlain(want, x, y); return },
			"AddMul":    func() (_, _ float64) { AddMul(pool, got, z, x, y); addMulPlain(want, z, x, y); return },
			"Scale":     func() (_, _ float64) { Scale(pool, got, 3, x); scalePlain(want, x, 3); return },
		} {
			copy(got, want)
			if a, b := run(); a != b && math.Abs(a-b) > 1e-11 || !floats.EqualApprox(got, want, 1e-14) {
				t.Errorf("%s differs from its twin for n = %d: %v and %v", name, n, a, b)
			}
		}
		if want := floats.Dot(z, floats.MulTo(want, x, y)); math.Abs(WeightedDot(pool, z, x, y)-want) > 1e-11 {
			t.Errorf("WeightedDot is wrong for n = %d", n)
		}
		for i := 0; i < min(n, 20); i++ {
			spoilt := slices.Clone(x)
			spoilt[i] = math.NaN()
			if !math.IsNaN(MaxAbs(pool, spoilt)) || !math.IsNaN(Invert(pool, got, spoilt)) {
				t.Errorf("a NaN at %d of %d was missed", i, n)
			}
		}
	}
}
