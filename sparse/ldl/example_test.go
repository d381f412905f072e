package ldl_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/sparse/ldl"
)

// A positive definite system, from a gonum matrix.
func Example() {
	a, err := sparse.FromMatrix(mat.NewSymDense(3, []float64{2, -1, 0, -1, 2, -1, 0, -1, 2}))
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	symbolic, err := ldl.Analyze(ctx, a, nil)
	if err != nil {
		log.Fatal(err)
	}
	factor, err := ldl.NewFactor(symbolic, nil)
	if err != nil {
		log.Fatal(err)
	}
	if err := factor.Factorize(ctx, a, nil); err != nil {
		log.Fatal(err)
	}
	x := make([]float64, 3)
	factor.SolveVecTo(x, []float64{0, 0, 4})
	fmt.Printf("%.3f\n", x)
	// Output: [1.000 2.000 3.000]
}

// A graph's Laplacian has one zero pivot for each connected part. A huge replacement grounds those nodes.
// The right-hand side must sum to zero on each part.
func Example_laplacian() {
	const n = 100
	ring := sparse.NewBuilder(n, n)
	for i := range n {
		ring.Add(i, i, 2)
		ring.Add(i, (i+1)%n, -1)
		ring.Add((i+1)%n, i, -1)
	}
	laplacian, err := ring.CSR()
	if err != nil {
		log.Fatal(err)
	}

	ctx := context.Background()
	symbolic, err := ldl.Analyze(ctx, laplacian, nil)
	if err != nil {
		log.Fatal(err)
	}
	factor, err := ldl.NewFactor(symbolic, nil)
	if err != nil {
		log.Fatal(err)
	}
	if err := factor.Factorize(ctx, laplacian, &ldl.Regularization{Threshold: 1e-10, Replacement: 1e30}); err != nil {
		log.Fatal(err)
	}

	current, voltage := make([]float64, n), make([]float64, n)
	current[0], current[n/2] = 1, -1
	factor.SolveVecTo(voltage, current)
	fmt.Printf("%.4f ohms, %d node grounded\n", voltage[0]-voltage[n/2], factor.Replaced())
	// Output: 25.0000 ohms, 1 node grounded
}

// The least x₀² + 2x₁² with x₀ + x₁ = 3 solves a KKT system whose last diagonal entry is zero.
// A small shift makes it quasi-definite, and refinement removes the shift's effect.
func Example_quasiDefinite() {
	b := sparse.NewBuilder(3, 3)
	b.Add(0, 0, 2)
	b.Add(1, 1, 4)
	b.Add(0, 2, 1)
	b.Add(1, 2, 1)
	kkt, err := b.CSR()
	if err != nil {
		log.Fatal(err)
	}

	ctx := context.Background()
	symbolic, err := ldl.Analyze(ctx, kkt, nil)
	if err != nil {
		log.Fatal(err)
	}
	factor, err := ldl.NewFactor(symbolic, nil)
	if err != nil {
		log.Fatal(err)
	}
	reg := &ldl.Regularization{Signs: []int8{1, 1, -1}, Shift: []float64{0, 0, 1e-6}}
	if err := factor.Factorize(ctx, kkt, reg); err != nil {
		log.Fatal(err)
	}

	x, rhs := make([]float64, 3), []float64{0, 0, 3}
	factor.SolveVecTo(x, rhs)
	fmt.Printf("shifted: %.7f\n", x)
	if _, err := factor.RefineVecTo(ctx, x, kkt, rhs, 1e-14); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("refined: %.7f\n", x)
	// Output:
	// shifted: [1.9999973 0.9999987 -3.9999947]
	// refined: [2.0000000 1.0000000 -4.0000000]
}
