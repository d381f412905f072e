package report

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
)

const (
	// mostOnMap arcs, at under 100 bytes each, leave room in 5 MB for the rest of the page.
	mostOnMap = 30_000
	// mostLaidOut nodes take a fraction of a second to lay out. With more than mostBetween arcs they would be a blot.
	mostLaidOut = 400
	mostBetween = 1500
	// mostMarked is the limit on a certificate's nodes that are drawn on a map.
	mostMarked = 2000
)

// scene is the part of a network that is drawn.
type scene struct {
	*problem.Picture
	// arcs has those that matter most first.
	arcs []arc
	// nodes has their ends and the marked nodes, ascending.
	nodes  []int
	marked map[int]bool
	at     map[int]r2.Vec
	// onMap says that the places are the user's, and unplaced counts the nodes that have none.
	onMap    bool
	unplaced int
	// unfit says that there were places, but too few for a map.
	unfit bool
}

type arc struct {
	problem.Stroke
	index        int
	marked, idle bool
	score        float64
}

// newScene draws on the user's places if most nodes have one, and otherwise lays the network out.
func newScene(p *problem.Picture, places map[string]r2.Vec) *scene {
	s := &scene{Picture: p, marked: map[int]bool{}, at: map[int]r2.Vec{}}
	for _, i := range p.MarkedNodes {
		s.marked[i] = true
	}
	for i := 0; len(places) > 0 && i < p.Nodes; i++ {
		if place, ok := places[p.Name(i)]; ok {
			s.at[i] = place
		}
	}
	if box := bounds(s.at); 2*len(s.at) > p.Nodes && box.Min != box.Max {
		s.onMap, s.unplaced = true, p.Nodes-len(s.at)
		s.rank()
		s.listNodes(mostMarked)
		return s
	}
	s.unfit = len(places) > 0
	s.rank()
	s.narrow()
	s.listNodes(0)
	s.layOut()
	return s
}

func (s *scene) placed(node int) bool {
	_, ok := s.at[node]
	return ok || !s.onMap
}

// rank keeps the arcs that matter most: a certificate's, then those beside it, or else the largest flows, of which
// one that fills its arc counts double.
func (s *scene) rank() {
	marked, beside := make([]bool, s.Arcs), make([]bool, s.Nodes)
	for _, j := range s.MarkedArcs {
		a := s.Arc(j)
		marked[j], beside[a.From], beside[a.To] = true, true, true
	}
	for _, i := range s.MarkedNodes {
		beside[i] = true
	}
	negligible, floor := s.Negligible(), -1.0
	trim := func() {
		slices.SortFunc(s.arcs, func(a, b arc) int { return cmp.Or(cmp.Compare(b.score, a.score), a.index-b.index) })
		if len(s.arcs) > mostOnMap {
			s.arcs, floor = s.arcs[:mostOnMap], s.arcs[mostOnMap-1].score
		}
	}
	for j := range s.Arcs {
		a := arc{Stroke: s.Arc(j), index: j, marked: marked[j]}
		switch a.idle = a.Flow <= negligible; {
		case a.marked:
			a.score = 2
		case beside[a.From] || beside[a.To]:
			a.score = 1
		case a.idle:
		case math.IsNaN(a.Load()):
			a.score = a.Flow
		default:
			a.score = a.Flow * (1 + min(a.Load(), 1))
		}
		if a.score > floor && s.placed(a.From) && s.placed(a.To) {
			if s.arcs = append(s.arcs, a); len(s.arcs) == 2*mostOnMap {
				trim()
			}
		}
	}
	trim()
}

// narrow keeps the arcs between as many nodes as can be laid out. It grows the set from the arc that matters most,
// since the largest flows alone would be scattered scraps.
func (s *scene) narrow() {
	if s.Nodes > mostLaidOut && len(s.MarkedArcs)+len(s.MarkedNodes) > 0 {
		// A proof would be lost among parts that have nothing to do with it.
		s.arcs = slices.DeleteFunc(s.arcs, func(a arc) bool { return a.score == 0 })
	}
	kept, count := make([]bool, s.Nodes), 0
	keep := func(nodes ...int) {
		for _, i := range nodes {
			if !kept[i] {
				kept[i], count = true, count+1
			}
		}
	}
	for _, a := range s.arcs {
		if a.marked && count < mostLaidOut/2 {
			keep(a.From, a.To)
		}
	}
	for _, i := range s.MarkedNodes {
		if count < mostLaidOut/2 {
			keep(i)
		}
	}
	for {
		k := slices.IndexFunc(s.arcs, func(a arc) bool { return kept[a.From] != kept[a.To] })
		if k < 0 || s.arcs[k].score == 0 { // any flow elsewhere comes before an idle arc
			elsewhere := slices.IndexFunc(s.arcs, func(a arc) bool { return !kept[a.From] && !kept[a.To] })
			if k < 0 || elsewhere >= 0 && s.arcs[elsewhere].score > 0 {
				k = elsewhere
			}
		}
		if k < 0 || count >= mostLaidOut {
			break
		}
		keep(s.arcs[k].From, s.arcs[k].To)
	}
	s.arcs = slices.DeleteFunc(s.arcs, func(a arc) bool { return !kept[a.From] || !kept[a.To] })
	if len(s.arcs) > mostBetween {
		if firstIdle := slices.IndexFunc(s.arcs, func(a arc) bool { return a.idle }); firstIdle > 0 {
			s.arcs = s.arcs[:firstIdle]
		}
		s.arcs = s.arcs[:min(len(s.arcs), mostBetween)]
	}
	for _, i := range s.MarkedNodes {
		if kept[i] {
			s.nodes = append(s.nodes, i)
		}
	}
}

// listNodes adds the arcs' ends, and up to so many of the marked nodes.
func (s *scene) listNodes(marked int) {
	for _, i := range s.MarkedNodes[:min(len(s.MarkedNodes), marked)] {
		if s.placed(i) {
			s.nodes = append(s.nodes, i)
		}
	}
	for _, a := range s.arcs {
		s.nodes = append(s.nodes, a.From, a.To)
	}
	slices.Sort(s.nodes)
	s.nodes = slices.Compact(s.nodes)
}

// bounds is not r2.Box.Union, which takes a box with no area for an empty one.
func bounds(points map[int]r2.Vec) (box r2.Box) {
	first := true
	for _, v := range points {
		if first {
			box, first = r2.Box{Min: v, Max: v}, false
		}
		box.Min = r2.Vec{X: min(box.Min.X, v.X), Y: min(box.Min.Y, v.Y)}
		box.Max = r2.Vec{X: max(box.Max.X, v.X), Y: max(box.Max.Y, v.Y)}
	}
	return box
}
