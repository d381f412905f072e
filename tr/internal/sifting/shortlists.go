package sifting

import (
	"math"
	"slices"
)

// entry orders arcs by slope, and then by their scrambled numbers, so that ties do not send every node to the same
// few neighbours. The order is total, so the least entries are the same however the arcs were shared among threads.
type entry uint64

const (
	vacant  entry = math.MaxUint64
	signBit       = 1 << 31
	// scramble·unscramble = 1 (mod 2³²)
	scramble, unscramble = 0x9e3779b1, 0x0e8b2f51
)

func newEntry(slope float32, arc int) entry {
	bits := math.Float32bits(slope)
	if bits ^= signBit; bits&signBit == 0 {
		bits ^= signBit - 1
	}
	mixed := uint32(arc) * scramble
	return entry(bits)<<32 | entry((mixed^mixed>>16)*scramble)
}

func (e entry) arc() int32 {
	mixed := uint32(e) * unscramble
	return int32((mixed ^ mixed>>16) * unscramble)
}

func (e entry) slope() float32 {
	bits := uint32(e >> 32)
	if bits&signBit == 0 {
		bits ^= signBit - 1
	}
	return math.Float32frombits(bits ^ signBit)
}

// shortlists keeps the least entries at each node.
type shortlists struct {
	// heaps has size entries for each node, with the greatest first.
	heaps []entry
	size  int
	// bar is the slope above which a node takes no entry.
	bar        []float32
	attractive int
}

func (l *shortlists) reset(nodes, size int, most float32) {
	l.heaps, l.bar = slices.Grow(l.heaps[:0], nodes*size)[:nodes*size], slices.Grow(l.bar[:0], nodes)[:nodes]
	l.size, l.attractive = size, 0
	for k := range l.heaps {
		l.heaps[k] = vacant
	}
	for node := range l.bar {
		l.bar[node] = most
	}
}

func (l *shortlists) offer(node int32, e entry) {
	heap := l.heaps[int(node)*l.size:][:l.size]
	if e >= heap[0] {
		return
	}
	at := 0
	for child := 1; child < len(heap); child = 2*at + 1 {
		if child+1 < len(heap) && heap[child+1] > heap[child] {
			child++
		}
		if heap[child] <= e {
			break
		}
		heap[at], at = heap[child], child
	}
	if heap[at] = e; heap[0] != vacant {
		l.bar[node] = heap[0].slope()
	}
}

func (l *shortlists) merge(other *shortlists) {
	for node := range l.bar {
		for _, e := range other.heaps[node*l.size:][:l.size] {
			l.offer(int32(node), e)
		}
	}
	l.attractive += other.attractive
}

func (l *shortlists) arcs() []int32 {
	arcs := make([]int32, 0, len(l.heaps))
	for _, e := range l.heaps {
		if e != vacant {
			arcs = append(arcs, e.arc())
		}
	}
	return arcs
}
