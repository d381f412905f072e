package flow

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/disjoint"
)

// maxSeeds is the number of nodes, among those left with the most excess, around which Cut looks for a small set.
const maxSeeds = 8

// Cut decides by maximum flow whether the network is feasible, and returns nil if it is so up to rounding.
// Otherwise the result is +1 on a set of nodes that cannot send out all they supply, or -1 on a set that cannot
// receive all they demand, and 0 elsewhere. The set is connected, and is the smallest of those that Cut tries; among
// sets of one size it has the largest shortfall. Cost is not read.
func Cut(ctx context.Context, n *Network) ([]float64, error) {
	return findCut(ctx, n, rounding)
}

// ExactCut is [Cut] for whole supplies and bounds. It makes no allowance for rounding.
func ExactCut(ctx context.Context, n *Network) ([]float64, error) { return findCut(ctx, n, 0) }

func findCut(ctx context.Context, n *Network, margin float64) ([]float64, error) {
	search := cutSearch{net: n, margin: margin}
	alone := make([]int32, len(n.Supply)+1)
	for v := range alone {
		alone[v] = int32(v)
	}
	alone[ground] = none
	search.try(alone, 1)
	search.try(alone, -1)
	if search.best != nil {
		return search.best, nil
	}
	p := newPreflow(newResidual(n))
	for _, sign := range [...]float64{1, -1} {
		if sign < 0 {
			p.mirror()
		}
		p.excess[ground] = math.Inf(-1)
		if err := p.drain(ctx); err != nil {
			return nil, err
		}
		seeds := p.overfull()
		if len(seeds) > 1 {
			search.try(p.trapped(seeds), sign)
		}
		for i := range min(len(seeds), maxSeeds) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			search.try(p.trapped(seeds[i:i+1]), sign)
		}
	}
	return search.best, nil
}

// overfull returns the nodes that have excess, the fullest first.
func (r *residual) overfull() []int32 {
	var nodes []int32
	for v, excess := range r.excess {
		if excess > 0 {
			nodes = append(nodes, int32(v))
		}
	}
	slices.SortStableFunc(nodes, func(u, v int32) int { return cmp.Compare(r.excess[v], r.excess[u]) })
	return nodes
}

// trapped finds the nodes that the seeds' excess can still reach. It gives each the number of its connected part,
// and all others none. No part has room on an edge out of it.
func (r *residual) trapped(seeds []int32) []int32 {
	part, parts := slices.Repeat([]int32{none}, len(r.excess)), disjoint.New(len(r.excess))
	for _, v := range seeds {
		part[v] = v
	}
	reached := slices.Clone(seeds)
	for i := 0; i < len(reached); i++ {
		for _, e := range r.out(reached[i]) {
			if e.room == 0 {
				continue
			}
			parts.Join(reached[i], e.to)
			if part[e.to] == none {
				part[e.to] = e.to
				reached = append(reached, e.to)
			}
		}
	}
	for _, v := range reached {
		part[v] = parts.Find(v)
	}
	return part
}

// cutSearch keeps the most telling set so far. It judges sets by the network's own data, so rounding in the flow
// cannot make a false one.
type cutSearch struct {
	net     *Network
	margin  float64 // the share of its terms by which a set must fall short
	best    []float64
	balance balance
}

// balance is the inequality of one set.
type balance struct {
	nodes     int
	shortfall float64 // what the set must send, less the most that it can
	size      float64 // of the terms of shortfall
}

func (b *balance) add(term float64) {
	b.shortfall += term
	b.size += math.Abs(term)
}

func (b balance) outranks(other balance) bool {
	return b.nodes < other.nodes || b.nodes == other.nodes && b.shortfall > other.shortfall
}

// try considers disjoint sets, as senders if sign is 1 and as receivers if it is -1. part[v] is v's set, or none.
func (c *cutSearch) try(part []int32, sign float64) {
	chosen := int32(none)
	for set, b := range balances(c.net, part, sign) {
		if b.shortfall > c.margin*b.size && (c.balance.nodes == 0 || b.outranks(c.balance)) {
			chosen, c.balance = int32(set), b
		}
	}
	if chosen == none {
		return
	}
	c.best = make([]float64, len(c.net.Supply))
	for v := range c.best {
		if part[v+1] == chosen {
			c.best[v] = sign
		}
	}
}

func balances(n *Network, part []int32, sign float64) []balance {
	sets := make([]balance, len(part))
	for v, supply := range n.Supply {
		if set := part[v+1]; set != none {
			sets[set].nodes++
			sets[set].add(sign * supply)
		}
	}
	for a := range n.Tail {
		tail, head := n.ends(a)
		from, to := part[tail], part[head]
		if sign < 0 {
			from, to = to, from
		}
		if from != to && from != none {
			sets[from].add(-n.Upper[a])
		}
		if from != to && to != none {
			sets[to].add(n.Lower[a])
		}
	}
	return sets
}
