package table

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/table/internal/grid"
	"github.com/dikin-go/dikin/model/table/internal/headings"
)

var demandForm = form{
	Layout: headings.Layout{
		Roles:    []headings.Role{headings.Origin, headings.Destination, headings.Amount, headings.Class, headings.Penalty},
		Required: [][]headings.Role{{headings.Origin}, {headings.Destination}, {headings.Amount}},
		Wanted:   "origin, destination and demand",
	},
	sheet: "demands",
}

// ErrNoArc is the cause of refusing a demand or trip at a node that the network lacks.
var ErrNoArc = errors.New("no arc touches")

// What stands for a matrix's column of totals, and for a zone that no arc touches.
const totals, noArcs = -1, -2

type demandReader struct {
	*reader
	net     *network.Network
	demands []commodity.Demand
	// destinations has a matrix's node for each column, or totals or noArcs, and lines the line of each origin.
	destinations []int
	lines        map[int]int
	classes      map[string]string
}

// ReadDemands reads a table of demands, in any form that [Read] takes, between the nodes of a network that has its arcs.
// The table has the columns origin, destination and demand, and perhaps class and penalty, or is a matrix with a row for each origin and a column
// for each destination. A matrix's empty cells and zeros are left out. An error gives the line and the cause.
func ReadDemands(ctx context.Context, r io.Reader, net *network.Network, opts *Options) ([]commodity.Demand, error) {
	if net == nil {
		return nil, errors.New("table: the network is nil")
	}
	f, err := newSource(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	demands, err := f.demands(net)
	if err == nil {
		err = f.checkRest(net)
	}
	if err != nil {
		return nil, err
	}
	return demands, nil
}

func (f *source) demands(net *network.Network) ([]commodity.Demand, error) {
	d := &demandReader{net: net, demands: []commodity.Demand{}, lines: map[int]int{}, classes: map[string]string{}}
	form := demandForm
	form.headsMatrix = d.headsMatrix
	var err error
	if d.reader, err = f.open(&form); err != nil {
		return nil, err
	}
	row := d.listed
	if d.isMatrix {
		if err := d.findDestinations(); err != nil {
			return nil, d.RowError(err)
		}
		row, d.reading = d.matrixRow, "read as a matrix of demands, from each row to each column"
	}
	if err := d.each(d.isTotals, row); err != nil {
		return nil, err
	}
	d.report()
	return d.demands, nil
}

func (d *demandReader) lookup(cell []byte) (node int, ok bool) {
	if node, ok = d.net.Lookup(string(cell)); ok { // the usual case, which allocates nothing
		return node, true
	}
	return d.net.Lookup(grid.Name(cell))
}

func (d *demandReader) node(cell []byte, end headings.Role) (int, error) {
	if node, ok := d.lookup(cell); ok {
		return node, nil
	}
	name := grid.Name(cell)
	if name == "" {
		return 0, fmt.Errorf("the cell %v is empty", end)
	}
	if d.opts.AddEnds && !isTotal(cell) {
		return d.net.Node(name), nil
	}
	return 0, fmt.Errorf("%w the %v %s%s", ErrNoArc, end, text.Quote(name), suggest(d.net, name, func(int) bool { return true }))
}

// isTotals reports whether the row has the label of a row of sums, which no node has for its name.
func (d *demandReader) isTotals() bool {
	label := d.cell(headings.Origin)
	_, known := d.lookup(label)
	return !known && d.labelsTotals(label)
}

func (d *demandReader) amount(column int) (float64, error) {
	amount, err := d.numbers.At(column, headings.Amount.String(), 0)
	if err == nil && !(amount >= 0 && amount < network.Unlimited) {
		err = fmt.Errorf("the demand is %g, want 0 or more and less than %g", amount, network.Unlimited)
	}
	return amount, err
}

func (d *demandReader) listed() (err error) {
	var demand commodity.Demand
	if demand.Origin, err = d.node(d.cell(headings.Origin), headings.Origin); err == nil {
		demand.Destination, err = d.node(d.cell(headings.Destination), headings.Destination)
	}
	if err != nil {
		// A zone with no arcs does no harm if it has no demand.
		if amount, bad := d.amount(d.columns.Of[headings.Amount]); bad == nil && amount == 0 {
			return nil
		}
		return err
	}
	if len(d.cell(headings.Amount)) == 0 {
		d.Warn("an empty demand is taken as 0")
	}
	if demand.Amount, err = d.amount(d.columns.Of[headings.Amount]); err != nil {
		return err
	}
	penalty, err := d.number(headings.Penalty, math.Inf(1))
	if err != nil {
		return err
	} else if !(penalty >= 0) {
		return fmt.Errorf("the penalty is %g, want 0 or more", penalty)
	} else if penalty < network.Unlimited {
		demand.Optional, demand.Penalty = true, penalty
	}
	demand.Class = d.class()
	d.add(demand)
	return nil
}

// add doubles the room, since a city has millions of pairs and append would copy them five times over.
func (d *demandReader) add(demand commodity.Demand) {
	if len(d.demands) == cap(d.demands) {
		d.demands = slices.Grow(d.demands, len(d.demands))
	}
	d.demands = append(d.demands, demand)
}

// class keeps one copy of each name.
func (d *demandReader) class() string {
	cell := d.cell(headings.Class)
	name, ok := d.classes[string(cell)]
	if !ok {
		name = grid.Name(cell)
		d.classes[string(cell)] = name
	}
	return name
}

// headsMatrix reports whether a row has a corner that is no node, and then mostly nodes.
func (d *demandReader) headsMatrix(r *headings.Header) bool {
	known := 0
	for k := range r.Width() {
		if _, ok := d.lookup(r.Cell(k)); ok && k == 0 {
			return false
		} else if ok {
			known++
		}
	}
	return known > 0 && 2*known >= r.Width()-1
}

func (d *demandReader) findDestinations() error {
	d.destinations = []int{totals}
	seen := map[int]bool{}
	for k := 1; k < d.header.Width(); k++ {
		node, err := d.node(d.header.Cell(k), headings.Destination)
		switch {
		case err != nil && isTotal(d.header.Cell(k)):
			d.Warn("the column of totals is passed over")
			node = totals
		case err != nil:
			node = noArcs
		case seen[node]:
			return fmt.Errorf("the destination %s has two columns", text.Quote(d.header.Cell(k)))
		}
		d.destinations, seen[node] = append(d.destinations, node), true
	}
	return nil
}

func (d *demandReader) matrixRow() error {
	origin, unknown := d.node(d.cell(headings.Origin), headings.Origin)
	if earlier, ok := d.lines[origin]; ok && unknown == nil {
		return fmt.Errorf("the origin %s is already listed on line %d", text.Quote(d.cell(headings.Origin)), earlier)
	} else if unknown == nil {
		d.lines[origin] = d.Row.Line
	}
	for k, destination := range d.destinations {
		if destination == totals || string(d.Row.Cell(k)) == "-" {
			continue
		}
		switch amount, err := d.amount(k); {
		case err != nil:
			return fmt.Errorf("to %s: %w", text.Quote(d.header.Cell(k)), err)
		case amount == 0: // which a zone with no arcs may have
		case unknown != nil:
			return unknown
		case destination == noArcs:
			_, err := d.node(d.header.Cell(k), headings.Destination)
			return err
		default:
			d.add(commodity.Demand{Origin: origin, Destination: destination, Amount: amount})
		}
	}
	return nil
}
