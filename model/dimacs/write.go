package dimacs

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/dikin-go/dikin/model/network"
)

// Write writes a network as a min problem, or a maximum flow as a max problem. Nodes are numbered in their order,
// and comments give any other names. It writes nothing if the format cannot hold the network: a cost that is neither
// linear nor quadratic, a maximum flow with costs, lower bounds or supplies, or any [network.Network.Extensions].
//
// An arc with no limit gets a capacity that no optimum needs, and a comment by which [Read] restores it. Where none
// is known, it gets one below its lower bound. [Caveats] tells which programs cannot read the file.
func Write(w io.Writer, net *network.Network) error {
	if err := checkWritable(net); err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	nodes, arcs := net.Dims()
	for i := range nodes {
		if name := net.NodeName(i); name != strconv.Itoa(i+1) {
			fmt.Fprintf(out, "c node %d is %q\n", i+1, name)
		}
	}
	ample := ampleCapacity(net)
	if ample > 0 {
		fmt.Fprintf(out, "%s%.0f\n", noLimitComment, ample)
	}
	source, sink, isMax := net.Terminals()
	if isMax {
		fmt.Fprintf(out, "p max %d %d\nn %d s\nn %d t\n", nodes, arcs, source+1, sink+1)
	} else {
		fmt.Fprintf(out, "p min %d %d\n", nodes, arcs)
	}
	for i := range nodes {
		if supply := net.Supply(i); supply != 0 {
			writeLine(out, 'n', float64(i+1), supply)
		}
	}
	for j := range arcs {
		a := writtenArc(net, j)
		switch from, to := float64(a.From+1), float64(a.To+1); {
		case isMax:
			writeLine(out, 'a', from, to, capacityOf(a, ample))
		case a.Curve.Kind == network.KindQuadratic:
			writeLine(out, 'a', from, to, a.Lower, capacityOf(a, ample), a.Cost, a.Curve.Weight)
		default:
			writeLine(out, 'a', from, to, a.Lower, capacityOf(a, ample), a.Cost)
		}
	}
	return out.Flush()
}

func checkWritable(net *network.Network) error {
	if err := net.Validate(); err != nil {
		return err
	}
	if extensions := net.Extensions(); extensions != nil {
		return fmt.Errorf("dimacs: the format cannot hold %s", strings.Join(extensions, " or "))
	}
	nodes, arcs := net.Dims()
	_, _, isMax := net.Terminals()
	for j := range arcs {
		a := net.Arc(j)
		var what string
		switch kind := a.Curve.Kind; {
		case kind != network.KindLinear && kind != network.KindQuadratic:
			what = "the " + kind.String() + " cost"
		case isMax && (a.Lower != 0 || a.Cost != 0 || kind != network.KindLinear):
			what = "a maximum flow with the cost or lower bound"
		default:
			continue
		}
		return fmt.Errorf("dimacs: the format cannot hold %s of the arc from %s to %s",
			what, net.NodeName(a.From), net.NodeName(a.To))
	}
	for i := range nodes {
		if isMax && net.Supply(i) != 0 {
			return fmt.Errorf("dimacs: the format cannot hold a maximum flow with a supply at node %s", net.NodeName(i))
		}
	}
	return nil
}

// writtenArc closes an arc of infinite cost by its bounds, since other readers do not take that cost.
func writtenArc(net *network.Network, j int) network.Arc {
	a := net.Arc(j)
	if math.IsInf(a.Cost, 1) {
		a.Lower, a.Capacity, a.Cost = 0, 0, 0
	}
	return a
}

// capacityOf gives "no limit" as the ample capacity, or else as a number below the lower bound, which LEMON reads too.
func capacityOf(a network.Arc, ample float64) float64 {
	switch {
	case !math.IsInf(a.Capacity, 1) || math.IsInf(a.Lower, -1):
		return a.Capacity
	case ample > 0:
		return ample
	}
	return 2*min(a.Lower, 0) - 1
}

// Whole numbers up to this size are written in full, since other programs read them as 64-bit integers.
const largestWhole = 1 << 62

func writeLine(out *bufio.Writer, letter byte, numbers ...float64) {
	line := append(out.AvailableBuffer(), letter)
	for _, v := range numbers {
		line = append(line, ' ')
		if v == math.Trunc(v) && math.Abs(v) <= largestWhole {
			line = strconv.AppendInt(line, int64(v), 10)
		} else {
			line = strconv.AppendFloat(line, v, 'g', -1, 64)
		}
	}
	_, _ = out.Write(append(line, '\n')) // the writer keeps the error for Flush
}
