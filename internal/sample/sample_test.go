package sample

import (
	"slices"
	"testing"
)

func TestIndicesAreDistinctAndInRange(t *testing.T) {
	for _, c := range [][3]int{{0, 5, 0}, {-1, 5, 0}, {5, 0, 0}, {1, 5, 1}, {60, 64, 60}, {1 << 20, 64, 64}} {
		got := slices.Sorted(Of(c[0], c[1]))
		if len(got) != c[2] || len(slices.Compact(got)) != c[2] || c[2] > 0 && (got[0] < 0 || got[c[2]-1] >= c[0]) {
			t.Errorf("Of(%d, %d) = %v", c[0], c[1], got)
		}
	}
}

func TestIndicesCoverTheListAndItsPeriods(t *testing.T) {
	for _, n := range []int{1000, 1 << 16, 3_000_000} {
		var quarters, residues [4]int
		for i := range Of(n, 256) {
			quarters[4*i/n]++
			residues[i%4]++
		}
		if slices.Min(quarters[:]) < 32 || slices.Min(residues[:]) < 32 {
			t.Errorf("%d entries: %v by quarter and %v by residue", n, quarters, residues)
		}
	}
}
