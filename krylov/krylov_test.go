package krylov_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/krylov"
)

type dense struct{ mat.Matrix }

func (a dense) MulVecTo(dst, x []float64) {
	mat.NewVecDense(len(dst), dst).MulVec(a.Matrix, mat.NewVecDense(len(x), x))
}

type diagonalOf struct{ mat.Matrix }

func (a diagonalOf) SolveVecTo(dst, r []float64) {
	for i := range dst {
		dst[i] = r[i] / a.At(i, i)
	}
}

// denseProjector solves the KKT system by Gaussian elimination.
type denseProjector struct{ g, a mat.Matrix }

func (p denseProjector) Project(_ context.Context, d, lambda, r, b []float64) error {
	n, m := len(d), len(lambda)
	kkt, rhs := mat.NewDense(n+m, n+m, nil), make([]float64, n+m)
	kkt.Slice(0, n, 0, n).(*mat.Dense).Copy(p.g)
	kkt.Slice(n, n+m, 0, n).(*mat.Dense).Copy(p.a)
	kkt.Slice(0, n, n, n+m).(*mat.Dense).Copy(p.a.T())
	copy(rhs, r)
	copy(rhs[n:], b)
	var solution mat.VecDense
	err := solution.SolveVec(kkt, mat.NewVecDense(n+m, rhs))
	copy(d, solution.RawVector().Data)
	copy(lambda, solution.RawVector().Data[n:])
	return err
}

func (p denseProjector) MulTransVecTo(dst, lambda []float64) { dense{p.a.T()}.MulVecTo(dst, lambda) }

func normals(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

// shiftedGram returns BᵀB + shift·I for a random B.
func shiftedGram(rng *rand.Rand, n int, shift float64) *mat.Dense {
	b := mat.NewDense(n, n, normals(rng, n*n))
	var gram mat.Dense
	gram.Mul(b.T(), b)
	for i := range n {
		gram.Set(i, i, gram.At(i, i)+shift)
	}
	return &gram
}

func identity(n int) mat.Matrix {
	ones := make([]float64, n)
	floats.AddConst(1, ones)
	return mat.NewDiagDense(n, ones)
}

func TestPCGMatchesDenseSolve(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{1, 5, 40} {
		a, b := shiftedGram(rng, n, 1), normals(rng, n)
		var want mat.VecDense
		if err := want.SolveVec(a, mat.NewVecDense(n, b)); err != nil {
			t.Fatal(err)
		}
		for _, m := range []krylov.Preconditioner{nil, diagonalOf{a}} {
			x, pcg := normals(rng, n), krylov.PCG{Tolerance: 1e-12}
			report, err := pcg.Solve(t.Context(), x, dense{a}, m, b)
			if err != nil || report.Stop != krylov.Converged || !floats.EqualApprox(x, want.RawVector().Data, 1e-9) {
				t.Errorf("n = %d: %+v, %v, x = %v", n, report, err, x)
			}
			if again, _ := pcg.Solve(t.Context(), x, dense{a}, m, b); again.Steps > 1 {
				t.Errorf("n = %d: %d steps from the solution", n, again.Steps)
			}
		}
	}
}

func TestPCGStops(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	a, b := shiftedGram(rng, 20, 1), normals(rng, 20)
	solve := func(ctx context.Context, pcg krylov.PCG, a mat.Matrix) ([]float64, krylov.Report, error) {
		x := make([]float64, 20)
		report, err := pcg.Solve(ctx, x, dense{a}, nil, b)
		return x, report, err
	}
	_, report, _ := solve(t.Context(), krylov.PCG{MaxSteps: 3}, a)
	if report.Stop != krylov.Limit || report.Steps != 3 {
		t.Errorf("with a limit: %+v", report)
	}
	_, report, _ = solve(t.Context(), krylov.PCG{}, shiftedGram(rng, 20, -30))
	if report.Stop != krylov.NegativeCurvature {
		t.Errorf("indefinite: %+v", report)
	}
	x, _, _ := solve(t.Context(), krylov.PCG{Tolerance: 0.5, MaxResidual: 1e-7}, a)
	ax := make([]float64, 20)
	(dense{a}).MulVecTo(ax, x)
	if floats.Distance(ax, b, math.Inf(1)) > 1e-7 {
		t.Errorf("MaxResidual was not met")
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := solve(cancelled, krylov.PCG{}, a); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestSteihaug(t *testing.T) {
	const n, m = 12, 4
	rng := rand.New(rand.NewPCG(3, 1))
	a, g, b := mat.NewDense(m, n, normals(rng, m*n)), normals(rng, n), normals(rng, m)
	convex, indefinite := shiftedGram(rng, n, 1), shiftedGram(rng, n, -15)
	scaling := normals(rng, n)
	floats.Mul(scaling, scaling)
	floats.AddConst(0.1, scaling)

	for _, c := range []struct {
		name     string
		hessian  mat.Matrix
		exact    bool
		residual []float64
		radius   float64
		steps    int
		want     krylov.Stop
	}{
		{name: "interior", hessian: convex, want: krylov.Converged},
		{name: "infeasible start", hessian: convex, residual: b, radius: 1e3, want: krylov.Converged},
		{name: "exact metric", hessian: convex, exact: true, residual: b, want: krylov.Converged},
		{name: "exact metric, boundary", hessian: convex, exact: true, radius: 0.01, want: krylov.Boundary},
		{name: "boundary", hessian: convex, radius: 0.1, want: krylov.Boundary},
		{name: "negative curvature", hessian: indefinite, radius: 1e3, want: krylov.NegativeCurvature},
		{name: "limit", hessian: convex, steps: 2, want: krylov.Limit},
	} {
		t.Run(c.name, func(t *testing.T) {
			sp := &krylov.Subproblem{
				Gradient: g, Hessian: dense{c.hessian}, Projector: denseProjector{identity(n), a},
				Residual: c.residual, Scaling: scaling, Radius: c.radius,
			}
			if c.exact {
				sp.Hessian, sp.Projector = nil, denseProjector{c.hessian, a}
			}
			d, lambda := make([]float64, n), make([]float64, m)
			solver := krylov.Steihaug{Tolerance: 1e-12, MaxSteps: c.steps}
			report, err := solver.Solve(t.Context(), d, lambda, sp)
			if err != nil || report.Stop != c.want {
				t.Fatalf("stopped by %v, %v", report.Stop, err)
			}
			ad, md, wantAd := make([]float64, m), make([]float64, n), make([]float64, m)
			dense{a}.MulVecTo(ad, d)
			dense{c.hessian}.MulVecTo(md, d)
			copy(wantAd, c.residual)
			if !floats.EqualApprox(ad, wantAd, 1e-9) {
				t.Errorf("A d = %v, want %v", ad, wantAd)
			}
			if model := floats.Dot(g, d) + floats.Dot(d, md)/2; c.residual == nil && model >= 0 {
				t.Errorf("the model rose by %v", model)
			}
			switch c.want {
			case krylov.Converged:
				wantD, wantLambda := make([]float64, n), make([]float64, m)
				descent := floats.ScaleTo(md, -1, g)
				err := denseProjector{c.hessian, a}.Project(t.Context(), wantD, wantLambda, descent, c.residual)
				if err != nil || !floats.EqualApprox(d, wantD, 1e-8) || !floats.EqualApprox(lambda, wantLambda, 1e-8) {
					t.Errorf("d = %v and λ = %v, want %v and %v (%v)", d, lambda, wantD, wantLambda, err)
				}
			case krylov.Boundary, krylov.NegativeCurvature:
				if norm := math.Sqrt(floats.Dot(d, floats.MulTo(md, scaling, d))); math.Abs(norm/c.radius-1) > 1e-10 {
					t.Errorf("‖X⁻¹d‖ = %v, want %v", norm, c.radius)
				}
			}
		})
	}
}

func TestPCGReportsBreakdown(t *testing.T) {
	inf := math.Inf(1)
	for name, c := range map[string]struct {
		pcg         krylov.PCG
		diagonal, b []float64
		want        krylov.Stop
	}{
		"zero b":                  {diagonal: []float64{1, 1}, b: []float64{0, 0}, want: krylov.Converged},
		"negative preconditioner": {diagonal: []float64{-1, -1}, b: []float64{1, 1}, want: krylov.Breakdown},
		"underflow":               {diagonal: []float64{1, 1}, b: []float64{1e-200, 0}, want: krylov.Breakdown},
		"unseen residual":         {krylov.PCG{MaxResidual: 0.1}, []float64{1, inf}, []float64{1, 1}, krylov.Breakdown},
	} {
		m := diagonalOf{mat.NewDiagDense(2, c.diagonal)}
		report, err := c.pcg.Solve(t.Context(), make([]float64, 2), dense{identity(2)}, m, c.b)
		if err != nil || report.Stop != c.want {
			t.Errorf("%s: stopped by %v, %v", name, report.Stop, err)
		}
	}
}

func TestErrors(t *testing.T) {
	one, two := dense{identity(1)}, dense{identity(2)}
	pcg := func(c krylov.PCG, a krylov.Operator, m krylov.Preconditioner, b ...float64) error {
		_, err := c.Solve(t.Context(), []float64{0}, a, m, b)
		return err
	}
	steihaug := func(s krylov.Steihaug, sp *krylov.Subproblem) error {
		_, err := s.Solve(t.Context(), []float64{0, 0}, []float64{0}, sp)
		return err
	}
	projector := denseProjector{identity(2), mat.NewDense(1, 2, []float64{0, 1})}
	problem := func(hessian krylov.Operator, radius float64, gradient ...float64) *krylov.Subproblem {
		return &krylov.Subproblem{Gradient: gradient, Hessian: hessian, Projector: projector, Radius: radius}
	}
	for want, err := range map[string]error{
		"b has 2":                  pcg(krylov.PCG{}, one, nil, 1, 1),
		"matrix is nil":            pcg(krylov.PCG{}, nil, nil, 1),
		"matrix is 2 by 2":         pcg(krylov.PCG{}, two, nil, 1),
		"preconditioner is 2 by 2": pcg(krylov.PCG{}, one, diagonalOf{two}, 1),
		"norm, is +Inf":            pcg(krylov.PCG{}, one, nil, 1e200),
		"norm, is NaN":             pcg(krylov.PCG{}, one, nil, math.NaN()),
		"Tolerance is NaN":         pcg(krylov.PCG{Tolerance: math.NaN()}, one, nil, 1),
		"subproblem is nil":        steihaug(krylov.Steihaug{}, nil),
		"no Projector":             steihaug(krylov.Steihaug{}, &krylov.Subproblem{}),
		"Gradient 1":               steihaug(krylov.Steihaug{}, problem(two, 0, 1)),
		"radius is -1":             steihaug(krylov.Steihaug{}, problem(two, -1, 1, 1)),
		"Hessian is 1 by 1":        steihaug(krylov.Steihaug{}, problem(one, 0, 1, 1)),
		"gradient is not finite":   steihaug(krylov.Steihaug{}, problem(two, 0, 1e200, 0)),
		"Absolute -1":              steihaug(krylov.Steihaug{Absolute: -1}, problem(two, 0, 1, 1)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

// counted counts its products.
type counted struct {
	dense
	products *int
}

func (a counted) MulVecTo(dst, x []float64) {
	*a.products++
	a.dense.MulVecTo(dst, x)
}

func TestTrueResidual(t *testing.T) {
	// One edge's Laplacian. The preconditioner grounds the second node, and so never sees its residual.
	edge := dense{mat.NewDense(2, 2, []float64{1, -1, -1, 1})}
	grounded := diagonalOf{mat.NewDiagDense(2, []float64{1, math.Inf(1)})}
	for name, c := range map[string]struct {
		pcg      krylov.PCG
		x, b     []float64
		want     float64
		products int
	}{
		"consistent":   {x: []float64{0, 0}, b: []float64{4, -4}, want: 0, products: 2},
		"inconsistent": {x: []float64{0, 0}, b: []float64{4, -1}, want: 0.75, products: 2},
		"zero b":       {krylov.PCG{Absolute: 5}, []float64{3, 0}, []float64{0, 0}, 3, 2},
		"skipped":      {krylov.PCG{SkipTrueResidual: true}, []float64{0, 0}, []float64{4, -1}, 0, 1},
	} {
		var products int
		report, err := c.pcg.Solve(t.Context(), c.x, counted{edge, &products}, grounded, c.b)
		if err != nil || report.Stop != krylov.Converged || report.TrueResidual != c.want || products != c.products {
			t.Errorf("%s: %+v after %d products, with the error %v", name, report, products, err)
		}
	}
}
