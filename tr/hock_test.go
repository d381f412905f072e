package tr_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// hockProblem is from Hock and Schittkowski, "Test examples for nonlinear programming codes" (1981).
// f takes complex numbers so that a complex step gives its exact gradient.
type hockProblem struct {
	number int
	f      func(x []complex128) complex128
	a      [][]float64
	// rowUpper is nil for equations.
	rowLower, rowUpper, lower, upper, start []float64
	// optima has the published value, and then any other local minimum's.
	optima []float64
}

type floats64 = []float64

func pow(z complex128, n int) complex128 {
	if n == 0 {
		return 1
	}
	return z * pow(z, n-1)
}

func hockProblems() []hockProblem {
	root3 := math.Sqrt(3)
	box := func(x []complex128) complex128 { return -x[0] * x[1] * x[2] }
	chain := [][]float64{{1, 3, 0, 0, 0}, {0, 0, 1, 1, -2}, {0, 1, 0, 0, -1}}
	squares := func(x []complex128) complex128 { return pow(x[1]+x[2]-2, 2) + pow(x[3]-1, 2) + pow(x[4]-1, 2) }
	return []hockProblem{
		{number: 1, f: func(x []complex128) complex128 { return 100*pow(x[1]-x[0]*x[0], 2) + pow(1-x[0], 2) },
			lower: floats64{-inf, -1.5}, start: floats64{-2, 1}, optima: floats64{0}},
		{number: 5, f: func(x []complex128) complex128 {
			return cmplx.Sin(x[0]+x[1]) + pow(x[0]-x[1], 2) - 1.5*x[0] + 2.5*x[1] + 1
		}, lower: floats64{-1.5, -3}, upper: floats64{4, 3}, start: floats64{0, 0}, optima: floats64{-root3/2 - math.Pi/3}},
		{number: 9, f: func(x []complex128) complex128 { return cmplx.Sin(math.Pi*x[0]/12) * cmplx.Cos(math.Pi*x[1]/16) },
			a: [][]float64{{4, -3}}, rowLower: floats64{0}, start: floats64{0, 0}, optima: floats64{-0.5}},
		{number: 24, f: func(x []complex128) complex128 { return (pow(x[0]-3, 2) - 9) * pow(x[1], 3) / complex(27*root3, 0) },
			a: [][]float64{{1 / root3, -1}, {1, root3}}, rowLower: floats64{0, 0}, rowUpper: floats64{inf, 6},
			lower: filled(2, 0), start: floats64{1, 0.5}, optima: floats64{-1}},
		{number: 28, f: func(x []complex128) complex128 { return pow(x[0]+x[1], 2) + pow(x[1]+x[2], 2) },
			a: [][]float64{{1, 2, 3}}, rowLower: floats64{1}, start: floats64{-4, 1, 1}, optima: floats64{0}},
		{number: 35, f: func(x []complex128) complex128 {
			return 9 - 8*x[0] - 6*x[1] - 4*x[2] + 2*x[0]*(x[0]+x[1]+x[2]) + 2*x[1]*x[1] + x[2]*x[2]
		}, a: [][]float64{{1, 1, 2}}, rowLower: floats64{-inf}, rowUpper: floats64{3},
			lower: filled(3, 0), start: filled(3, 0.5), optima: floats64{1.0 / 9}},
		{number: 36, f: box, a: [][]float64{{1, 2, 2}}, rowLower: floats64{-inf}, rowUpper: floats64{72},
			lower: filled(3, 0), upper: floats64{20, 11, 42}, start: filled(3, 10), optima: floats64{-3300}},
		{number: 37, f: box, a: [][]float64{{1, 2, 2}}, rowLower: floats64{0}, rowUpper: floats64{72},
			lower: filled(3, 0), upper: filled(3, 42), start: filled(3, 10), optima: floats64{-3456}},
		{number: 38, f: func(x []complex128) complex128 {
			return 100*pow(x[1]-x[0]*x[0], 2) + pow(1-x[0], 2) + 90*pow(x[3]-x[2]*x[2], 2) + pow(1-x[2], 2) +
				10.1*(pow(x[1]-1, 2)+pow(x[3]-1, 2)) + 19.8*(x[1]-1)*(x[3]-1)
		}, lower: filled(4, -10), upper: filled(4, 10), start: floats64{-3, -1, -3, -1}, optima: floats64{0}},
		{number: 41, f: func(x []complex128) complex128 { return 2 + box(x) }, a: [][]float64{{1, 2, 2, -1}}, rowLower: floats64{0},
			lower: filled(4, 0), upper: floats64{1, 1, 1, 2}, start: filled(4, 2), optima: floats64{52.0 / 27}},
		{number: 44, f: func(x []complex128) complex128 { return x[0] - x[1] - x[2] + (x[0]-x[1])*(x[3]-x[2]) },
			a:        [][]float64{{1, 2, 0, 0}, {4, 1, 0, 0}, {3, 4, 0, 0}, {0, 0, 2, 1}, {0, 0, 1, 2}, {0, 0, 1, 1}},
			rowLower: filled(6, -inf), rowUpper: floats64{8, 12, 12, 8, 8, 5}, lower: filled(4, 0), start: filled(4, 0), optima: floats64{-15, -13}},
		{number: 45, f: func(x []complex128) complex128 { return 2 + box(x)*x[3]*x[4]/120 },
			lower: filled(5, 0), upper: floats64{1, 2, 3, 4, 5}, start: filled(5, 2), optima: floats64{1}},
		{number: 48, f: func(x []complex128) complex128 { return pow(x[0]-1, 2) + pow(x[1]-x[2], 2) + pow(x[3]-x[4], 2) },
			a: [][]float64{{1, 1, 1, 1, 1}, {0, 0, 1, -2, -2}}, rowLower: floats64{5, -3}, start: floats64{3, 5, -3, 2, -2}, optima: floats64{0}},
		{number: 49, f: func(x []complex128) complex128 {
			return pow(x[0]-x[1], 2) + pow(x[2]-1, 2) + pow(x[3]-1, 4) + pow(x[4]-1, 6)
		},
			a: [][]float64{{1, 1, 1, 4, 0}, {0, 0, 1, 0, 5}}, rowLower: floats64{7, 6}, start: floats64{10, 7, 2, -3, 0.8}, optima: floats64{0}},
		{number: 50, f: func(x []complex128) complex128 {
			return pow(x[0]-x[1], 2) + pow(x[1]-x[2], 2) + pow(x[2]-x[3], 4) + pow(x[3]-x[4], 2)
		}, a: [][]float64{{1, 2, 3, 0, 0}, {0, 1, 2, 3, 0}, {0, 0, 1, 2, 3}}, rowLower: filled(3, 6), start: floats64{35, -31, 11, 5, -5}, optima: floats64{0}},
		{number: 51, f: func(x []complex128) complex128 { return pow(x[0]-x[1], 2) + squares(x) },
			a: chain, rowLower: floats64{4, 0, 0}, start: floats64{2.5, 0.5, 2, -1, 0.5}, optima: floats64{0}},
		{number: 52, f: func(x []complex128) complex128 { return pow(4*x[0]-x[1], 2) + squares(x) },
			a: chain, rowLower: filled(3, 0), start: filled(5, 2), optima: floats64{1859.0 / 349}},
		{number: 53, f: func(x []complex128) complex128 { return pow(x[0]-x[1], 2) + squares(x) },
			a: chain, rowLower: filled(3, 0), lower: filled(5, -10), upper: filled(5, 10), start: filled(5, 2), optima: floats64{176.0 / 43}},
		{number: 55, f: func(x []complex128) complex128 { return x[0] + 2*x[1] + 4*x[4] + cmplx.Exp(x[0]*x[3]) },
			a:        [][]float64{{1, 2, 0, 0, 5, 0}, {1, 1, 1, 0, 0, 0}, {0, 0, 0, 1, 1, 1}, {1, 0, 0, 1, 0, 0}, {0, 1, 0, 0, 1, 0}, {0, 0, 1, 0, 0, 1}},
			rowLower: floats64{6, 3, 2, 1, 2, 2}, lower: filled(6, 0), upper: floats64{1, inf, inf, 1, inf, inf},
			start: floats64{1, 2, 0, 0, 0, 2}, optima: floats64{19.0 / 3, 20.0 / 3}},
		{number: 62, f: func(x []complex128) complex128 {
			return -32.174 * (255*cmplx.Log((x[0]+x[1]+x[2]+0.03)/(0.09*x[0]+x[1]+x[2]+0.03)) +
				280*cmplx.Log((x[1]+x[2]+0.03)/(0.07*x[1]+x[2]+0.03)) + 290*cmplx.Log((x[2]+0.03)/(0.13*x[2]+0.03)))
		}, a: [][]float64{{1, 1, 1}}, rowLower: floats64{1}, lower: filled(3, 0), upper: filled(3, 1), start: floats64{0.7, 0.2, 0.1}, optima: floats64{-26272.51448}},
		{number: 76, f: func(x []complex128) complex128 {
			return x[0]*x[0] + x[1]*x[1]/2 + x[2]*x[2] + x[3]*x[3]/2 - x[0]*x[2] + x[2]*x[3] - x[0] - 3*x[1] + x[2] - x[3]
		}, a: [][]float64{{1, 2, 1, 1}, {3, 1, 2, -1}, {0, 1, 4, 0}}, rowLower: floats64{-inf, -inf, 1.5}, rowUpper: floats64{5, 4, inf},
			lower: filled(4, 0), start: filled(4, 0.5), optima: floats64{-4.681818181}},
		hock86(), hock112(), hock118(),
	}
}

func hock86() hockProblem {
	c := [5][5]complex128{{30, -20, -10, 32, -10}, {-20, 39, -6, -31, 32}, {-10, -6, 10, -6, -10}, {32, -31, -6, 39, -20}, {-10, 32, -10, -20, 30}}
	d, e := [5]complex128{4, 8, 10, 6, 2}, [5]complex128{-15, -27, -36, -18, -12}
	return hockProblem{number: 86, f: func(x []complex128) (f complex128) {
		for j := range x {
			f += e[j]*x[j] + d[j]*pow(x[j], 3)
			for i := range x {
				f += c[i][j] * x[i] * x[j]
			}
		}
		return f
	}, a: [][]float64{
		{-16, 2, 0, 1, 0}, {0, -2, 0, 4, 2}, {-3.5, 0, 2, 0, 0}, {0, -2, 0, -4, -1}, {0, -9, -2, 1, -2.8},
		{2, 0, -4, 0, 0}, {-1, -1, -1, -1, -1}, {-1, -2, -3, -2, -1}, {1, 2, 3, 4, 5}, {1, 1, 1, 1, 1},
	}, rowLower: floats64{-40, -2, -0.25, -4, -4, -1, -40, -60, 5, 1}, rowUpper: filled(10, inf),
		lower: filled(5, 0), start: floats64{0, 0, 0, 0, 1}, optima: floats64{-32.34867897}}
}

// The book prints -47.707579, from a point that is not stationary.
func hock112() hockProblem {
	c := []complex128{-6.089, -17.164, -34.054, -5.914, -24.721, -14.986, -24.1, -10.708, -26.662, -22.179}
	return hockProblem{number: 112, f: func(x []complex128) (f complex128) {
		var total complex128
		for _, v := range x {
			total += v
		}
		for j, v := range x {
			f += v * (c[j] + cmplx.Log(v/total))
		}
		return f
	}, a: [][]float64{{1, 2, 2, 0, 0, 1, 0, 0, 0, 1}, {0, 0, 0, 1, 2, 1, 1, 0, 0, 0}, {0, 0, 1, 0, 0, 0, 1, 1, 2, 1}},
		rowLower: floats64{2, 1, 1}, lower: filled(10, 1e-6), start: filled(10, 0.1), optima: floats64{-47.76109086}}
}

func hock118() hockProblem {
	p := hockProblem{number: 118, f: func(x []complex128) (f complex128) {
		for k := 0; k < 15; k += 3 {
			f += x[k]*(2.3+1e-4*x[k]) + x[k+1]*(1.7+1e-4*x[k+1]) + x[k+2]*(2.2+1.5e-4*x[k+2])
		}
		return f
	}, optima: floats64{664.82045}, lower: append(floats64{8, 43, 3}, filled(12, 0)...),
		upper: append(floats64{21, 57, 16}, slices.Repeat(floats64{90, 120, 60}, 4)...),
		start: append(floats64{20, 55, 15}, slices.Repeat(floats64{20, 60, 20}, 4)...)}
	for j := 3; j < 15; j++ {
		row := filled(15, 0)
		row[j], row[j-3] = 1, -1
		p.a, p.rowLower, p.rowUpper = append(p.a, row), append(p.rowLower, -7), append(p.rowUpper, floats64{6, 7, 6}[j%3])
	}
	for k, demand := range (floats64{60, 50, 70, 85, 100}) {
		row := filled(15, 0)
		copy(row[3*k:], filled(3, 1))
		p.a, p.rowLower, p.rowUpper = append(p.a, row), append(p.rowLower, demand), append(p.rowUpper, inf)
	}
	return p
}

func complexes(x []float64) []complex128 {
	z := make([]complex128, len(x))
	for j, v := range x {
		z[j] = complex(v, 0)
	}
	return z
}

func (h hockProblem) gradient(grad, x []float64) {
	const step = 1e-100
	for j := range x {
		z := complexes(x)
		z[j] += complex(0, step)
		grad[j] = imag(h.f(z)) / step
	}
}

func (h hockProblem) hessian(x []float64) *mat.Dense {
	n := len(x)
	columns, ahead, behind := mat.NewDense(n, n, nil), make([]float64, n), make([]float64, n)
	for j := range n {
		step, moved := 1e-5*max(math.Abs(x[j]), 1e-3), slices.Clone(x)
		moved[j] = x[j] + step
		h.gradient(ahead, moved)
		moved[j] = x[j] - step
		h.gradient(behind, moved)
		for i := range n {
			columns.Set(i, j, (ahead[i]-behind[i])/(4*step))
		}
	}
	var symmetric mat.Dense
	symmetric.Add(columns, columns.T())
	return &symmetric
}

// problem fails the test if a function is called anywhere but strictly inside the bounds.
func (h hockProblem) problem(t *testing.T, hessian string) *tr.Problem {
	p := &tr.Problem{RowLower: h.rowLower, RowUpper: h.rowUpper, Lower: h.lower, Upper: h.upper, Start: h.start}
	if h.a != nil {
		p.A = rows(h.a...)
		if h.rowUpper == nil {
			p.RowUpper = h.rowLower
		}
	}
	inside := func(x []float64) []float64 {
		for j, v := range x {
			if !(v > entry(h.lower, j, -inf) && v < entry(h.upper, j, inf)) {
				t.Errorf("evaluated at x[%d] = %v", j, v)
			}
		}
		return x
	}
	p.Func = func(x []float64) float64 { return real(h.f(complexes(inside(x)))) }
	p.Grad = func(grad, x []float64) { h.gradient(grad, inside(x)) }
	switch hessian {
	case "sparse":
		p.Hess = func(hess *sparse.Builder, x []float64) {
			must(sparse.FromMatrix(h.hessian(inside(x)))).DoNonZero(hess.Add)
		}
	case "product":
		p.HessProd = func(dst, x, v []float64) { copy(dst, times(h.hessian(inside(x)), v)) }
	}
	return p
}

func TestHockSchittkowski(t *testing.T) {
	for _, method := range methods {
		for _, hessian := range []string{"sparse", "product", "differences", "lbfgs"} {
			var total tr.Stats
			for _, h := range hockProblems() {
				t.Run(fmt.Sprintf("%v/%s/%d", method, hessian, h.number), func(t *testing.T) {
					p, settings := h.problem(t, hessian), &tr.Settings{Method: method}
					if hessian == "lbfgs" {
						settings.Curvature = tr.LBFGS
					}
					r := solve(t, p, settings)
					total.Iterations += r.Stats.Iterations
					total.GradEvaluations += r.Stats.GradEvaluations
					requireKKT(t, p, r)
					matches := func(want float64) bool { return math.Abs(r.Objective-want) <= 1e-6*max(1, math.Abs(want)) }
					if !slices.ContainsFunc(h.optima, matches) || !r.Local {
						t.Errorf("f = %.10g (local %v), want %v", r.Objective, r.Local, h.optima)
					}
				})
			}
			t.Logf("%v, %s: %d iterations, %d gradients", method, hessian, total.Iterations, total.GradEvaluations)
		}
	}
}
