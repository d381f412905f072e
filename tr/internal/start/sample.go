package start

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

const (
	// A sample reaches this many times the mean size of x. A range up to narrowRange times that is sampled whole.
	sampleReach, narrowRange = 10, 100
	// A move of mixed sizes spans so many orders of magnitude.
	mixedDecades = 4
)

// Sample returns the k-th of a fixed sequence of starts, in the user's variables. By turns they lie anywhere in the bounds,
// are a known point moved by amounts of mixed sizes, and are that point moved by up to each entry's own size.
// Either bound may be nil.
func Sample(k int, known, lower, upper []float64) []float64 {
	random, x := rand.New(rand.NewPCG(uint64(k), 0)), make([]float64, len(known))
	far := sampleReach * (1 + floats.Norm(known, 1)/float64(len(known)))
	for j, centre := range known {
		reach, low, high := far, math.Inf(-1), math.Inf(1)
		if lower != nil {
			low = lower[j]
		}
		if upper != nil {
			high = upper[j]
		}
		switch k % 3 {
		case 1:
			if centre = min(max(0, low), high); high-low <= narrowRange*far {
				reach = high - low
			}
		case 2:
			reach *= math.Pow(10, -mixedDecades*random.Float64())
		default:
			reach = 1 + math.Abs(centre)
		}
		low, high = max(low, centre-reach), min(high, centre+reach)
		x[j] = low + random.Float64()*(high-low)
	}
	return x
}
