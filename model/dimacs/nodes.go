package dimacs

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/network"
)

// maxUnused is the number of nodes that a header may declare beyond those that the file's lines could mention.
// Past it, only the nodes in use are kept, so that memory follows the file's size and not its claims.
const maxUnused = 1 << 19

// supply is an n line. These wait for the end of the file, when the number of nodes can be trusted.
type supply struct {
	node, line int
	amount     float64
}

func (d *reader) node(fields [][]byte) error {
	form := [...]string{minCost: "n NODE SUPPLY", maxFlow: "n NODE s|t", assignment: "n NODE"}[d.kind]
	if len(fields) != strings.Count(form, " ") {
		return wrongCount(form, fields)
	}
	node, err := d.nodeIndex(fields[0])
	if err != nil {
		return err
	}
	amount := 1.0
	switch d.kind {
	case maxFlow:
		return d.terminal(node, fields[1])
	case assignment:
		if d.read > 0 {
			return errors.New("an assignment's n lines must come before its arcs")
		}
		d.left[node] = true
	case minCost:
		if amount, err = text.ParseFloat(fields[1]); err != nil {
			return fmt.Errorf("the supply: %w", err)
		}
		if math.Abs(amount) >= network.Unlimited {
			return fmt.Errorf("the supply is %g, want a size below %g", amount, network.Unlimited)
		}
	}
	if len(d.supplies) == d.nodes {
		return d.repeated(node) // refused now, since an endless file would never come to finishNodes
	}
	if len(d.supplies) == cap(d.supplies) {
		d.supplies = slices.Grow(d.supplies, min(len(d.supplies), d.nodes)) // doubling leaves less garbage than append
	}
	d.supplies = append(d.supplies, supply{node, d.Number(), amount})
	return nil
}

// repeated returns the error for an n line that is one too many.
func (d *reader) repeated(node int) error {
	if first := slices.IndexFunc(d.supplies, func(s supply) bool { return s.node == node }); first >= 0 {
		return fmt.Errorf("node %s is already listed on line %d", d.net.NodeName(node), d.supplies[first].line)
	}
	return fmt.Errorf("more n lines than the %d nodes that line %d declares", d.nodes, d.headerLine)
}

func (d *reader) terminal(node int, field []byte) error {
	role, name := &d.source, "source"
	switch string(field) {
	case "s", "S":
	case "t", "T":
		role, name = &d.sink, "sink"
	default:
		return fmt.Errorf("a node of a max problem is marked s or t, not %s", text.Quote(field))
	}
	if *role >= 0 {
		return fmt.Errorf("a second %s; the first is node %d", name, *role+1)
	}
	*role = node
	if d.source == d.sink {
		return fmt.Errorf("node %d is both the source and the sink", node+1)
	}
	return nil
}

func (d *reader) finishNodes() error {
	if d.kind == maxFlow && min(d.source, d.sink) < 0 {
		return d.ErrorAt(d.headerLine, `a max problem needs a source, "n NODE s", and a sink, "n NODE t"`)
	}
	if d.nodes-maxUnused-len(d.supplies) > 2*d.arcs {
		if d.kind == assignment {
			return d.ErrorAt(d.headerLine, "%d nodes are far too many to assign by %d arcs", d.nodes, d.arcs)
		}
		d.dropUnusedNodes()
	}
	nodes, _ := d.net.Dims()
	if d.kind == assignment {
		for i := range nodes {
			d.net.SetSupply(i, -1)
		}
	}
	listed := make([]bool, nodes)
	for _, s := range d.supplies {
		if listed[s.node] {
			return d.ErrorAt(s.line, "%w", d.repeated(s.node))
		}
		listed[s.node] = true
		d.net.SetSupply(s.node, s.amount)
	}
	if d.kind == maxFlow {
		d.net.MaximizeFlow(d.source, d.sink)
	}
	return nil
}

// dropUnusedNodes rebuilds the network on the nodes that some line mentions. They keep their names and their order.
func (d *reader) dropUnusedNodes() {
	var used []int
	if d.kind == maxFlow {
		used = append(used, d.source, d.sink)
	}
	for _, s := range d.supplies {
		used = append(used, s.node)
	}
	for j := range d.arcs {
		a := d.net.Arc(j)
		used = append(used, a.From, a.To)
	}
	if len(used) == 0 {
		used = append(used, 0) // a network needs a node
	}
	slices.Sort(used)
	used = slices.Compact(used)
	index := func(node int) int {
		k, _ := slices.BinarySearch(used, node)
		return k
	}

	net := network.New()
	for _, node := range used {
		net.Node(strconv.Itoa(node + 1))
	}
	net.Reserve(d.arcs)
	for j := range d.arcs {
		a := d.net.Arc(j)
		a.From, a.To = index(a.From), index(a.To)
		net.AddArc(a)
	}
	for k := range d.supplies {
		d.supplies[k].node = index(d.supplies[k].node)
	}
	d.net, d.source, d.sink = net, index(d.source), index(d.sink)
	d.WarnAt(d.headerLine, "only %d of the %d nodes are in use; the rest are left out", len(used), d.nodes)
}
