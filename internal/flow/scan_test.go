package flow

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestScanMatchesItsPlainTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	places, offset := make([]place, 50), []int64{1 << 62, 1<<62 + 9, 1<<62 - 40}
	for v := range places {
		places[v] = place{base: 1<<62 + rng.Int64N(99) - 50, index: rng.Int32(), piece: rng.Int32N(3)}
	}
	var candidates []candidate
	for length := range 40 {
		got, want := make([]offer, length), make([]offer, length)
		got, want = got[:scanFast(got, candidates, places, offset, 7)], want[:scanPlain(want, candidates, places, offset, 7)]
		if !slices.Equal(got, want) || length > 30 && len(want) == 0 {
			t.Fatalf("%d candidates: the offers are %v, want %v", length, got, want)
		}
		candidates = append(candidates, candidate{rng.Int32N(50), rng.Int32N(50), rng.Int64N(21) - 10})
	}
}

func TestSelectLeast(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 4))
	for range 2000 {
		list, prices := make([]offer, 2+rng.IntN(30)), []int64(nil)
		for k, spread := 0, 1+rng.Int64N(20); k < len(list); k++ {
			list[k] = offer{k, -1 - rng.Int64N(spread)}
			prices = append(prices, list[k].price)
		}
		keep, kept := 1+rng.IntN(len(list)-1), []int64(nil)
		selectLeast(list, keep)
		for _, o := range list[:keep] {
			kept = append(kept, prices[o.slot])
		}
		slices.Sort(kept)
		if slices.Sort(prices); !slices.Equal(kept, prices[:keep]) {
			t.Fatalf("kept %v of %v", kept, prices)
		}
	}
}
