package laplacian

import (
	"math"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

// NewGeneralized returns the network of arcs whose entries may be any numbers. Its nodes keep their order.
func NewGeneralized(arcs Arcs, pool *sparse.Pool) (*Network, error) {
	a, err := sparse.NewProduct(arcs.Graph, pool)
	if err != nil {
		return nil, err
	}
	s, err := NewNetwork(a, false, pool)
	if err == nil {
		s.setEntries(arcs.Entries)
	}
	return s, err
}

// setEntries gives the arcs entries other than 1 and -1.
func (s *Network) setEntries(ends [][2]float64) {
	unit, opposite := true, true
	for _, e := range ends {
		unit = unit && (e[0] == 0 || math.Abs(e[0]) == 1)
		opposite = opposite && (e[1] == 0 || e[1] == -e[0])
	}
	if unit && opposite {
		return
	}
	// In the order of the lists, each node reads its arcs' entries in sequence.
	tail, _ := s.a.Matrix().(*sparse.Incidence).Arcs()
	s.ends = memory.Make[[2]float64](len(s.arcs))
	parallel.Rows(s.pool, s.Nodes(), len(s.arcs), s, func(s *Network, lo, hi int) {
		for i := lo; i < hi; i++ {
			for k := s.starts[i]; k < s.starts[i+1]; k++ {
				j := s.arcs[k] &^ opensEdge
				if s.ends[k] = ends[j]; int(tail[j]) != i {
					s.ends[k] = [2]float64{ends[j][1], ends[j][0]}
				}
			}
		}
	})
	if !opposite {
		s.gains = &gains{own: memory.Make[float64](len(s.weight)), grounded: memory.Make[float64](s.Nodes())}
	}
}

// sumTerms is sumWeights for arcs with entries of their own.
func (s *Network) sumTerms(lo, hi int) {
	vec.Prefetch(s.w, s.arcs[s.starts[lo]:s.starts[hi]])
	for i := lo; i < hi; i++ {
		k, end, grounded := s.starts[i], s.starts[i+1], s.shift
		for ; k < end && s.arcs[k] >= 0; k++ {
			grounded += s.w[s.arcs[k]] * s.ends[k][0] * s.ends[k][0]
		}
		var imbalance float64
		for slot, _ := s.slots(int32(i)); k < end; slot += sliceRows {
			first := k
			for k++; k < end && s.arcs[k] >= 0; {
				k++
			}
			own, cross, rest := s.mergeTerms(first, k, int(s.neighbor[slot]) > i)
			if s.weight[slot] = cross; s.gains != nil {
				s.gains.own[slot], grounded, imbalance = own, grounded+rest, imbalance+(own-cross)
			}
		}
		if s.excess[i] = grounded + imbalance; s.gains != nil {
			s.gains.grounded[i] = grounded
		}
	}
}

// mergeTerms merges the arcs of one edge, as one of its ends lists them. It returns that end's w, the negated entry off
// the diagonal, and what goes to that end's diagonal alone. The earlier end gets none, so that both agree.
func (s *Network) mergeTerms(first, end int32, earlier bool) (own, cross, rest float64) {
	var other float64
	for k := first; k < end; k++ {
		w, e := s.w[s.arcs[k]&^opensEdge], s.ends[k]
		own, cross, other = own+w*(e[0]*e[0]), cross-w*(e[0]*e[1]), other+w*(e[1]*e[1])
	}
	switch {
	case s.gains == nil:
	case !(extremeGain*math.Abs(cross) > max(own, other)):
		return 0, 0, own
	case !earlier && end > first+1:
		gain := cross / other
		for k := first; k < end; k++ {
			miss := s.ends[k][0] + gain*s.ends[k][1]
			rest += s.w[s.arcs[k]&^opensEdge] * miss * miss
		}
		own = cross * gain
	}
	return own, cross, rest
}
