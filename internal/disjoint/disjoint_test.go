package disjoint

import (
	"math/rand/v2"
	"testing"
)

func TestSetsAgreeWithRelabelling(t *testing.T) {
	const n = 200
	rng, sets, labels := rand.New(rand.NewPCG(1, 1)), New(n), make([]int, n)
	for range 3 {
		for i := range labels {
			labels[i] = i
		}
		for range 2 * n {
			i, j := rng.Int32N(n), rng.Int32N(n)
			kept, lost := labels[i], labels[j]
			if apart := kept != lost; (sets.Find(i) != sets.Find(j)) != apart || sets.Join(i, j) != apart {
				t.Fatalf("%d and %d have the labels %d and %d, and the sets disagree", i, j, kept, lost)
			}
			for k, label := range labels {
				if label == lost {
					labels[k] = kept
				}
			}
		}
		sets.Reset()
	}
}
