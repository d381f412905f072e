package sifting

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
)

// Prices is what the potentials of the restricted program say of all the arcs.
type Prices struct {
	// Attractive counts the arcs outside the set that would lower the objective. With none, an optimum of the
	// restricted program is one of the whole.
	Attractive int
	// best has each node's most promising arcs, among those that carry nothing.
	best []int32
}

// Price makes one pass over the arcs, in which it also finds the perNode most promising at each node, among those
// whose slope is no more than most.
func (s *Set) Price(y []float64, perNode int, most float64) (p Prices) {
	p.best, p.Attractive = s.shortlist(y, nil, perNode, most)
	return p
}

// Extend adds the promising arcs to the set.
func (s *Set) Extend(p Prices) { s.add(p.best, idle) }

// Renew puts the promising arcs in place of those that carry nothing.
func (s *Set) Renew(p Prices) {
	s.dropIdle()
	s.Extend(p)
}

func (s *Set) dropIdle() {
	s.feasible = false
	s.Arcs = slices.DeleteFunc(slices.Clone(s.Arcs), func(j int32) bool {
		if s.standing[j] == idle {
			s.standing[j] = outside
		}
		return s.standing[j] == outside
	})
}

// slope returns the reduced cost of an arc that can rest, in the direction away from rest, and that direction.
func (s *Set) slope(j int, y []float64) (slope, direction float64) {
	p := s.whole
	slope = p.Linear[j] - y[s.tail[j]] + y[s.head[j]]
	switch lower := p.Lower[j]; {
	case lower == 0:
		return slope, 1
	case lower > 0:
		return slope + float64(s.curvature(j)*lower), 1
	}
	return -slope - float64(s.curvature(j)*p.Upper[j]), -1
}

// Classify tells the arcs of the set that carry flow from the idle ones. An interior point has some flow on both, so it
// compares each arc's share of all the flow with its share of all the positive slopes. It returns the number that
// carry flow, or after a sample an estimate of that for the whole network.
func (s *Set) Classify(x, y []float64) (count int) {
	c := classifying{s, x, y, make([][2]float64, len(s.Arcs))}
	parallel.For(s.pool, len(s.Arcs), c, classifying.measure) // each arc is a few cache misses
	var flows, slopes float64
	for _, m := range c.measures {
		flows, slopes = flows+m[0], slopes+max(m[1], 0)
	}
	for k, j := range s.Arcs {
		if s.standing[j] == pinned {
			continue
		}
		s.standing[j] = idle
		if m := c.measures[k]; m[0]*slopes >= m[1]*flows {
			s.standing[j] = carrying
			count++
		}
	}
	if s.weight > 0 { // a spanning tree carries flow in any sample, and so stands only for itself
		count, s.weight = count+max(count-s.whole.Rows, 0)*(int(s.weight)-1), 0
	}
	return count
}

// classifying finds each arc's flow beyond its rest, and its slope.
type classifying struct {
	*Set
	x, y     []float64
	measures [][2]float64
}

func (c classifying) measure(lo, hi int) {
	for k := lo; k < hi; k++ {
		if j := int(c.Arcs[k]); c.standing[j] != pinned {
			slope, _ := c.slope(j, c.y)
			c.measures[k] = [2]float64{math.Abs(c.x[k] - c.rest(j)), slope}
		}
	}
}

const (
	// maxLanes bounds the threads of a pass, since each has shortlists for all the nodes.
	maxLanes = 8
	// A lane takes blocks of arcs in steps of a large prime. In the order of a file the arcs at a node often get better
	// and better, and each would enter its shortlist.
	block, blockStep = 512, 2654435761
)

// pass is one pricing of all the arcs.
type pass struct {
	*Set
	y, cut  []float64
	perNode int
	most    float32
}

// shortlist returns the perNode arcs of least slope at each node, some twice, among those that are outside or idle.
// With a cut it looks only at the arcs outside that would relieve it. It also counts those outside with a negative slope.
func (s *Set) shortlist(y, cut []float64, perNode int, most float64) (arcs []int32, attractive int) {
	if s.lanes == nil {
		s.lanes = make([]shortlists, min(s.pool.Threads(), maxLanes))
	}
	parallel.Tasks(s.pool, len(s.lanes), pass{s, y, cut, perNode, float32(most)}, pass.run)
	all := &s.lanes[0]
	for k := 1; k < len(s.lanes); k++ {
		all.merge(&s.lanes[k])
	}
	return all.arcs(), all.attractive
}

func (p pass) run(lane, _ int) {
	lists, arcs := &p.lanes[lane], p.whole.Cols
	lists.reset(p.whole.Rows, p.perNode, p.most)
	blocks := (arcs + block - 1) / block
	for b := lane; b < blocks; b += len(p.lanes) {
		first := int(uint64(b)*blockStep%uint64(blocks)) * block
		p.scan(lists, first, min(first+block, arcs))
	}
}

func (p pass) scan(lists *shortlists, lo, hi int) {
	standing, y, bar, attractive := p.standing[lo:hi], p.y, lists.bar, 0
	tail, head, cost, lower := p.tail[lo:hi], p.head[lo:hi], p.whole.Linear[lo:hi], p.whole.Lower[lo:hi]
	for k, is := range standing {
		if is > idle {
			continue
		}
		t, h := tail[k], head[k]
		slope, direction := cost[k]-y[t]+y[h], 1.0
		if lower[k] != 0 {
			slope, direction = p.slope(lo+k, y)
		}
		if p.cut != nil && (is != outside || direction*(p.cut[t]-p.cut[h]) <= 0) {
			continue
		}
		if slope < 0 && is == outside {
			attractive++
		}
		rounded := float32(slope)
		if rounded <= bar[t] {
			lists.offer(t, newEntry(rounded, lo+k))
		}
		if rounded <= bar[h] {
			lists.offer(h, newEntry(rounded, lo+k))
		}
	}
	lists.attractive += attractive
}
