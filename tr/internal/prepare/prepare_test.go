package prepare_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/prepare"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// triangle is a cycle of three arcs, written as a matrix.
func triangle(t *testing.T, supply ...float64) *program.Program {
	a, err := sparse.FromMatrix(mat.NewDense(3, 3, []float64{1, 0, -1, -1, 1, 0, 0, -1, 1}))
	if err != nil {
		t.Fatal(err)
	}
	p := &program.Program{
		Rows: 3, Cols: 3, RowLower: supply, RowUpper: supply,
		Linear: []float64{1, 2, 3}, Lower: make([]float64, 3), Upper: program.Filled(3, math.Inf(1)),
	}
	p.SetA(a)
	return p
}

var options = prepare.Options{NoPresolve: true, Tolerance: 1e-8}

func TestANetworkIsRecognisedAndBalanced(t *testing.T) {
	p := triangle(t, math.Pi, 0, -math.Pi+1e-12)
	given := slices.Clone(p.RowLower)
	prepared, proof, err := prepare.Program(t.Context(), p, options)
	if err != nil || proof != nil || prepared.Network == nil || !prepared.Convex {
		t.Fatal(prepared, proof, err)
	}
	if b := prepared.Network.Supply; math.Abs(b[0]+b[1]+b[2]) > 1e-15 || !slices.Equal(p.RowLower, given) {
		t.Errorf("the supplies are %v, and the user's have become %v", b, p.RowLower)
	}
}

func TestSuppliesThatDoNotBalanceGiveAProof(t *testing.T) {
	_, proof, err := prepare.Program(t.Context(), triangle(t, 2, 0, -1), options)
	if err != nil || proof == nil || !slices.Equal(proof.RowDuals, []float64{1, 1, 1}) {
		t.Error(proof, err)
	}
}

func TestConvexityIsThatOfTheColumnsThatAreLeft(t *testing.T) {
	p := triangle(t, 1, 0, -1)
	p.Diagonal = []float64{1, 1, -1}
	for _, upper := range []float64{5, 0} {
		p.Upper[2] = upper
		if prepared, _, err := prepare.Program(t.Context(), p, options); err != nil || prepared.Convex != (upper == 0) {
			t.Errorf("with room %v in the concave column: %+v, %v", upper, prepared, err)
		}
	}
}

func TestACancelledContextPreparesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if prepared, _, err := prepare.Program(ctx, triangle(t, 1, 0, -1), options); prepared != nil || !errors.Is(err, context.Canceled) {
		t.Error(prepared, err)
	}
}
