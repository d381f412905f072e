package traffic

import (
	"cmp"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
)

// roads is a checked network with its nodes indexed from 0, and its trips merged and grouped by origin. Like
// [block], it serves only to read what the first release stored.
type roads struct {
	number     []int  // of each node
	through    []bool // whether traffic may pass through each node
	tail, head []int32
	delays     []delay
	out, in    star // of the links that are open
	origins    []origin
}

// origin has the trips from one node, in order of destination.
type origin struct {
	node    int32
	demands []demand
}

type demand struct {
	node   int32
	volume float64
}

// star lists links by one of their ends.
type star struct{ start, links []int32 }

func (s star) at(node int32) []int32 { return s.links[s.start[node]:s.start[node+1]] }

// newRoads takes a valid network.
func newRoads(n *Network) *roads {
	r, closed := &roads{}, n.closedNodes()
	indices := map[int]int32{}
	index := func(number int) int32 {
		i, ok := indices[number]
		if !ok {
			i = int32(len(r.number))
			indices[number] = i
			r.number = append(r.number, number)
			r.through = append(r.through, !closed(number))
		}
		return i
	}
	for k := range n.Links {
		l := &n.Links[k]
		r.tail, r.head = append(r.tail, index(l.From)), append(r.head, index(l.To))
		r.delays = append(r.delays, n.delayOf(l))
	}
	r.origins = groupTrips(n.Trips, index)
	r.out, r.in = r.starOf(r.tail), r.starOf(r.head)
	return r
}

func compareTrips(a, b Trip) int {
	return cmp.Or(cmp.Compare(a.Origin, b.Origin), cmp.Compare(a.Destination, b.Destination))
}

func groupTrips(trips []Trip, index func(number int) int32) []origin {
	usesNoLink := func(t Trip) bool { return t.Volume == 0 || t.Origin == t.Destination }
	trips = slices.DeleteFunc(slices.Clone(trips), usesNoLink)
	slices.SortFunc(trips, compareTrips)
	var origins []origin
	for k, t := range trips {
		if k == 0 || t.Origin != trips[k-1].Origin {
			origins = append(origins, origin{node: index(t.Origin)})
		}
		o := &origins[len(origins)-1]
		if len(o.demands) == 0 || t.Destination != trips[k-1].Destination {
			o.demands = append(o.demands, demand{node: index(t.Destination)})
		}
		o.demands[len(o.demands)-1].volume += t.Volume
	}
	return origins
}

func (r *roads) starOf(ends []int32) star {
	s := star{start: make([]int32, len(r.number)+1)}
	for k, node := range ends {
		if vec.Finite(r.delays[k].fixed) {
			s.start[node+1]++
		}
	}
	for i := range r.number {
		s.start[i+1] += s.start[i]
	}
	s.links = make([]int32, s.start[len(r.number)])
	next := slices.Clone(s.start)
	for k, node := range ends {
		if vec.Finite(r.delays[k].fixed) {
			s.links[next[node]] = int32(k)
			next[node]++
		}
	}
	return s
}

func (o *origin) total() (volume float64) {
	for _, d := range o.demands {
		volume += d.volume
	}
	return volume
}
