package table

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/table/internal/grid"
	"github.com/dikin-go/dikin/model/table/internal/headings"
)

var nodeForm = form{
	Layout: headings.Layout{
		Roles:    slices.Concat([]headings.Role{headings.Node}, supplyRoles, hubRoles),
		Required: [][]headings.Role{{headings.Node}, slices.Concat(supplyRoles, hubRoles)},
		Wanted:   "node and supply",
	},
	sheet: "nodes",
}

var supplyRoles = []headings.Role{headings.Supply, headings.Demand, headings.MinSupply, headings.MaxSupply}

var hubRoles = []headings.Role{headings.Throughput, headings.HandlingCost}

type supplyRange struct{ least, most float64 }

func (r supplyRange) String() string {
	if r.least == r.most {
		return fmt.Sprint(r.least)
	}
	return fmt.Sprintf("%g to %g", r.least, r.most)
}

type nodeReader struct {
	*reader
	net *network.Network

	// The network is changed only once the whole table has been read. lines and supplies have an entry for each node.
	lines    []int
	supplies []supplyRange
	hubs     map[int]network.Hub
	// isolated has the nodes that no arc touches, and isolatedLines their lines.
	isolated      []string
	isolatedLines map[string]int
}

// ReadNodes reads a table of supplies and hubs, in any form that [Read] takes, into a network that has its arcs. Nodes that it
// does not list keep their supplies. A supply at a node that the network lacks is an error, which leaves net unchanged.
func ReadNodes(ctx context.Context, r io.Reader, net *network.Network, opts *Options) error {
	if net == nil {
		return errors.New("table: the network is nil")
	}
	f, err := newSource(ctx, r, opts)
	if err != nil {
		return err
	}
	parts, err := f.readNodes(net)
	if err == nil {
		err = f.checkRest(net)
	}
	if err == nil {
		applyNodes(parts, net)
	}
	return err
}

func (f *source) nodes(net *network.Network) error {
	parts, err := f.readNodes(net)
	if err == nil {
		applyNodes(parts, net)
	}
	return err
}

// readNodes reads the table of nodes, or each of a workbook's, as when one has the supplies and another the demands.
func (f *source) readNodes(net *network.Network) (parts []*nodeReader, err error) {
	form := nodeForm // a table with only a capacity is found too, to be asked about
	form.Required = [][]headings.Role{{headings.Node}, append(slices.Clip(nodeForm.Required[1]), headings.Capacity)}
	tables, err := f.openParts(&form)
	if err != nil {
		return nil, err
	}
	nodes, _ := net.Dims()
	for _, s := range tables {
		d := &nodeReader{
			reader: s, net: net, lines: make([]int, nodes), supplies: make([]supplyRange, nodes),
			isolatedLines: map[string]int{}, hubs: map[int]network.Hub{},
		}
		if err := s.each(d.isTotals, d.node); err != nil {
			return nil, err
		}
		parts = append(parts, d)
	}
	return parts, nil
}

// applyNodes gives each node that is listed the sum of what the tables say.
func applyNodes(parts []*nodeReader, net *network.Network) {
	for i := range parts[0].lines {
		var sum supplyRange
		listed, hub := false, network.Hub{Node: i, Throughput: network.Unlimited}
		for _, d := range parts {
			sum = supplyRange{sum.least + d.supplies[i].least, sum.most + d.supplies[i].most}
			listed = listed || d.lines[i] > 0 && slices.ContainsFunc(supplyRoles, d.has)
			if h, ok := d.hubs[i]; ok {
				hub.Throughput, hub.HandlingCost = min(hub.Throughput, h.Throughput), hub.HandlingCost+h.HandlingCost
			}
		}
		if isHub(hub) {
			net.SetHub(hub)
		}
		if listed {
			net.SetSupplyRange(i, sum.least, sum.most)
		}
	}
	for _, d := range parts {
		for _, name := range d.isolated {
			net.Node(name)
		}
		d.report()
	}
}

// isTotals reports whether the row has the label of a row of sums, which no node has for its name.
func (d *nodeReader) isTotals() bool {
	label := d.cell(headings.Node)
	_, known := d.net.Lookup(string(label))
	return !known && d.labelsTotals(label)
}

func (d *nodeReader) node() error {
	name := grid.Name(d.cell(headings.Node))
	node, known := d.net.Lookup(name)
	if name == "" {
		return errors.New("the cell node is empty")
	}
	d.tellPlace(name)
	earlier := d.isolatedLines[name]
	if known {
		earlier = d.lines[node]
	}
	supply, err := d.supplyRange()
	switch {
	case err != nil:
		return err
	case !known && (supply.least > 0 || supply.most < 0):
		hint := suggest(d.net, name, func(i int) bool { return d.lines[i] == 0 })
		return fmt.Errorf("node %s has the supply %v, but no arc touches it%s", text.Quote(name), supply, hint)
	case !known && slices.ContainsFunc(hubRoles, func(r headings.Role) bool { return len(d.value(r)) > 0 }):
		hint := suggest(d.net, name, func(i int) bool { return d.lines[i] == 0 })
		return fmt.Errorf("node %s is a hub, but no arc touches it%s", text.Quote(name), hint)
	case earlier > 0:
		return fmt.Errorf("node %s is already listed on line %d", text.Quote(name), earlier)
	case !known:
		d.Warn("no arc touches node %s", text.Quote(name))
		d.isolated, d.isolatedLines[name] = append(d.isolated, name), d.Row.Line
	default:
		d.lines[node], d.supplies[node] = d.Row.Line, supply
		return d.hub(node)
	}
	return nil
}

func (s *reader) has(r headings.Role) bool { return s.columns.Of[r] >= 0 }

func isHub(h network.Hub) bool { return h.Throughput < network.Unlimited || h.HandlingCost > 0 }

func (d *nodeReader) hub(node int) (err error) {
	h := network.Hub{Node: node}
	if h.Throughput, err = d.number(headings.Throughput, network.Unlimited); err != nil {
		return err
	}
	if h.HandlingCost, err = d.number(headings.HandlingCost, 0); err != nil {
		return err
	}
	if !(h.Throughput >= 0) {
		return fmt.Errorf("the throughput is %g, want 0 or more", h.Throughput)
	} else if !(h.HandlingCost >= 0 && h.HandlingCost < network.Unlimited) {
		return fmt.Errorf("the handling_cost is %g, want a finite number of 0 or more", h.HandlingCost)
	}
	if isHub(h) {
		d.hubs[node] = h
	}
	return nil
}

// supplyRange reads a range, or else a supply. An empty end goes as far as it can without turning a supply into a
// demand, or the reverse.
func (d *nodeReader) supplyRange() (r supplyRange, err error) {
	filled := func(column headings.Role) bool { return len(d.value(column)) > 0 }
	if !filled(headings.MinSupply) && !filled(headings.MaxSupply) {
		supply, err := d.supply()
		return supplyRange{supply, supply}, err
	}
	if filled(headings.Supply) || filled(headings.Demand) {
		return r, errors.New("the row has both a supply or demand and a range; leave one of them empty")
	}
	if r.least, err = d.number(headings.MinSupply, 0); err != nil {
		return r, err
	}
	if r.most, err = d.number(headings.MaxSupply, 0); err != nil {
		return r, err
	}
	if !filled(headings.MinSupply) && r.most < 0 {
		r.least = math.Inf(-1)
	} else if !filled(headings.MaxSupply) && r.least >= 0 {
		r.most = math.Inf(1)
	}
	if number.Crossed(r.least, r.most) || r.least >= network.Unlimited || r.most <= -network.Unlimited {
		return r, fmt.Errorf("no supply lies between the min_supply %g and the max_supply %g", r.least, r.most)
	}
	return r, nil
}

func (d *nodeReader) supply() (float64, error) {
	supply, err := d.number(headings.Supply, 0)
	if err != nil {
		return 0, err
	}
	demand, err := d.number(headings.Demand, 0)
	if err != nil {
		return 0, err
	}
	if size := max(math.Abs(supply), math.Abs(demand)); size >= network.Unlimited {
		return 0, fmt.Errorf("a supply or demand has the size %g, want less than %g", size, network.Unlimited)
	}
	if demand < 0 && d.columns.Of[headings.Supply] >= 0 {
		d.Warn("a negative demand is taken as a supply")
	}
	return supply - demand, nil
}
