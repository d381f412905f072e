package flow_test

import (
	"slices"
	"testing"

	"github.com/dikin-go/dikin/internal/flow"
)

func TestBottleneckHoldsEveryShortage(t *testing.T) {
	for _, c := range []struct {
		name                string
		tail, head          []int32
		supply, upper, want []float64
	}{
		{"feasible", []int32{0, 1}, []int32{2, 2}, []float64{2, 2, -4}, []float64{2, 2}, nil},
		{"two senders", []int32{0, 1}, []int32{2, 2}, []float64{2, 2, -4}, []float64{1, 1}, []float64{1, 1, 0}},
		{"two receivers", []int32{-1, -1, -1}, []int32{0, 1, 2}, []float64{-2, -2, -2}, []float64{1, 5, 1}, []float64{-1, 0, -1}},
	} {
		n := &flow.Network{Tail: c.tail, Head: c.head, Supply: c.supply, Lower: make([]float64, len(c.upper)), Upper: c.upper}
		if got, err := flow.Bottleneck(t.Context(), n); err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v and %v, want %v", c.name, got, err, c.want)
		}
	}
}
