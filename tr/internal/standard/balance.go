package standard

import (
	"math"

	"github.com/dikin-go/dikin/internal/disjoint"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Balance sums the supplies in each connected part of a network in standard form. Where a part has no arc to the
// ground, its rows are consistent only if that sum is zero.
type Balance struct {
	supply    []float64
	root      []int32 // of each node's part; the last entry stands for the ground
	sum, size []float64
}

// NewBalance finds the parts of p's graph.
func NewBalance(p *program.Program) *Balance {
	ground := int32(p.Rows)
	b := &Balance{p.RowLower, make([]int32, ground+1), make([]float64, ground+1), make([]float64, ground+1)}
	node := func(end int32) int32 {
		if end == sparse.Ground {
			return ground
		}
		return end
	}
	parts := disjoint.New(len(b.root))
	tail, head := p.Graph.Arcs()
	for j, t := range tail {
		if u, v := node(t), node(head[j]); !parts.AreSiblings(u, v) {
			parts.Join(u, v)
		}
	}
	for i := range b.root {
		b.root[i] = parts.Find(int32(i))
	}
	for i, s := range b.supply {
		if root := b.root[i]; root != b.root[ground] {
			b.sum[root], b.size[root] = b.sum[root]+s, b.size[root]+math.Abs(s)
		}
	}
	return b
}

// Worst returns ±1 on the nodes of the part that is furthest from balance, or nil if every part's sum is within the
// given share of its size, or within the given amount.
func (b *Balance) Worst(share, amount float64) []float64 {
	worst := int32(-1)
	for _, root := range b.root { // of equal parts, the one with the first node wins
		if sum := math.Abs(b.sum[root]); sum > max(share*b.size[root], amount) && (worst < 0 || sum > math.Abs(b.sum[worst])) {
			worst = root
		}
	}
	if worst < 0 {
		return nil
	}
	y := make([]float64, len(b.supply))
	for i := range y {
		if b.root[i] == worst {
			y[i] = math.Copysign(1, b.sum[worst])
		}
	}
	return y
}

// Spread removes each part's imbalance from the program's supplies, in proportion to their sizes.
func (b *Balance) Spread() {
	for i, s := range b.supply {
		if root := b.root[i]; b.sum[root] != 0 {
			b.supply[i] -= b.sum[root] * math.Abs(s) / b.size[root]
		}
	}
}
