package table

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/network"
)

type demandReader struct {
	*sheet
	net     *network.Network
	demands []commodity.Demand
	// destinations has a matrix's node for each column, or -1, and lines the line of each origin.
	destinations []int
	lines        map[int]int
}

// ReadDemands reads a table of demands, in any form that [Read] takes, between the nodes of a network that has its arcs.
// The table has the columns origin, destination and demand, or is a matrix with a row for each origin and a column
// for each destination. A matrix's empty cells and zeros are left out. An error gives the line and the cause.
func ReadDemands(ctx context.Context, r io.Reader, net *network.Network, opts *Options) ([]commodity.Demand, error) {
	if net == nil {
		return nil, errors.New("table: the network is nil")
	}
	f, err := newSource(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	return f.demands(net)
}

func (f *source) demands(net *network.Network) ([]commodity.Demand, error) {
	d := &demandReader{net: net, demands: []commodity.Demand{}, lines: map[int]int{}}
	l := demandLayout
	l.headsMatrix = d.headsMatrix
	var err error
	if d.sheet, err = f.open(&l); err != nil {
		return nil, err
	}
	row := d.listed
	if d.matrix != nil {
		if err := d.findDestinations(); err != nil {
			return nil, d.ErrorAt(d.matrix.line, "%w", err)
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
	return d.net.Lookup(nameOf(cell))
}

func (d *demandReader) node(cell []byte, end role) (int, error) {
	if node, ok := d.lookup(cell); ok {
		return node, nil
	}
	name := nameOf(cell)
	if name == "" {
		return 0, fmt.Errorf("the cell %v is empty", end)
	}
	return 0, fmt.Errorf("no arc touches the %v %s%s", end, quote(name), suggest(d.net, name, func(int) bool { return true }))
}

// isTotals reports whether the row has the label of a row of sums, which no node has for its name.
func (d *demandReader) isTotals() bool {
	label := d.cell(roleOrigin)
	if _, known := d.lookup(label); known {
		return false
	}
	return isTotal(label) || len(label) == 0 && isTotal(d.row.cell(0))
}

func (d *demandReader) amount() (float64, error) {
	amount, err := d.number(roleAmount, 0)
	if err == nil && !(amount >= 0 && amount < network.Unlimited) {
		err = fmt.Errorf("the demand is %g, want 0 or more and less than %g", amount, network.Unlimited)
	}
	return amount, err
}

func (d *demandReader) listed() (err error) {
	var demand commodity.Demand
	if demand.Origin, err = d.node(d.cell(roleOrigin), roleOrigin); err != nil {
		return err
	}
	if demand.Destination, err = d.node(d.cell(roleDestination), roleDestination); err != nil {
		return err
	}
	if len(d.cell(roleAmount)) == 0 {
		d.note("an empty demand is taken as 0")
	}
	demand.Amount, err = d.amount()
	d.demands = append(d.demands, demand)
	return err
}

// headsMatrix reports whether a row has a corner that is no node, and then mostly nodes.
func (d *demandReader) headsMatrix(r *header) bool {
	known := 0
	for k := range r.width() {
		if _, ok := d.lookup(r.cell(k)); ok && k == 0 {
			return false
		} else if ok {
			known++
		}
	}
	return known > 0 && 2*known >= r.width()-1
}

func (d *demandReader) findDestinations() error {
	d.destinations = []int{-1}
	seen := map[int]bool{}
	for k := 1; k < d.width; k++ {
		node, err := d.node(d.matrix.cell(k), roleDestination)
		switch {
		case err != nil && isTotal(d.matrix.cell(k)):
			d.note("the column of totals is passed over")
			node = -1
		case err != nil:
			return err
		case seen[node]:
			return fmt.Errorf("the destination %s has two columns", text.Quote(d.matrix.cell(k)))
		}
		d.destinations, seen[node] = append(d.destinations, node), true
	}
	return nil
}

func (d *demandReader) matrixRow() error {
	origin, err := d.node(d.cell(roleOrigin), roleOrigin)
	if err != nil {
		return err
	}
	if earlier, ok := d.lines[origin]; ok {
		return fmt.Errorf("the origin %s is already listed on line %d", text.Quote(d.cell(roleOrigin)), earlier)
	}
	d.lines[origin] = d.row.line
	for k, destination := range d.destinations {
		if d.columns[roleAmount] = k; destination < 0 || string(d.cell(roleAmount)) == "-" {
			continue
		}
		if amount, err := d.amount(); err != nil {
			return fmt.Errorf("to %s: %w", text.Quote(d.matrix.cell(k)), err)
		} else if amount > 0 {
			d.demands = append(d.demands, commodity.Demand{Origin: origin, Destination: destination, Amount: amount})
		}
	}
	return nil
}
