package bound

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

const columns = 67

type fixture struct {
	lower, upper    Side
	x, d, out, more []float64
}

func newFixture() *fixture {
	rng := rand.New(rand.NewPCG(1, 1))
	random := func(low, high float64) []float64 {
		v := make([]float64, columns)
		for j := range v {
			v[j] = low + (high-low)*rng.Float64()
		}
		return v
	}
	f := &fixture{x: random(-9, 9), d: random(-1, 1), out: random(-2, 2), more: random(-2, 2)}
	for sign, b := range [2]*Side{&f.lower, &f.upper} {
		*b = Side{Sign: float64(1 - 2*sign), S: random(0.2, 3), Z: random(0.1, 2), Dz: random(-1, 1), Spare: random(0, 1)}
		b.Bound = floats.AddScaledTo(make([]float64, columns), f.x, -b.Sign, b.S)
		b.Release([]int32{3, 8, int32(10 + sign), 66})
	}
	return f
}

func (f *fixture) all() []float64 {
	return slices.Concat(f.x, f.out, f.lower.S, f.lower.Z, f.lower.Dz, f.lower.Spare, f.upper.S, f.upper.Z, f.upper.Dz, f.upper.Spare)
}

// A range of one column always goes to the plain kernel, and a long one to the assembly where there is any.
func TestKernelsMatchTheirPlainTwins(t *testing.T) {
	for name, run := range map[string]func(f *fixture, b *Side, lo, hi int) Reach{
		"AddCurvature": func(f *fixture, b *Side, lo, hi int) (r Reach) { b.AddCurvature(f.out, lo, hi); return },
		"Aim": func(f *fixture, b *Side, lo, hi int) (r Reach) {
			b.Aim(f.out, f.d, Target{0.3, 0.7, 0.5}, lo, hi)
			return
		},
		"CompleteStep": func(f *fixture, b *Side, lo, hi int) Reach { return b.CompleteStep(f.d, lo, hi) },
		"Recentre": func(f *fixture, b *Side, lo, hi int) (r Reach) {
			b.Recentre(f.out, f.d, &Corrector{0.5, 1.5, 0.8, 0.6}, lo, hi)
			return
		},
		"Pin":             func(f *fixture, b *Side, lo, hi int) (r Reach) { b.Pin(f.x, f.d, 0.1, lo, hi); return },
		"Advance":         func(f *fixture, b *Side, lo, hi int) (r Reach) { b.Advance(f.x, f.d, 0.1, lo, hi); return },
		"Complementarity": func(_ *fixture, b *Side, lo, hi int) Reach { return Reach{SDz: b.Complementarity(lo, hi)} },
		"DualResidual": func(f *fixture, _ *Side, lo, hi int) Reach {
			return Reach{Dual: DualResidual(&f.lower, &f.upper, f.out, f.more, 0.5, 1, lo, hi)}
		},
		"Regularize": func(f *fixture, _ *Side, lo, hi int) (r Reach) { Regularize(f.out, f.x, 2, 3, lo, hi); return },
	} {
		whole, single := newFixture(), newFixture()
		got := run(whole, &whole.lower, 0, columns).Merge(run(whole, &whole.upper, 0, columns))
		var want Reach
		for _, b := range []*Side{&single.lower, &single.upper} {
			for j := range columns {
				want = want.Merge(run(single, b, j, j+1))
			}
		}
		near := func(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-12 }
		if !floats.EqualFunc(append(whole.all(), got.Primal, got.Dual, got.ZDs, got.SDz, got.DsDz),
			append(single.all(), want.Primal, want.Dual, want.ZDs, want.SDz, want.DsDz), near) {
			t.Errorf("%s differs from its twin: %+v and %+v", name, got, want)
		}
		if got == (Reach{}) && slices.Equal(whole.all(), newFixture().all()) {
			t.Errorf("%s did nothing", name)
		}
	}
}

func TestRetractedPairsStayPositive(t *testing.T) {
	f, r := newFixture(), Retraction{Step: 4, Low: 0.05, Mu: 0.1, Lift: 0.03}
	before := newFixture()
	var want float64
	for j, s := range f.lower.S {
		if nextS, nextZ := s+r.Step*f.d[j], f.lower.Z[j]+r.Step*f.lower.Dz[j]; min(nextS, nextZ) < 0 && f.lower.Z[j] != 0 {
			want += math.Abs(nextS * nextZ)
		}
	}
	if got := f.lower.Retract(f.d, r, 0, columns); want == 0 || math.Abs(got-want) > 1e-12*want {
		t.Errorf("the overshoot is %v, want %v", got, want)
	}
	f.upper.Retract(f.d, r, 0, columns)
	for j, d := range f.d {
		if d*before.d[j] < 0 || math.Abs(d) > math.Abs(before.d[j]) {
			t.Errorf("column %d: d went from %v to %v", j, before.d[j], d)
		}
		for _, b := range []*Side{&f.lower, &f.upper} {
			if s, z := b.S[j]+r.Step*b.Sign*d, b.Z[j]+r.Step*b.Dz[j]; b.Z[j] != 0 && !(s > 0 && z > 0) {
				t.Errorf("column %d: the step leads to s = %v and z = %v", j, s, z)
			}
		}
	}
}
