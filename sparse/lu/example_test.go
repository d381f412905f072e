package lu_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/sparse/lu"
)

// The example solves B x = b for the first two columns of a matrix, and again once the third has replaced one of them.
func Example() {
	a := mat.NewDense(2, 3, []float64{
		2, 1, 1,
		1, 3, -1,
	})
	transpose, err := sparse.FromMatrix(a.T())
	if err != nil {
		log.Fatal(err)
	}
	f := lu.New(transpose)
	if err := f.Factorize(context.Background(), []int32{0, 1}, 0); err != nil {
		log.Fatal(err)
	}
	solve := func() {
		bySlot, x := make([]float64, 2), make([]float64, 3)
		f.SolveVecTo(bySlot, false, []float64{4, 7})
		for slot, j := range f.Basis() {
			x[j] = bySlot[slot]
		}
		fmt.Printf("%.4g\n", x)
	}
	solve()
	for slot, j := range f.Basis() {
		if j == 0 {
			if err := f.Replace(slot, 2); err != nil {
				log.Fatal(err)
			}
		}
	}
	solve()
	// Output:
	// [1 2 0]
	// [0 2.75 1.25]
}
