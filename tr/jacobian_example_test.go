package tr_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/tr"
)

// Ten units of traffic share three roads, whose delays rise with their flows. The example finds the tolls on the first
// two that bring the flows to a target, by gradient descent through the solver.
func ExampleJacobian() {
	ctx, free, target := context.Background(), []float64{1, 2, 4}, []float64{4, 3, 3}
	roads := &tr.Problem{
		Linear: make([]float64, 3), Quadratic: mat.NewDiagDense(3, []float64{1, 1, 1}), Lower: make([]float64, 3),
		A: mat.NewDense(1, 3, []float64{1, 1, 1}), RowLower: []float64{10}, RowUpper: []float64{10},
	}
	settings, tolls, miss := &tr.Settings{Solver: new(tr.Solver)}, make([]float64, 3), make([]float64, 3)
	for range 100 {
		floats.AddTo(roads.Linear, free, tolls)
		optimum, err := tr.Minimize(ctx, roads, settings)
		if err != nil {
			log.Fatal(err)
		}
		jacobian, err := tr.Differentiate(ctx, roads, optimum, nil)
		if err != nil {
			log.Fatal(err)
		}
		// The loss is ½‖x - target‖², whose gradient with respect to x is x - target.
		gradient, err := jacobian.Reverse(ctx, floats.SubTo(miss, optimum.X, target), nil)
		if err != nil {
			log.Fatal(err)
		}
		floats.AddScaled(tolls[:2], -1.5, gradient.Cost[:2])
		settings.WarmStart = optimum
	}
	fmt.Printf("tolls %.3f give the flows %.3f\n", tolls, settings.WarmStart.X)
	// Output: tolls [2.000 2.000 0.000] give the flows [4.000 3.000 3.000]
}
