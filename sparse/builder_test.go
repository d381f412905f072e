package sparse_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
)

func TestRefill(t *testing.T) {
	b := sparse.NewBuilder(2, 3)
	b.Add(0, 2, 1)
	b.Add(1, 0, 2)
	first, _ := b.CSR()

	b.Refill(first)
	b.Add(1, 0, 3)
	b.Add(1, 0, 4)
	if a, err := b.CSR(); err != nil || a != first || !mat.Equal(a, mat.NewDense(2, 3, []float64{0, 0, 0, 7, 0, 0})) {
		t.Errorf("within the pattern: %v, %v", a, err)
	}

	b.Refill(first)
	b.Add(0, 2, 5)
	b.Add(1, 1, 6)
	if a, err := b.CSR(); err != nil || a.NNZ() != 3 || !mat.Equal(a, mat.NewDense(2, 3, []float64{0, 0, 5, 0, 6, 0})) {
		t.Errorf("beyond the pattern: %v, %v", a, err)
	}

	b.Refill(first)
	b.Add(0, 2, math.NaN())
	if _, err := b.CSR(); err == nil || !strings.Contains(err.Error(), "row 0, column 2") {
		t.Errorf("got %v", err)
	}
}

func TestRefillSumsManyRepeatsOutsideThePattern(t *testing.T) {
	b, want, rng := sparse.NewBuilder(30, 20), mat.NewDense(30, 20, nil), rand.New(rand.NewPCG(1, 2))
	empty, _ := b.CSR()
	b.Refill(empty)
	for k := range 200000 {
		i, j := rng.IntN(1+k/7000), rng.IntN(20)
		b.Add(i, j, 1)
		want.Set(i, j, want.At(i, j)+1)
	}
	if a, err := b.CSR(); err != nil || !mat.Equal(a, want) {
		t.Errorf("the sums differ: %v", err)
	}
}
