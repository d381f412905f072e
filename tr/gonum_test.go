package tr_test

import (
	"errors"
	"strings"
	"testing"

	bowman "github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/optimize/functions"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

func TestFromOptimizeFollowsStatus(t *testing.T) {
	solve := func(budget int, stop optimize.Status, failure error) (result *tr.Result, calls int, err error) {
		var f functions.ExtendedRosenbrock
		p := tr.FromOptimize(optimize.Problem{
			Func: func(x []float64) float64 { calls++; return f.Func(x) }, Grad: f.Grad,
			Status: func() (optimize.Status, error) {
				if calls < budget {
					return optimize.NotTerminated, nil
				}
				return stop, failure
			},
		}, 2)
		p.Start = []float64{-1.2, 1}
		result, err = tr.Minimize(t.Context(), p, nil)
		return result, calls, err
	}
	result, all, err := solve(1e6, optimize.Failure, nil)
	if err != nil || result.Status != tr.Optimal {
		t.Fatalf("got %+v, %v", result, err)
	}
	for _, budget := range []int{0, all / 3} {
		result, calls, err := solve(budget, optimize.FunctionEvaluationLimit, nil)
		if err != nil || result.Status != tr.Interrupted || calls > budget+5 ||
			!strings.Contains(result.Reason, "FunctionEvaluationLimit") {
			t.Errorf("a budget of %d: got %+v, %v after %d calls", budget, result, err, calls)
		}
	}
	broken := errors.New("the sensor is off")
	if _, _, err := solve(3, optimize.NotTerminated, broken); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}

func TestNilMatricesOfAnyType(t *testing.T) {
	for _, m := range []mat.Matrix{
		(*bowman.CSR)(nil), (*bowman.COO)(nil), (*mat.SymBandDense)(nil), (*mat.VecDense)(nil),
		mat.Transpose{}, (*mat.Dense)(nil).T(), mat.Transpose{Matrix: (*sparse.CSR)(nil).T()},
	} {
		result, err := tr.Minimize(t.Context(), &tr.Problem{Linear: []float64{2}, Lower: []float64{3}, A: m, Quadratic: m}, nil)
		if err != nil || result.Objective != 6 {
			t.Errorf("%T: got %+v, %v", m, result, err)
		}
		if _, err := sparse.FromMatrix(m); err == nil {
			t.Errorf("%T was converted", m)
		}
	}
}
