package flow

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/disjoint"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/sample"
	"github.com/dikin-go/dikin/internal/vec"
)

// guess is an approximate solution, on its way to becoming the first basis.
type guess struct {
	*simplex
	*crashStorage
	x []float64
}

type crashStorage struct {
	potential     []int64
	rank          []uint8 // how sure an arc is to be in the optimal tree, or 0 for one that is put at a bound
	excess        []int64
	sorted, order []int32
	trees         disjoint.Sets
	at            []incidence
}

// incidence has the exclusive or of a node's arcs in the forest, and of their other ends. A leaf's are its only ones.
type incidence struct{ degree, arcs, others int32 }

const (
	// minSlack is the distance from a bound within which a flow rounds to it.
	minSlack = 0.5
	// An arc's rank is the logarithm of its slack, in 1<<rankBits steps for each doubling. Arcs with no bounds
	// outrank all others.
	rankBits = 3
	freeRank = math.MaxUint8
	// tightRank is that of an arc on a bound that had no reduced cost. A whole flow off its bounds ranks higher.
	tightRank = 1
	// With more disturbances than one in so many nodes, an earlier tree is of no use.
	nodesPerDisturbance = 4
	// The first penalty lets about so many arcs for each node enter the tree, but no more than this share of all.
	firstArcsPerNode, largestFirstShare = 0.25, 0.25
)

// crash builds a strongly feasible basis from the guess.
func (s *simplex) crash(ctx context.Context, x, y []float64) error {
	g := &guess{simplex: s, x: x, crashStorage: &crashStorage{}}
	if s.resuming { // there is likely to be a next time
		g.crashStorage = &s.storage
	}
	g.rank, g.potential = zeroed(g.rank, len(s.state)), zeroed(g.potential, len(s.nodes))
	for v, p := range y {
		if limit := float64(s.pathCost); !math.IsNaN(p) {
			g.potential[v+1] = int64(math.Round(min(max(p, -limit), limit)))
		}
	}
	parallel.For(s.pool, len(s.state), g, (*guess).classify)
	forest, loose := g.spanningForest()
	if err := ctx.Err(); err != nil {
		return err
	}
	if s.penalty = s.fullPenalty(); !s.resuming {
		s.penalty = min(g.firstPenalty(forest), s.penalty)
	}
	g.findExcess(forest, loose)
	order := g.balance(forest)
	if err := ctx.Err(); err != nil {
		return err
	}
	if s.resuming && g.disturbances(forest) > len(s.nodes)/nodesPerDisturbance {
		return ErrEffort
	}
	g.plant(order)
	return g.push(ctx, loose)
}

// disturbances counts the arcs of the forest that have a reduced cost, and the trees that do not balance.
func (g *guess) disturbances(forest []int32) int {
	count := g.unbalancedTrees()
	for _, a := range forest {
		if g.guessedPrice(int(a)) != 0 {
			count++
		}
	}
	return count
}

// classify puts each arc at its nearer bound, and ranks those that are well away from it.
func (g *guess) classify(lo, hi int) {
	n := g.net
	for a := lo; a < hi; a++ {
		lower, upper, x := n.Lower[a], n.Upper[a], 0.0
		if lower == upper {
			continue
		}
		if math.IsInf(lower, -1) && math.IsInf(upper, 1) {
			g.rank[a] = freeRank
			continue
		}
		known := g.x != nil && math.Abs(g.x[a]) < maxExact
		if known {
			x = g.x[a]
		}
		slack := x - lower
		g.state[a] = atLower
		if upper-x < slack {
			g.state[a], slack = atUpper, upper-x
		}
		if known && slack > minSlack {
			steps := (math.Float64bits(slack) - math.Float64bits(minSlack)) >> (52 - rankBits)
			g.rank[a] = uint8(min(1+steps, freeRank-1))
		} else if g.resuming && g.guessedPrice(a) == 0 {
			g.rank[a] = tightRank
		}
	}
}

func (g *guess) guessedPrice(arc int) float64 {
	tail, head := g.net.ends(arc)
	return g.net.Cost[arc] - float64(g.potential[tail]-g.potential[head])
}

// spanningForest is Kruskal's method on the ranks. It also returns the loose arcs: those left out that have no
// reduced cost. They lie across the optimal face, where putting them at a bound would undo the balance for nothing.
func (g *guess) spanningForest() (forest, loose []int32) {
	var first [freeRank + 1]int32
	for _, rank := range g.rank {
		if rank > 0 {
			first[freeRank-rank]++
		}
	}
	g.sorted = vec.Resize(g.sorted, int(accumulate(first[:])))
	sorted := g.sorted
	for a, rank := range g.rank {
		if rank > 0 {
			first[freeRank-rank]--
			sorted[first[freeRank-rank]] = int32(a)
		}
	}
	g.trees = vec.Resize(g.trees, len(g.nodes))
	g.trees.Reset()
	forest = sorted[:0]
	for _, a := range sorted {
		if g.trees.Join(g.net.ends(int(a))) {
			forest = append(forest, a)
		} else if g.rank[a] == freeRank || g.guessedPrice(int(a)) == 0 && (!g.resuming || g.rank[a] != tightRank) {
			loose = append(loose, a)
		}
	}
	return forest, loose
}

// firstPenalty is small beside the reduced costs of most arcs, and about the error in the potentials, which shows as
// reduced costs in the forest.
func (g *guess) firstPenalty(forest []int32) int64 {
	var prices, errs []float64
	for a := range sample.Of(len(g.state), samples) {
		if price := math.Abs(g.guessedPrice(a)); price > 0 && g.rank[a] == 0 {
			prices = append(prices, price)
		}
	}
	for i := range sample.Of(len(forest), samples) {
		errs = append(errs, math.Abs(g.guessedPrice(int(forest[i]))))
	}
	share := min(firstArcsPerNode*float64(len(g.nodes))/float64(len(g.state)), largestFirstShare)
	// The penalty counts twice, between a tree with flow to spare and one that lacks it.
	return int64(min(quantile(prices, share), quantile(errs, 0.5), float64(g.pathCost))/2) + 1
}

// quantile sorts the values. That of none is infinite.
func quantile(values []float64, share float64) float64 {
	if len(values) == 0 {
		return math.Inf(1)
	}
	slices.Sort(values)
	return values[int(share*float64(len(values)))]
}

// looseFlow is the guessed flow of an arc, as an integer small enough that all such can be added.
func (g *guess) looseFlow(arc int) int64 {
	if g.rank[arc] == freeRank {
		return 0
	}
	rest, limit := g.rest(arc), maxVolume/float64(len(g.state))
	return int64(rest) + int64(min(max(math.Round(g.x[arc])-rest, -limit), limit))
}

// findExcess finds what each node must send through the forest.
func (g *guess) findExcess(forest, loose []int32) {
	g.excess = zeroed(g.excess, len(g.nodes))
	for v, supply := range g.net.Supply {
		g.excess[v+1] = int64(supply)
		g.excess[ground] -= int64(supply)
	}
	for a := range g.state {
		if x := g.rest(a); x != 0 {
			g.carry(a, int64(x))
		}
	}
	for _, a := range forest {
		g.carry(int(a), -int64(g.rest(int(a))))
	}
	for _, a := range loose {
		g.carry(int(a), g.looseFlow(int(a))-int64(g.rest(int(a))))
	}
}

func (g *guess) carry(arc int, x int64) {
	tail, head := g.net.ends(arc)
	g.excess[tail] -= x
	g.excess[head] += x
}

// balance strips the forest leaf by leaf, passing each node's excess on. It returns the nodes, children first.
func (g *guess) balance(forest []int32) []int32 {
	g.at, g.order = zeroed(g.at, int(g.root())), vec.Resize(g.order, int(g.root()))
	at, order := g.at, g.order[:0]
	for _, a := range forest {
		tail, head := g.net.ends(int(a))
		at[tail] = incidence{at[tail].degree + 1, at[tail].arcs ^ a, at[tail].others ^ head}
		at[head] = incidence{at[head].degree + 1, at[head].arcs ^ a, at[head].others ^ tail}
	}
	for v := range at {
		if at[v].degree <= 1 {
			order = append(order, int32(v))
		}
	}
	for i := 0; i < len(order); i++ {
		v := order[i]
		arc, parent := at[v].arcs, at[v].others
		if at[v].degree == 0 || !g.hang(v, parent, arc) {
			g.hangFromRoot(v)
		}
		g.nodes[v].size++
		g.nodes[g.nodes[v].parent].size += g.nodes[v].size
		if at[v].degree == 0 {
			continue
		}
		at[parent] = incidence{at[parent].degree - 1, at[parent].arcs ^ arc, at[parent].others ^ v}
		if at[parent].degree == 1 {
			order = append(order, parent)
		}
	}
	g.nodes[g.root()].size++
	return order
}

// hang sends as much of v's excess to its parent as the arc allows. It reports whether the arc can stay in the tree,
// for which it must take all, and have room to spare towards the root.
func (g *guess) hang(v, parent, arc int32) bool {
	w, full := way(2*arc), atUpper
	if tail, _ := g.net.ends(int(arc)); tail != v {
		w, full = w^1, atLower
	}
	lower, upper := g.net.limits(w)
	x := min(max(g.excess[v], lower), upper)
	g.excess[v] -= x
	g.excess[parent] += x
	switch {
	case x == upper && (!g.resuming || g.excess[v] != 0):
		g.state[arc] = full
	case g.excess[v] != 0:
		g.state[arc] = -full
	default:
		g.state[arc] = settled
		g.nodes[v] = node{parent: parent, size: g.nodes[v].size, up: upper - x, down: x - lower, way: w}
	}
	return g.state[arc] == settled
}

func (g *guess) hangFromRoot(v int32) {
	link, excess := &g.nodes[v], g.excess[v]
	link.parent, link.way, link.up, link.down = g.root(), artificial, unlimited-excess, excess
	if excess < 0 {
		link.up, link.down = -excess, unlimited+excess
	}
}

// plant works out the potentials and the tour of the tree, whose nodes are given children first.
func (g *guess) plant(order []int32) {
	for _, v := range slices.Backward(order) {
		link := &g.nodes[v]
		if link.way == artificial {
			g.potential[v] += link.surplusSign() * g.penalty
		} else {
			g.potential[v] = g.potential[link.parent] + g.net.candidate(link.way).cost
		}
	}
	g.tour.reset(g.potential)
	g.arrange()
}

// push moves each loose arc to a bound or into the tree, the cheaper way unless nothing blocks that.
func (g *guess) push(ctx context.Context, loose []int32) error {
	for _, arc := range loose {
		if err := g.interruption(ctx); err != nil {
			return err
		}
		a := int(arc)
		w := way(2 * arc)
		c := g.candidate(w)
		price := g.reducedCost(c)
		if g.rank[a] == freeRank {
			// The arc closes a cycle of arcs with no bounds, which never leave the tree.
			if price != 0 {
				return ErrUnbounded
			}
			continue
		}
		lower, upper := g.net.bounds(a)
		ahead, behind := upper-g.looseFlow(a), g.looseFlow(a)-lower
		if price > 0 || price == 0 && behind < ahead {
			w, c = reverse(w, c)
			ahead, behind = behind, ahead
		}
		if !g.pivot(&opening{w, ahead}, &c, behind) {
			w, c = reverse(w, c)
			g.pivot(&opening{w, behind}, &c, ahead)
		}
	}
	return nil
}
