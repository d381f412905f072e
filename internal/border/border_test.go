package border

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/sparse"
)

// hidden is a random network whose rows are mixed with side rows of the given length.
func hidden(t *testing.T, rng *rand.Rand, nodes, sides, length int) (*sparse.CSR, []int32) {
	t.Helper()
	place, arcs := rng.Perm(nodes+sides), 4*nodes
	b := sparse.NewBuilder(len(place), arcs)
	for j := range arcs {
		b.Add(place[j%nodes], j, 1)
		b.Add(place[(j+1+rng.IntN(nodes-1))%nodes], j, -0.5-rng.Float64())
	}
	var rows []int32
	for _, i := range place[nodes:] {
		rows = append(rows, int32(i))
		for _, j := range rng.Perm(arcs)[:length] {
			b.Add(i, j, 3)
		}
	}
	a, err := b.CSR()
	if err != nil {
		t.Fatal(err)
	}
	slices.Sort(rows)
	return a, rows
}

func TestFindsTheSideRows(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, sides := range []int{0, 1, 8} {
		for _, length := range []int{5, 400, 4000} {
			a, want := hidden(t, rng, 1000, sides, length)
			if got, ok := Find(a); !ok || !slices.Equal(got, want) {
				t.Errorf("rows of %d entries: got %v and %v, want %v", length, got, ok, want)
			}
		}
	}
}

func TestRefusesAWideBorder(t *testing.T) {
	a, _ := hidden(t, rand.New(rand.NewPCG(1, 3)), 1000, 300, 10)
	if rows, ok := Find(a); ok {
		t.Errorf("found a border of %d rows", len(rows))
	}
}
