package laplacian

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

// An arc with a gain adds w·(x_u - g·x_v)² to the quadratic form. Eliminating a node leaves a clique of terms of that same
// form, so approximate Cholesky carries over with one more number for each edge. Parallel terms merge into one, and a
// square that goes to the diagonal. g may have either sign.

// extremeGain is the factor beyond which a term is as good as the squares of its two parts.
const extremeGain = 1e12

// maxGainMismatch is the factor beyond which a heavy path's gain is too unlike a light edge's to stand for it.
const maxGainMismatch = 1e3

// gains is what a Matrix needs besides, to stand for such a form. Its weight is then the negated entry off the
// diagonal, and its excess, of either sign, makes up the diagonal. So products need no change.
type gains struct {
	// own is each slot's w, as seen from the node that lists it, and grounded the true excess.
	own, grounded []float64
}

// gatherGains is gather's part for the gains. It leaves each edge with its w and g as seen from u.
func (e *eliminator) gatherGains(b *block, graph *Matrix, thin bool) {
	e.gains = vec.Resize(e.gains, len(b.edges))
	for k, be := range b.edges {
		e.edges[k].weight = graph.gains.own[be.slot]
		e.gains[k] = graph.weight[be.slot] / e.edges[k].weight
	}
	for _, child := range b.children {
		e.gains = append(e.gains, child.schurGains...)
	}
	e.spokeGains = vec.Resize(e.spokeGains, len(b.nodes))
	if thin {
		e.groundDominated(e.edges, e.gains, b.excess)
	}
	kept := e.gains[:0]
	for k, ed := range e.edges {
		if ed.weight > 0 {
			kept = append(kept, e.gains[k])
		}
	}
	e.gains = kept
}

// groundDominated is dropDominated for such terms. The heavy path holds x_u to a multiple of x_v, so what is left of the
// light term is a square, which goes to the diagonal.
func (s *sparsifier) groundDominated(edges []edge, gains, excess []float64) {
	s.scaled = vec.Resize(s.scaled, len(excess))
	s.scaled.reset()
	s.sortByExponent(edges)
	s.eachBucket(len(edges), func(heavy, light []int32) {
		for _, k := range heavy {
			if e := edges[k]; e.weight > 0 {
				s.scaled.join(e.u, e.v, gains[k])
			}
		}
		for _, k := range light {
			e := &edges[k]
			rootU, u := s.scaled.find(e.u)
			rootV, v := s.scaled.find(e.v)
			if miss := u/v - gains[k]; rootU == rootV && math.Abs(miss) < maxGainMismatch*math.Abs(gains[k]) && e.weight > 0 {
				excess[e.v], e.weight = excess[e.v]+e.weight*miss*miss, 0
			}
		}
	})
}

// eliminateWithGains is eliminate for such terms.
func (e *eliminator) eliminateWithGains(b *block, v int32) {
	star := e.collectStarWithGains(b, v)
	total := sumRests(star)
	pivot := total + b.excess[v]
	if b.inverse[v] = Reciprocal(pivot); pivot == 0 || len(star) == 0 {
		return
	}
	inverse := b.inverse[v]
	share := func(k int) float32 { return float32(star[k].weight * inverse * e.spokeGains[star[k].to]) }
	for k := len(star) - 1; k >= 0 && star[k].weight*inverse*shareSteps >= 1; k -= 2 {
		t := transfer{v, [2]int32{star[k].to, int32(len(b.nodes))}, [2]float32{share(k)}}
		if k > 0 {
			t.to[1], t.share[1] = star[k-1].to, share(k-1)
		}
		e.transfers = append(e.transfers, t)
	}
	for _, s := range star {
		g := e.spokeGains[s.to]
		b.excess[s.to] += s.weight * g * g * (b.excess[v] * inverse)
	}
	e.sampleClique(inverse)
	for _, s := range star[:len(star)-1] {
		// The link is now w·(g₀x₀ - g₁x₁)², and its end 0 is the node that to[1] names.
		l := &e.links[s.half>>1]
		g0, g1 := e.spokeGains[l.to[1]], e.spokeGains[l.to[0]]
		own, other := l.weight*g0*g0, l.weight*g1*g1
		if l.weight, e.gains[s.half>>1] = own, g1/g0; !(extremeGain*extremeGain*min(own, other) > max(own, other)) {
			b.excess[l.to[1]], b.excess[l.to[0]], l.weight = b.excess[l.to[1]]+own, b.excess[l.to[0]]+other, 0
			e.nodes[l.to[0]].degree--
			e.nodes[l.to[1]].degree--
		}
	}
	e.noteReady(b, star)
}

// collectStarWithGains is collectStar, with each spoke's w and g as seen from v.
func (e *eliminator) collectStarWithGains(b *block, v int32) []spoke {
	star, nodes := e.star[:0], e.nodes
	nodes[v].gone = true
	for half := nodes[v].first; half >= 0; half = e.links[half>>1].next[half&1] {
		l := &e.links[half>>1]
		if !(l.weight > 0) {
			continue
		}
		to, w, g := l.to[half&1], l.weight, e.gains[half>>1]
		if half&1 == 1 {
			w, g = w*g*g, 1/g
		}
		u := &nodes[to]
		if k := u.place; int(k) < len(star) && star[k].to == to {
			share, miss := w/(star[k].weight+w), g-e.spokeGains[to]
			b.excess[to] += star[k].weight * share * miss * miss
			star[k].weight, e.spokeGains[to], l.weight = star[k].weight+w, e.spokeGains[to]+share*miss, 0
			u.degree--
		} else {
			u.place, star, e.spokeGains[to] = int32(len(star)), append(star, spoke{to: to, half: half, weight: w}), g
		}
	}
	e.star = star
	e.sortStar()
	return e.star
}
