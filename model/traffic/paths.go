package traffic

import (
	"context"
	"math"
	"slices"
)

// leastTime returns the total time of the trips if each takes a quickest route.
func (r *roads) leastTime(ctx context.Context, times []float64) (total float64, err error) {
	a := r.formulate()
	distances, err := a.problem.Distances(ctx, times)
	if err != nil {
		return 0, err
	}
	for k, d := range distances {
		total += a.problem.Pairs[k].Demand * d
	}
	if !math.IsInf(total, 1) {
		return total, nil
	}
	// Either a time has overflowed, or there is no route.
	if distances, err = a.problem.Distances(ctx, make([]float64, len(times))); err != nil {
		return 0, err
	}
	var unrouted []Trip
	for k, d := range distances {
		if d > 0 {
			unrouted = append(unrouted, a.trip(k))
		}
	}
	if unrouted == nil {
		return total, nil
	}
	slices.SortFunc(unrouted, compareTrips)
	return 0, &NoRouteError{unrouted}
}
