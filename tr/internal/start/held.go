package start

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/bound"
	"github.com/dikin-go/dikin/tr/internal/program"
)

const (
	// A variable that phase one leaves this close to a bound is taken to be fixed there by the constraints, if it was
	// still closing in, or the rows cannot tell. Otherwise it is only small.
	heldDistance = 1e-7
	// polishError is the relative accuracy of the projection that cleans the proof.
	polishError = 1e-8
)

// HoldImplied reads, off the end of phase one, the variables that every feasible point has on a bound. It puts them
// there and holds them, with phase one's multipliers as the proof. Step.D is phase one's last direction, of
// which it took the given share.
func (s Starter) HoldImplied(ctx context.Context, lastStep float64) error {
	it, price := s.Iterate, s.Step.Gradient
	it.A.MulTransVecTo(price, it.Y)
	sideOf := func(j int) *bound.Side {
		if price[j] < 0 {
			return &it.Lower
		}
		return &it.Upper
	}
	columns := slices.Clone(program.Where(len(it.X), func(j int) bool {
		b := sideOf(j)
		shrinking := lastStep < 1 && -lastStep*b.Sign*s.Step.D[j] > b.S[j] // a full step has met the rows with room to spare
		return b.S[j] < heldDistance && (shrinking || b.S[j] <= it.RowTolerance()) && math.Abs(price[j]) > max(b.Z[j]/2, b.S[j])
	}))
	if len(columns) == 0 {
		return nil
	}
	for _, j := range columns {
		it.X[j] = sideOf(int(j)).Bound[j]
	}
	// What prices the proof still has on the other columns must go, since lifting would multiply them.
	if err := s.Subproblem.PrepareLeastSquares(ctx, nil, columns); err != nil {
		return err
	}
	if err := s.Subproblem.LeastSquares(ctx, s.Step, nil, polishError); err != nil {
		return err
	}
	proof := make([]float64, len(it.Y))
	vec.AddScaled(it.Pool, proof, it.Y, -1, s.Step.Lambda)
	it.Hold(columns, proof)
	return nil
}
