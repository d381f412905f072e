package precond_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/krylov"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/sparse"
)

// The resistance between opposite points of a ring of 100 unit resistors, from its singular Laplacian.
func ExampleNew() {
	const n = 100
	ctx, ring := context.Background(), sparse.NewBuilder(n, n)
	for i := range n {
		ring.Add(i, i, 2)
		ring.Add(i, (i+1)%n, -1)
		ring.Add((i+1)%n, i, -1)
	}
	laplacian, err := ring.CSR()
	if err != nil {
		log.Fatal(err)
	}
	m, err := precond.New(precond.ApproxCholesky, nil)
	if err != nil {
		log.Fatal(err)
	}
	if err := m.Update(ctx, laplacian); err != nil {
		log.Fatal(err)
	}

	current, voltage := make([]float64, n), make([]float64, n)
	current[0], current[n/2] = 1, -1
	var pcg krylov.PCG
	report, err := pcg.Solve(ctx, voltage, laplacian, m, current)
	fmt.Printf("%.4f ohms, %v, %v\n", voltage[0]-voltage[n/2], report.Stop, err)
	// Output: 25.0000 ohms, converged, <nil>
}

// Four units of current divide between resistors of 1 and 3 ohms.
func ExampleProjection() {
	ctx := context.Background()
	arcs, err := sparse.NewIncidence(2, []int32{0, 0}, []int32{1, 1})
	if err != nil {
		log.Fatal(err)
	}
	a, err := sparse.NewProduct(arcs, nil)
	if err != nil {
		log.Fatal(err)
	}
	projection, err := precond.NewProjection(a, nil)
	if err != nil {
		log.Fatal(err)
	}
	if err := projection.Factorize(ctx, precond.Metric{Diagonal: []float64{1, 3}}); err != nil {
		log.Fatal(err)
	}

	current, lambda := make([]float64, 2), make([]float64, 2)
	err = projection.Project(ctx, current, lambda, []float64{0, 0}, []float64{4, -4})
	fmt.Printf("%.3f %v\n", current, err)
	// Output: [3.000 1.000] <nil>
}

// No voltages drive a current that enters a graph and never leaves. The preconditioner's norm cannot see that.
func ExampleNew_inconsistent() {
	ctx := context.Background()
	laplacian, err := sparse.FromMatrix(mat.NewDense(3, 3, []float64{1, -1, 0, -1, 2, -1, 0, -1, 1}))
	if err != nil {
		log.Fatal(err)
	}
	m, err := precond.New(precond.ApproxCholesky, nil)
	if err != nil {
		log.Fatal(err)
	}
	if err := m.Update(ctx, laplacian); err != nil {
		log.Fatal(err)
	}

	var pcg krylov.PCG
	report, err := pcg.Solve(ctx, make([]float64, 3), laplacian, m, []float64{1, 0, 0})
	fmt.Printf("%v at a true residual of %.2f, %v\n", report.Stop, report.TrueResidual, err)
	// Output: converged at a true residual of 1.00, <nil>
}

// The least ½ dᵀG d with d₀ + d₁ = 3, for G = [2 1; 1 3].
func ExampleProjection_coupling() {
	ctx := context.Background()
	a, err := sparse.NewProduct(mat.NewDense(1, 2, []float64{1, 1}), nil)
	if err != nil {
		log.Fatal(err)
	}
	g, err := sparse.FromMatrix(mat.NewDense(2, 2, []float64{2, 1, 1, 3}))
	if err != nil {
		log.Fatal(err)
	}
	for _, options := range []precond.Options{
		{RequireCoupling: true}, {Kind: precond.Jacobi}, {Kind: precond.Jacobi, RequireCoupling: true},
	} {
		projection, err := precond.NewProjection(a, &options)
		if err != nil {
			log.Fatal(err)
		}
		if err := projection.Factorize(ctx, precond.Metric{Diagonal: []float64{2, 3}, Coupling: g}); err != nil {
			fmt.Println(err)
			continue
		}
		d, lambda := make([]float64, 2), make([]float64, 1)
		err = projection.Project(ctx, d, lambda, []float64{0, 0}, []float64{3})
		fmt.Printf("%.3f %v %v\n", d, projection.Stats().Coupled, err)
	}
	// Output:
	// [2.000 1.000] true <nil>
	// [1.800 1.200] false <nil>
	// precond: RequireCoupling needs a direct factor, and the Kind is jacobi
}
