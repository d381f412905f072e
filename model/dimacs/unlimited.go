package dimacs

import (
	"bytes"
	"math"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/network"
)

// noLimitComment comes before the number that stands for no limit. The format has no word for that: GLPK refuses a
// capacity below the lower bound, and LEMON misreads 1e20 as an integer.
const noLimitComment = "c no limit is written as the capacity "

// ampleCapacity returns a whole number above every finite capacity that, given to the arcs with no limit, leaves the
// optimum as it is. It returns 0 if no arc needs one, or none is known.
func ampleCapacity(net *network.Network) float64 {
	nodes, arcs := net.Dims()
	source, sink, isMax := net.Terminals()
	// Some optimal flow is the lower bounds, plus paths from supplies to demands, plus cycles that each lower the cost.
	var paths, cycles, largest float64
	var needed, rewarding bool
	for i := range nodes {
		paths += max(net.Supply(i), 0)
	}
	for j := range arcs {
		a := writtenArc(net, j)
		unlimited := math.IsInf(a.Capacity, 1)
		if a.Curve.Kind != network.KindLinear || unlimited && a.Cost < 0 {
			return 0
		}
		paths += 2 * math.Abs(a.Lower)
		needed, rewarding = needed || unlimited, rewarding || a.Cost < 0
		if !unlimited {
			cycles, largest = cycles+a.Capacity-a.Lower, max(largest, a.Capacity)
		}
	}
	if rewarding || isMax {
		paths += cycles
	}
	const largestExact = 1 << 53
	ample := math.Ceil(max(paths, largest)) + 1
	if !needed || !(ample < largestExact) || isMax && joinedWithoutLimit(net, source, sink) {
		return 0
	}
	return ample
}

// joinedWithoutLimit reports whether arcs with no limit lead from source to sink.
func joinedWithoutLimit(net *network.Network, source, sink int) bool {
	_, arcs := net.Dims()
	heads := map[int][]int{}
	for j := range arcs {
		if a := writtenArc(net, j); math.IsInf(a.Capacity, 1) {
			heads[a.From] = append(heads[a.From], a.To)
		}
	}
	for stack := []int{source}; len(stack) > 0; {
		node := stack[len(stack)-1]
		if node == sink {
			return true
		}
		stack = append(stack[:len(stack)-1], heads[node]...)
		delete(heads, node)
	}
	return false
}

// noLimitOf returns the number that a comment declares to stand for no limit, or 0.
func noLimitOf(comment []byte) float64 {
	if len(comment) > 4*len(noLimitComment) {
		return 0
	}
	words := bytes.Join(text.Fields(nil, comment), []byte(" "))
	cut := min(len(words), len(noLimitComment))
	if !bytes.EqualFold(words[:cut], []byte(noLimitComment)) {
		return 0
	}
	v, err := text.ParseFloat(words[cut:])
	if err != nil || !(v > 0) {
		return 0
	}
	return v
}
