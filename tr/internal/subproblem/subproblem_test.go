package subproblem_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/iterate"
	"github.com/dikin-go/dikin/tr/internal/methodtest"
	"github.com/dikin-go/dikin/tr/internal/program"
	pt "github.com/dikin-go/dikin/tr/internal/programtest"
	"github.com/dikin-go/dikin/tr/internal/subproblem"
)

type (
	vec  = []float64
	rows = [][]float64
)

type damping vec

func (d damping) AddDamping(diagonal vec, lo, hi int) { floats.Add(diagonal[lo:hi], d[lo:hi]) }

// solveKKT returns the d and λ of (Q + diag(D))d + Aᵀλ = top and A d = bottom.
func solveKKT(t *testing.T, p *program.Program, diagonal, top, bottom vec) (d, lambda vec) {
	n := p.Cols
	k := mat.NewDense(n+p.Rows, n+p.Rows, nil)
	k.Copy(pt.Hessian(p))
	for j, v := range diagonal {
		k.Set(j, j, k.At(j, j)+v)
		for i := range p.Rows {
			k.Set(n+i, j, p.Matrix().At(i, j))
			k.Set(j, n+i, p.Matrix().At(i, j))
		}
	}
	var solution mat.VecDense
	methodtest.NoError(t, solution.SolveVec(k, mat.NewVecDense(n+p.Rows, slices.Concat(top, bottom))))
	return solution.RawVector().Data[:n], solution.RawVector().Data[n:]
}

func factorized(t *testing.T, p *program.Program, x vec, d damping, kind precond.Kind) (*subproblem.Solver, *subproblem.Step, *iterate.Iterate) {
	parts := methodtest.New(t, p, x, methodtest.Options{Projection: kind})
	s := parts.Subproblem
	s.UpdateScaling(subproblem.EveryBound)
	methodtest.NoError(t, s.UpdateModel())
	methodtest.NoError(t, s.Factorize(t.Context(), d, 0, true))
	return s, parts.Step, parts.Iterate
}

var thorough = subproblem.Accuracy{Energy: 1e-11, Residual: 1e-11, Direct: 1e-11, CG: 1e-10}

func TestStepSolvesTheKKTSystem(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x := r.Interior(5, 12)
		x, diagonal := pt.Plus(x, 1, r.Vector(12, -0.3, 0.3)), r.Vector(12, 0.1, 10) // off the rows
		gradient := pt.Gradient(p, x)
		d, lambda := solveKKT(t, p, diagonal, pt.Plus(make(vec, 12), -1, gradient), pt.Plus(p.RowLower, -1, pt.Times(p.Matrix(), x)))
		for _, kind := range []precond.Kind{precond.Direct, precond.Jacobi} {
			s, step, it := factorized(t, p, x, diagonal, kind)
			pt.Must(s.Minimize(t.Context(), step, gradient, 0, thorough))
			pt.Near(t, kind.String()+": d", step.D, d, 1e-7)
			pt.Near(t, kind.String()+": λ", step.Lambda, lambda, 1e-7)
			pt.Near(t, "dᵀQd", s.Curvature(d), floats.Dot(d, pt.Times(pt.Hessian(p), d)), 1e-12)
			pt.Near(t, "x", it.X, x, 0)
			if work := s.TakeWork(); work.Factorizations != 1 || s.TakeWork().Factorizations != 0 || pt.Must(s.AdaptRegularization(step)) {
				t.Errorf("%v: the work is %+v or is counted twice, or a good step is refused", kind, work)
			}
		}
	})
}

func TestLeastSquares(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		r.Curved = false
		p, x := r.Interior(5, 12)
		parts, weights, b := methodtest.New(t, p, x, methodtest.Options{}), r.Vector(12, 0.1, 10), r.Vector(5, -1, 1)
		copy(parts.Step.Gradient, p.Linear)
		methodtest.NoError(t, parts.Subproblem.PrepareLeastSquares(t.Context(), weights, []int32{11}))
		methodtest.NoError(t, parts.Subproblem.LeastSquares(t.Context(), parts.Step, b, 1e-10))
		weights[11] = 1e11 // held
		d, lambda := solveKKT(t, p, weights, p.Linear, b)
		pt.Near(t, "d and λ", slices.Concat(parts.Step.D, parts.Step.Lambda), slices.Concat(d, lambda), 1e-7)
	})
}

func TestDependentRows(t *testing.T) {
	p := pt.Spec{A: rows{{1, 1}, {2, 2}}, RowLower: vec{4, 8}}.Program()
	s, step, _ := factorized(t, p, vec{1, 1}, damping{1, 3}, precond.Direct)
	pt.Must(s.Minimize(t.Context(), step, p.Linear, 0, thorough))
	pt.Near(t, "d", step.D, vec{1.5, 0.5}, 1e-8)
}

// concave negates some of the curvature.
func concave(r pt.Random) (*program.Program, vec) {
	r.Curved = true
	p, x := r.Interior(3, 12)
	floats.Scale(-1, p.Diagonal[:8])
	return p, x
}

func TestIndefiniteModelFallsWithinTheRadius(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x := concave(r)
		for _, plain := range []bool{true, false} {
			s, step, it := factorized(t, p, x, program.Filled(12, 0.01), precond.Direct)
			want := thorough
			want.Plain = plain
			pt.Must(s.Minimize(t.Context(), step, it.Reduced, 0.7, want))
			pt.Near(t, "Ad", pt.Times(p.Matrix(), step.D), make(vec, 3), 1e-8)
			// Within a radius below one, the ellipsoid lies inside the bounds.
			length, rise := s.ScaledNorm(step.D), pt.Value(p, pt.Plus(x, 1, step.D))-pt.Value(p, x)
			if !(rise < 0 && length <= 0.7*1.5 && it.StepToBound(step.D)*length >= 1-1e-12) || plain && math.Abs(length-0.7) > 1e-8 {
				t.Errorf("plain %v: f rises by %v over the length %v", plain, rise, length)
			}
		}
	})
}

func TestBendingLosesNothing(t *testing.T) {
	bent := 0
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x := r.Interior(3, 15)
		floats.Scale(10, p.Linear)
		diagonal := program.Filled(15, 1)
		s, step, it := factorized(t, p, x, diagonal, precond.Direct)
		fall := func(alpha float64) float64 {
			return pt.Value(p, x) - pt.Value(p, pt.Plus(x, alpha, step.D)) - alpha*alpha/2*floats.Dot(step.D, step.D)
		}
		pt.Must(s.Minimize(t.Context(), step, it.Reduced, 0, thorough))
		straight := fall(min(1, 0.9*it.StepToBound(step.D)))
		line := pt.Must(s.Bend(t.Context(), step, subproblem.Quadratic{Gradient: it.Reduced, Damped: true}, 0.9))
		pt.Near(t, "Ad", pt.Times(p.Matrix(), step.D), make(vec, 3), 1e-7)
		pt.Near(t, "the decrease", line.Decrease(), fall(line.Alpha), 1e-6)
		if !(line.Decrease() >= straight-1e-6 && line.Alpha < it.StepToBound(step.D)) {
			t.Errorf("%+v, against a straight fall of %v", line, straight)
		}
		bent += len(s.Bent())
	})
	if bent == 0 {
		t.Error("no step was bent")
	}
}

func TestLeaveSaddle(t *testing.T) {
	// The origin is stationary on x₀ + x₁ + x₂ = 0, and is a minimum there if the first curvature is above -½.
	for curvature, want := range map[float64]bool{-2: true, -0.4: false} {
		p := pt.Spec{
			A: rows{{1, 1, 1}}, RowLower: vec{0}, Lower: vec{-1, -1, -1}, Q: rows{{curvature, 0, 0}, {0, 1, 0}, {0, 0, 1}},
		}.Program()
		s, step, it := factorized(t, p, make(vec, 3), program.Filled(3, 1e-6), precond.Direct)
		predicted := pt.Must(s.LeaveSaddle(t.Context(), step, 1e-8, 0.1))
		if predicted > 0 != want || want && !(it.StepToBound(step.D) > 1) {
			t.Errorf("with the curvature %v, %v gains %v", curvature, step.D, predicted)
		} else if want {
			pt.Near(t, "Ad and f", vec{floats.Sum(step.D), pt.Value(p, step.D)}, vec{0, -predicted}, 1e-9)
		}
	}
}

func TestWorkspaceFollowsTheMatrix(t *testing.T) {
	var w subproblem.Workspace
	fit := func(s pt.Spec) *sparse.Product {
		s.RowLower = vec{0, 0}
		return pt.Must(w.Fit(s.Program(), precond.Options{}, true))
	}
	matrix := func(entry float64) pt.Spec { return pt.Spec{A: rows{{1}, {entry}}} }
	if first := fit(matrix(2)); fit(matrix(2)) != first || fit(matrix(3)) == first {
		t.Error("the projection must be kept just when the matrix is the same")
	}
	arc := pt.Spec{Tail: []int32{0}, Head: []int32{1}}
	first := fit(arc)
	if arc.Tail[0], arc.Head[0] = 1, 0; fit(arc) == first {
		t.Error("a change in the user's own storage goes unnoticed")
	}
}

func TestAStepThatOverflowsIsTriedAgainAndThenRefused(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x := r.Interior(5, 12)
		s, step, _ := factorized(t, p, x, r.Vector(12, 0.1, 10), precond.Direct)
		step.Lambda[0] = math.NaN()
		tries := 0
		again, err := s.AdaptRegularization(step)
		for ; again && tries < 100; tries++ {
			again, err = s.AdaptRegularization(step)
		}
		if tries == 0 || err == nil {
			t.Errorf("%d more tries, and the error %v", tries, err)
		}
	})
}
