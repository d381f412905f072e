// Package flow holds the combinatorial algorithms for networks: a cut that proves one infeasible, a cycle that proves
// one unbounded, and an exact optimal vertex from an approximate solution.
package flow

import (
	"math"

	"github.com/dikin-go/dikin/internal/number"
)

// Network is a minimum-cost flow problem on len(Supply) nodes. At each node, out-flow minus in-flow equals Supply.
//
// An end of an arc may be -1, the ground: a node with no balance equation and potential 0. Lower may be -Inf and
// Upper +Inf, and Lower is at most Upper. With potentials y, an arc's reduced cost is Cost - y[tail] + y[head].
// Nothing in this package modifies a Network.
type Network struct {
	Tail, Head                 []int32
	Supply, Lower, Upper, Cost []float64
}

// rounding is the share of the sizes of its terms by which an inequality must fail before real data prove anything.
const rounding = 1e-9

const (
	maxExact = number.MaxWhole
	// maxVolume bounds the total of supplies and bounds, so that no flow comes near to passing for unlimited.
	maxVolume = 1 << 57
	// maxPathCost leaves room below maxExact for potentials, which differ by less than 16 times a path's cost.
	maxPathCost = maxExact / 16
)

// Integral reports whether all finite data are integers, small enough for [Solver.Vertex] to give exact results.
func (n *Network) Integral() bool {
	volume, boxed := 0.0, true
	for _, supply := range n.Supply {
		if !number.IsWhole(supply) {
			return false
		}
		volume += math.Abs(supply)
	}
	for _, cost := range n.Cost {
		if !number.IsWhole(cost) {
			return false
		}
	}
	for _, bounds := range [...][]float64{n.Lower, n.Upper} {
		for _, bound := range bounds {
			switch {
			case bound == 0:
			case number.IsWhole(bound):
				volume += math.Abs(bound)
			case math.IsInf(bound, 0):
				boxed = false
			default:
				return false
			}
		}
	}
	// At a vertex, an arc that lacks a bound may carry the whole volume.
	return volume < maxVolume && (boxed || volume < maxExact) && n.pathCost() < maxPathCost
}

// pathCost bounds the size of the cost of any simple path.
func (n *Network) pathCost() float64 {
	var total, largest float64
	for _, cost := range n.Cost {
		size := math.Abs(cost)
		total += size
		if size > largest {
			largest = size
		}
	}
	return min(total, largest*float64(len(n.Supply)))
}

// ends returns an arc's ends in the numbering that the algorithms use: the ground is 0, and node v is v+1.
func (n *Network) ends(arc int) (tail, head int32) { return n.Tail[arc] + 1, n.Head[arc] + 1 }

const (
	ground = 0
	// none stands for no node, arc or position.
	none = -1
)

// accumulate turns counts into the ends of consecutive ranges and returns the total. Filling each range backwards
// then leaves its start in its place.
func accumulate(counts []int32) int32 {
	var total int32
	for i, count := range counts {
		total += count
		counts[i] = total
	}
	return total
}

// workPerCheck is the number of arcs or nodes visited between looks at the context: a few milliseconds' worth.
const workPerCheck = 1 << 18
