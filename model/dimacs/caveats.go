package dimacs

import (
	"fmt"
	"math"

	"github.com/dikin-go/dikin/model/network"
)

// Caveats returns a sentence for each reason why GLPK or LEMON would refuse or misread what [Write] makes of net.
// It returns nil if there is none, or if the network cannot be written.
func Caveats(net *network.Network) []string {
	if checkWritable(net) != nil {
		return nil
	}
	var caveats []string
	said := map[string]bool{}
	say := func(applies bool, caveat string, place func() string) {
		if applies && !said[caveat] {
			said[caveat] = true
			caveats = append(caveats, fmt.Sprintf(caveat, place()))
		}
	}
	number := func(v float64, place func() string) {
		say(v != math.Trunc(v) || math.Abs(v) > largestWhole && !math.IsInf(v, 0),
			"LEMON will misread a number that is not a 64-bit integer, as at %s, unless dimacs-solver is given -double", place)
		say(v == math.Trunc(v) && math.Abs(v) > math.MaxInt32 && math.Abs(v) <= largestWhole,
			"LEMON will misread a number beyond 32 bits, as at %s, unless dimacs-solver is given -long", place)
	}
	nodes, arcs := net.Dims()
	for i := range nodes {
		number(net.Supply(i), func() string { return "node " + net.NodeName(i) })
	}
	ample := ampleCapacity(net)
	for j := range arcs {
		a := writtenArc(net, j)
		place := func() string { return "the arc from " + net.NodeName(a.From) + " to " + net.NodeName(a.To) }
		free := math.IsInf(a.Lower, -1)
		say(a.Curve.Kind == network.KindQuadratic,
			"GLPK will refuse a quadratic cost, as on %s, and LEMON will ignore it; Clp reads one from MPS", place)
		say(free, "GLPK will refuse a lower bound of -Inf, as on %s, and LEMON will misread it; MPS can hold one", place)
		say(a.Lower < 0 && !free, "GLPK will refuse a negative lower bound, as on %s; it reads one from MPS", place)
		say(math.IsInf(a.Capacity, 1) && !free && ample == 0, "GLPK will refuse the negative capacity that stands for "+
			"no limit, as on %s; no finite one is known to be enough, so write MPS for GLPK", place)
		for _, v := range [...]float64{a.Lower, capacityOf(a, ample), a.Cost} {
			number(v, place)
		}
	}
	if arcs == 0 {
		caveats = append(caveats, "GLPK will refuse a network with no arcs")
	}
	return caveats
}
