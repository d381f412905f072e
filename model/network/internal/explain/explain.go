// Package explain says why a network is infeasible or unbounded, in its own names and figures.
package explain

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr"
)

// maxListed is the number of names at which a sentence cuts a list short.
const maxListed = 8

// Network is a network of one-way arcs, as the solver saw it.
type Network struct {
	// Problem has a row for each node and then each limit, and a column for each arc. No slice of its bounds is nil.
	Problem    *tr.Problem
	Tail, Head []int32
	// Weight has the weight of each arc's curve, or is nil.
	Weight []float64
	// Arcs does not count the return arc of a maximum flow, which comes last.
	Nodes, Arcs int
	NodeName    func(int) string
	// Limits names the side constraints.
	Limits []string
	// Gains reports that some arc's gain is not 1.
	Gains bool
}

func (n *Network) hasRanges() bool {
	return !slices.Equal(n.Problem.RowLower[:n.Nodes], n.Problem.RowUpper[:n.Nodes])
}

func (n *Network) listNodes(nodes []int, separator string) string {
	return list(nodes, separator, n.NodeName)
}

// list joins the names of the items, or of the first few.
func list(items []int, separator string, name func(int) string) string {
	var names []string
	for _, k := range items[:min(len(items), maxListed)] {
		names = append(names, name(k))
	}
	joined := strings.Join(names, separator)
	if len(items) > maxListed {
		joined += fmt.Sprintf(" and %d more", len(items)-maxListed)
	}
	return joined
}

// involved returns the limits that a certificate of infeasibility rests on.
func (n *Network) involved(y []float64) (limits []int) {
	for k, v := range y[n.Nodes:] {
		if v != 0 {
			limits = append(limits, k)
		}
	}
	return limits
}

func (n *Network) nameLimits(limits []int) string {
	var names []string
	for _, k := range limits {
		names = append(names, n.Limits[k])
	}
	return "the " + plural("limit", len(names)) + " on " + strings.Join(names, ", ")
}

// support returns the indices of a certificate's entries that are more than rounding errors.
func support(v []float64) (indices []int) {
	const negligibleShare = 1e-9
	largest := vec.MaxAbs(nil, v)
	for k, entry := range v {
		if math.Abs(entry) > negligibleShare*largest {
			indices = append(indices, k)
		}
	}
	return indices
}

func plural(noun string, count int) string {
	if count == 1 {
		return noun
	}
	return noun + "s"
}

// Contrast formats an optimum, and the user's number that it misses.
func Contrast(optimum, wanted float64) (string, string) {
	digits := digitsToTell(optimum, wanted, max(optimumDigits, int(math.Log10(max(math.Abs(optimum), 1)))+1))
	return figure(optimum, digits), figure(wanted, max(digits, dataDigits))
}

const (
	// optimumDigits are the digits of an optimum that the default tolerance makes good.
	optimumDigits = 7
	// dataDigits hide the rounding errors in a sum of the user's numbers.
	dataDigits = 12
)

// digitsToTell returns the fewest significant digits, from the given number on, that tell a from b.
func digitsToTell(a, b float64, digits int) int {
	for digits < 17 && a != b && figure(a, digits) == figure(b, digits) {
		digits++
	}
	return digits
}

func figure(v float64, digits int) string { return strconv.FormatFloat(v, 'g', digits, 64) }
