package flow

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
)

// The states of an arc. Times its reduced cost, a state is negative if the arc should enter the tree.
const (
	atLower int8 = 1
	atUpper int8 = -1
	settled int8 = 0 // in the tree, or never to enter it
)

// Work is counted in steps of about the time that pricing one arc takes.
const (
	// pivotWork is the fixed part of a pivot.
	pivotWork = 40
	// nodeWork is what a node costs in each round: laying out the tour, and raising the penalty.
	nodeWork = 6
)

// The penalty's rise is steered so that a round's pivots cost about pivotsPerOverhead times its passes over the
// network. Small rises waste few pivots, which matters most just when the trees merge and pivots become dear.
const (
	pivotsPerOverhead    = 2.5
	firstRise            = 0.3 // of the penalty, as are the next two
	leastRise, mostRise  = 1.0 / 32, 2
	mostBrake, mostBoost = 0.5, 2 // from one rise to the next
)

// Progress is first noted when one part in firstMilestone of the work allowed is spent.
const firstMilestone = 16

type milestone struct {
	work       int64
	unbalanced int
}

// simplex is a basis of the network with a root added, and the state of the search for the best one.
type simplex struct {
	net     *Network
	pool    *parallel.Pool
	state   []int8
	nodes   []node // the ground, the network's nodes and the root
	tour    tour
	storage crashStorage
	// resuming lets the first tree keep arcs that have no room towards the root. Pivots might then cycle, until the limit on work.
	resuming bool
	arrangement
	working workingSet
	paths   [2][]int32 // the two sides of a pivot's cycle

	pathCost int64
	penalty  int64
	rise     float64 // of the penalty, next time

	climbed                    int // nodes on cycles since the tree was last arranged
	pivots                     int
	recentCycles               int // cycleMemory times a running mean of their lengths
	work, nextCheck, workLimit int64
	milestone                  milestone
}

// reset readies s for a network, in the storage that it has.
func (s *simplex) reset(n *Network, pool *parallel.Pool, workLimit int64) *simplex {
	nodes, w := len(n.Supply)+2, &s.working
	*s = simplex{
		net: n, pool: pool, state: zeroed(s.state, len(n.Tail)), nodes: zeroed(s.nodes, nodes), tour: s.tour, storage: s.storage,
		arrangement: s.renewed(nodes),
		working: workingSet{
			potential: vec.Resize(w.potential, nodes), ways: w.ways[:0], candidates: w.candidates[:0], offers: w.offers[:0], bins: w.bins,
			spareWays: w.spareWays, spareCandidates: w.spareCandidates, room: w.room, sample: w.sample,
		},
		paths: [2][]int32{vec.Resize(s.paths[0], nodes), vec.Resize(s.paths[1], nodes)}, pathCost: int64(n.pathCost()),
		workLimit: workLimit,
	}
	return s
}

func zeroed[T any](s []T, length int) []T {
	if cap(s) < length {
		return memory.Make[T](length)
	}
	clear(s[:length])
	return s[:length]
}

func (s *simplex) root() int32 { return int32(len(s.nodes) - 1) }

// fullPenalty is so high that no optimum uses an artificial arc unless it must. Guessed potentials are at most
// pathCost in size, so relieving two artificial arcs saves more than any path between them costs.
func (s *simplex) fullPenalty() int64 { return 2*s.pathCost + 1 }

// solve works in rounds: price all arcs, solve on the most promising, and raise the penalty.
func (s *simplex) solve(ctx context.Context, x, y []float64) error {
	if err := s.crash(ctx, x, y); err != nil {
		return err
	}
	s.rise = firstRise * float64(s.penalty)
	overhead := int64(len(s.state) + nodeWork*len(s.nodes))
	for {
		if err := s.interruption(ctx); err != nil {
			return err
		}
		s.work += overhead
		start, optimal := s.work, !s.gather()
		if !optimal {
			if err := s.improve(ctx); err != nil {
				return err
			}
		}
		switch unbalanced := s.unbalancedTrees(); {
		case optimal && unbalanced == 0:
			return nil
		case optimal && s.penalty == s.fullPenalty():
			return ErrInfeasible
		case unbalanced > 0 && s.hopeless(unbalanced):
			return ErrEffort
		case unbalanced > 0:
			ease := pivotsPerOverhead * float64(overhead) / float64(s.work-start+1)
			s.raisePenalty(min(max(math.Sqrt(ease), mostBrake), mostBoost))
		}
	}
}

// interruption reports a reason to stop. It is cheap enough to call at every pivot.
func (s *simplex) interruption(ctx context.Context) error {
	if s.work > s.workLimit {
		return ErrEffort
	}
	if s.work < s.nextCheck {
		return nil
	}
	s.nextCheck = s.work + workPerCheck
	return ctx.Err()
}

// unbalancedTrees counts the artificial arcs that carry flow.
func (s *simplex) unbalancedTrees() (count int) {
	for _, v := range s.nodes[:s.root()] {
		if v.way == artificial && min(v.up, v.down) > 0 {
			count++
		}
	}
	return count
}

// hopeless reports that most nodes are still trees of their own, and that at the recent pace they would not merge
// within the limit on work. The pace only slows as trees grow. It is measured each time that the work has doubled.
func (s *simplex) hopeless(unbalanced int) bool {
	last := s.milestone
	if s.work < max(s.workLimit/firstMilestone, 2*last.work) {
		return false
	}
	s.milestone = milestone{s.work, unbalanced}
	pace := float64(last.unbalanced-unbalanced) / float64(s.work-last.work)
	return last.work > 0 && 2*unbalanced > len(s.nodes) && pace*float64(s.workLimit-s.work) < float64(unbalanced)
}

// raisePenalty moves the trees that lack flow down and all others up, by a multiple of the last rise.
func (s *simplex) raisePenalty(multiple float64) {
	s.rise = min(max(multiple*s.rise, leastRise*float64(s.penalty), 1), mostRise*float64(s.penalty))
	rise := min(int64(s.rise), s.fullPenalty()-s.penalty)
	if rise == 0 {
		return
	}
	s.penalty += rise
	if s.climbed > climbsPerRound*len(s.nodes) {
		s.arrange()
	}
	for v, sign := range s.treeSigns() {
		s.tour.place[v].base += int64(sign) * rise
	}
}

// treeSigns returns, for each node but the root, the surplusSign of the tree that it is in.
func (s *simplex) treeSigns() []int32 {
	nodes, root := s.nodes, s.root()
	signs := s.renamed[:root]
	clear(signs)
	for v := range root {
		top := v
		for signs[top] == 0 && nodes[top].parent != root {
			top = nodes[top].parent
		}
		if signs[top] == 0 {
			signs[top] = int32(nodes[top].surplusSign())
		}
		for u := v; u != top; u = nodes[u].parent {
			signs[u] = signs[top]
		}
	}
	return signs
}

// surplusSign is -1 if a node's artificial arc leads from the root, and 1 if it leads to it.
func (v *node) surplusSign() int64 {
	if v.down > v.up {
		return -1
	}
	return 1
}

// rest returns the flow of an arc outside the tree. One with no bounds rests at zero.
func (s *simplex) rest(arc int) float64 {
	if s.state[arc] == atUpper {
		return s.net.Upper[arc]
	}
	if lower := s.net.Lower[arc]; !math.IsInf(lower, -1) {
		return lower
	}
	return 0
}

func (s *simplex) solution() *Solution {
	n := s.net
	sol := &Solution{Flow: memory.Make[float64](len(n.Tail)), Potential: make([]float64, len(n.Supply)), Pivots: s.pivots}
	for a := range sol.Flow {
		sol.Flow[a] = s.rest(a)
	}
	for _, link := range s.nodes[:s.root()] {
		if link.way == artificial {
			continue
		}
		ahead := link.up
		if link.way.backward() {
			ahead = link.down
		}
		_, upper := n.bounds(link.way.arc())
		sol.Flow[link.way.arc()] = float64(upper - ahead)
	}
	for v := range sol.Potential {
		sol.Potential[v] = float64(s.tour.potential(s.position[v+1]) - s.tour.potential(s.position[ground]))
	}
	return sol
}
