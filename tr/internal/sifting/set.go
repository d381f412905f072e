// Package sifting keeps the working set of arcs for column generation on a dense network with a convex separable
// quadratic objective. An arc outside the set rests at its bound nearest zero. The package chooses the set, builds the
// restricted program and prices the other arcs. It solves nothing.
package sifting

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dikin-go/dikin/internal/flow"
	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// standing is an arc's place with regard to the set.
type standing uint8

const (
	outside  standing = iota
	idle              // in the set, and at rest as far as is known
	sampled           // in the set, on behalf of Set.weight arcs
	carrying          // in the set, and away from rest
	pinned            // always in the set
)

// Set is a working set of arcs.
type Set struct {
	// Arcs lists the set in ascending order. A change of the set makes a new list.
	Arcs []int32

	whole      *program.Program
	tail, head []int32
	pool       *parallel.Pool
	standing   []standing
	// displaced lists the arcs that rest elsewhere than at zero.
	displaced []int32
	// weight is the number of arcs that a sampled one stands for, and zero once there are none.
	weight float64
	// feasible reports that the set is known to be, as it stays while it only grows.
	feasible bool
	lanes    []shortlists
}

// New returns the least set for a network in standard form: the arcs that cannot rest, as zero lies strictly between
// their bounds, and those at the ground, such as slacks.
func New(p *program.Program, pool *parallel.Pool) *Set {
	s := &Set{whole: p, pool: pool, standing: make([]standing, p.Cols)}
	s.tail, s.head = p.Graph.Arcs()
	for j, lower := range p.Lower {
		switch {
		case s.tail[j] == sparse.Ground, s.head[j] == sparse.Ground, lower < 0 && p.Upper[j] > 0:
			s.standing[j], s.Arcs = pinned, append(s.Arcs, int32(j))
		case lower != 0 && s.rest(j) != 0:
			s.displaced = append(s.displaced, int32(j))
		}
	}
	return s
}

// rest returns the flow within the arc's bounds that is nearest zero.
func (s *Set) rest(j int) float64 { return min(max(0, s.whole.Lower[j]), s.whole.Upper[j]) }

func (s *Set) curvature(j int) float64 {
	if s.whole.Diagonal == nil {
		return 0
	}
	return s.whole.Diagonal[j]
}

// add puts those of the arcs that are outside into the set, and returns their number.
func (s *Set) add(arcs []int32, as standing) int {
	for _, j := range arcs {
		if s.standing[j] == outside {
			s.standing[j] = as
		}
	}
	list := make([]int32, 0, len(s.Arcs)+len(arcs))
	for j, is := range s.standing { // which is quicker than sorting
		if is != outside {
			list = append(list, int32(j))
		}
	}
	added := len(list) - len(s.Arcs)
	s.Arcs = list
	return added
}

// Sample adds one arc at random from each run of so many. Until [Set.Classify] it stands for them all, as if they
// were its copies. The restricted dual function is then an unbiased estimate of the whole one, so its potentials
// follow the true ones over long distances, as those of each node's cheapest arcs would not.
func (s *Set) Sample(run int) {
	rng, arcs := rand.New(rand.NewPCG(1, 1)), make([]int32, 0, s.whole.Cols/run+1)
	for first := 0; first < s.whole.Cols; first += run {
		if j := first + rng.IntN(run); j < s.whole.Cols {
			arcs = append(arcs, int32(j))
		}
	}
	s.weight = float64(run)
	s.add(arcs, sampled)
}

// Adopt adds the arcs that carry flow in an earlier solution of the whole network.
func (s *Set) Adopt(x, y []float64) {
	var arcs []int32
	for j, v := range x {
		if v != s.rest(j) {
			arcs = append(arcs, int32(j))
		}
	}
	s.add(arcs, idle)
	s.Classify(program.Gather(x, s.Arcs), y)
	s.dropIdle()
}

// Program returns the network restricted to the set. Its objective counts the arcs at rest too.
func (s *Set) Program() (*program.Program, error) {
	p, arcs := s.whole, s.Arcs
	supply, size := slices.Clone(p.RowLower), make([]float64, p.Rows)
	q := &program.Program{
		Rows: p.Rows, Cols: len(arcs), RowLower: supply, RowUpper: supply, Constant: p.Constant,
		Lower: program.Gather(p.Lower, arcs), Upper: program.Gather(p.Upper, arcs), Linear: program.Gather(p.Linear, arcs),
	}
	taken := make([]float64, p.Rows)
	for _, j := range s.displaced {
		if r, t, h := s.rest(int(j)), s.tail[j], s.head[j]; s.standing[j] == outside {
			q.Constant += (p.Linear[j] + s.curvature(int(j))*r/2) * r
			taken[t], size[t] = taken[t]+r, size[t]+math.Abs(r)
			taken[h], size[h] = taken[h]-r, size[h]+math.Abs(r)
		}
	}
	for i := range supply {
		supply[i] = program.Less(supply[i], taken[i], size[i])
	}
	if p.Diagonal != nil {
		q.Diagonal = program.Gather(p.Diagonal, arcs)
	}
	for k, j := range arcs {
		if s.standing[j] == sampled {
			widen(q, k, s.rest(int(j)), s.weight)
		}
	}
	q.DropZeroQuadratic()
	var err error
	q.Graph, err = sparse.NewIncidence(p.Rows, program.Gather(s.tail, arcs), program.Gather(s.head, arcs))
	return q, err
}

// widen makes column k act as w parallel copies of itself would, from its rest r on.
func widen(q *program.Program, k int, r, w float64) {
	q.Lower[k], q.Upper[k] = r+w*(q.Lower[k]-r), r+w*(q.Upper[k]-r)
	if q.Diagonal != nil {
		q.Linear[k] += q.Diagonal[k] * r * (1 - 1/w)
		q.Diagonal[k] /= w
	}
}

// Point returns the flow on the whole network that has x on the given arcs, and all the others at rest.
func (s *Set) Point(arcs []int32, x []float64) []float64 {
	whole := memory.Make[float64](s.whole.Cols)
	for _, j := range s.displaced {
		whole[j] = s.rest(int(j))
	}
	for k, j := range arcs {
		whole[j] = x[k]
	}
	return whole
}

// Carry returns the flow on the set that has x on the arcs of an earlier list, and the others at rest.
func (s *Set) Carry(arcs []int32, x []float64) []float64 {
	carried, from := make([]float64, len(s.Arcs)), 0
	for k, j := range s.Arcs {
		for from < len(arcs) && arcs[from] < j {
			from++
		}
		if carried[k] = s.rest(int(j)); from < len(arcs) && arcs[from] == j {
			carried[k] = x[from]
		}
	}
	return carried
}

const (
	// maxRepairs bounds the cuts that one call of Feasible prices.
	maxRepairs = 12
	// repairArcs is the number of arcs that each node offers across the first of them. Each further cut gets one more.
	repairArcs = 2
)

// Feasible returns the restricted program, after adding arcs across each cut that makes it infeasible: at each node,
// those with the least reduced costs under y. It returns nil if the whole network has such a cut, or if that takes
// too many cuts or more than maxArcs arcs.
func (s *Set) Feasible(ctx context.Context, y []float64, maxArcs int) (*program.Program, error) {
	for repair := 0; repair <= maxRepairs && len(s.Arcs) <= maxArcs; repair++ {
		q, err := s.Program()
		if err != nil || s.feasible {
			return q, err
		}
		cut, err := flow.Bottleneck(ctx, q.Network())
		if cut == nil {
			s.feasible = err == nil && s.weight == 0
			return q, err
		}
		if arcs, _ := s.shortlist(y, cut, repairArcs+repair, math.Inf(1)); s.add(arcs, idle) == 0 {
			break
		}
	}
	return nil, nil
}
