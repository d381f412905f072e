package shortest

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
)

// star lists the open edges by their tails.
type star struct {
	edges []mcf.Edge
	start []int32
	out   []exit
}

type exit struct {
	head, arc int32
	length    float64
}

func newStar(p *mcf.Problem) *star {
	s := &star{edges: openEdges(p), start: make([]int32, len(p.Keys)+2)}
	for _, a := range s.edges {
		if a.Arc >= 0 {
			s.start[a.Tail+2]++
		}
	}
	for i := 1; i < len(s.start); i++ {
		s.start[i] += s.start[i-1]
	}
	s.out = make([]exit, s.start[len(s.start)-1])
	for j, a := range s.edges {
		if a.Arc >= 0 {
			s.out[s.start[a.Tail+1]] = exit{head: a.Head, arc: int32(j)}
			s.start[a.Tail+1]++
		}
	}
	s.start = s.start[:len(p.Keys)+1]
	return s
}

func (s *star) setLengths(lengths []float64) {
	for k := range s.out {
		s.out[k].length = lengths[s.out[k].arc]
	}
}

func (s *star) newSearcher() Searcher {
	nodes := len(s.start) - 1
	d := &dijkstra{star: s, distance: make([]float64, nodes), via: make([]int32, nodes), wanted: make([]bool, nodes)}
	vec.Fill(d.distance, math.Inf(1))
	return d
}

// dijkstra stops at the last destination, and takes time only for the nodes that it reaches.
type dijkstra struct {
	*star
	distance []float64
	via      []int32
	wanted   []bool
	reached  []int32
	heap     []label
	level    []int32 // nodes as near as the last one taken from the heap, which need not pass through it
}

type label struct {
	distance float64
	node     int32
}

func (d *dijkstra) Search(pairs []mcf.Pair, distances []float64) {
	for _, node := range d.reached {
		d.distance[node] = math.Inf(1)
	}
	left := 0
	for k := range pairs {
		if wanted := &d.wanted[pairs[k].Destination]; !*wanted {
			*wanted, left = true, left+1
		}
	}
	origin := pairs[0].Origin
	d.distance[origin] = 0
	d.reached, d.heap, d.level = append(d.reached[:0], origin), append(d.heap[:0], label{0, origin}), d.level[:0]
	for left > 0 && len(d.heap) > 0 {
		if l := d.pop(); l.distance == d.distance[l.node] {
			left -= d.settle(l)
		}
	}
	for k, p := range pairs {
		distances[k], d.wanted[p.Destination] = d.distance[p.Destination], false
	}
}

// settle scans a node, and all that it reaches at no cost. It returns the number of destinations among them.
func (d *dijkstra) settle(l label) (found int) {
	d.level = append(d.level[:0], l.node)
	for k := 0; k < len(d.level); k++ {
		node := d.level[k]
		if d.wanted[node] {
			found++
		}
		for _, e := range d.out[d.start[node]:d.start[node+1]] {
			next, old := l.distance+e.length, d.distance[e.head]
			if !(next < old) {
				continue
			}
			if old > math.MaxFloat64 {
				d.reached = append(d.reached, e.head)
			}
			d.distance[e.head], d.via[e.head] = next, e.arc
			if next == l.distance {
				d.level = append(d.level, e.head)
			} else {
				d.push(label{next, e.head})
			}
		}
	}
	return found
}

func (d *dijkstra) Trace(path []int32, node int32, known []int32) []int32 {
	for ; known[node] < 0; node = d.edges[d.via[node]].Tail {
		path = append(path, d.via[node])
	}
	return path
}

func (d *dijkstra) push(l label) {
	k := len(d.heap)
	d.heap = append(d.heap, l)
	for ; k > 0 && d.heap[(k-1)/2].distance > l.distance; k = (k - 1) / 2 {
		d.heap[k] = d.heap[(k-1)/2]
	}
	d.heap[k] = l
}

func (d *dijkstra) pop() label {
	h, size := d.heap, len(d.heap)-1
	nearest, last := h[0], h[size]
	k := 0
	for child := 1; child < size; k, child = child, 2*child+1 {
		if h[child+1].distance < h[child].distance { // the last entry is still there to compare with
			child++
		}
		if h[child].distance >= last.distance {
			break
		}
		h[k] = h[child]
	}
	h[k], d.heap = last, h[:size]
	return nearest
}
