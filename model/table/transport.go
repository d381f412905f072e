package table

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/internal/advice"
	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/table/internal/grid"
	"github.com/dikin-go/dikin/model/table/internal/headings"
	"github.com/dikin-go/dikin/model/table/internal/numbers"
)

// maxMatrix is the limit on the cells of a transport table, which is held until its margins are known.
const maxMatrix = 1 << 26

// noRoute has what people write for a route that does not exist. M is the textbooks' prohibitive cost.
var noRoute = []string{"-", "--", "—", "x", "m", "n/a", "na", "none"}

// transportReader reads a matrix of costs with supplies and demands in its margins.
type transportReader struct {
	*reader
	net    *network.Network
	body   []grid.Row
	margin grid.Row // the row of amounts
	label  string   // of that row

	labels, amounts int // the columns of the rows' names and amounts
	// down is what the rows have, Supply or Demand, and across what the columns have.
	down, across headings.Role
	nodes        []int // for each column, or -1
}

func readTransport(s *reader) (*network.Network, error) {
	d := &transportReader{reader: s, net: network.New()}
	if len(s.opts.Limits) > 0 {
		return nil, s.ErrorAt(s.header.Line, "%v needs a list of arcs, and this is a transport table", advice.Limits)
	}
	if err := d.gather(); err != nil {
		return nil, err
	}
	for _, s.Row = range d.body {
		if err := d.addRowNode(); err != nil {
			return nil, s.RowError(err)
		}
	}
	s.Row = d.margin
	if err := d.addColumnNodes(); err != nil {
		return nil, s.RowError(err)
	}
	for node := range d.body {
		s.Row = d.body[node]
		if err := d.addRoutes(node); err != nil {
			return nil, s.RowError(err)
		}
	}
	nodes, arcs := d.net.Dims()
	if arcs == 0 {
		return nil, s.ErrorAt(s.header.Line, "the transport table has no route")
	}
	s.reading = fmt.Sprintf("read %d by %d cells as cost, the column %s as %v, the row %s as %v",
		len(d.body), nodes-len(d.body), text.Quote(d.header.Cell(d.amounts)), d.down,
		d.label, d.across)
	return d.net, nil
}

// gather reads the rows, and finds the margins. The label of the margin row shows which column has the names.
func (d *transportReader) gather() error {
	width, corner := d.header.Width(), -1
	for k := range width {
		if corner < 0 && len(d.header.Cell(k)) > 0 {
			corner = k
		}
		if r, ok := d.header.MarginOf(d.header.Cell(k)); ok {
			d.amounts, d.down, d.across = k, r, headings.Supply+headings.Demand-r
		}
	}
	d.labels = -1
	cells := 0
	err := d.each(nil, func() error {
		if cells += width; cells > maxMatrix {
			return fmt.Errorf("the transport table passes the limit of %d cells; give it as a list of arcs", maxMatrix)
		}
		for k := max(corner-1, 0); k <= corner && k != d.amounts; k++ {
			if r, ok := d.header.MarginOf(d.Row.Cell(k)); ok && r == d.across {
				if d.labels >= 0 {
					return fmt.Errorf("line %d is already the row of %v", d.margin.Line, r)
				}
				d.labels, d.margin, d.label = k, d.Row.Clone(), text.Quote(d.Row.Cell(k))
				if k < corner && d.Row.IsMerged(corner) { // it spans a label of all the rows, and their names
					d.labels = corner
				}
				d.Row.Pad(width) // its corner is often left off
				return nil
			}
		}
		if !d.holdsUnits() {
			d.body = append(d.body, d.Row.Clone())
		}
		return nil
	})
	if err == nil && d.labels < 0 {
		err = d.ErrorAt(d.header.Line, "found no header with the columns from and to, and as a transport table with the "+
			"column %s this lacks a row of %v. Name the columns with %v and so on, or that row with %v",
			text.Quote(d.header.Cell(d.amounts)), d.across,
			advice.Columns.Entry(headings.From, "HEADING"), advice.Columns.Entry(d.across, "LABEL"))
	}
	d.body = slices.DeleteFunc(d.body, func(r grid.Row) bool {
		total := isTotal(r.Cell(d.labels))
		if total {
			d.Row = r
			d.Warn("the row of totals is passed over")
		}
		return total
	})
	return err
}

// holdsUnits reports whether the current row is the first, and has neither a name nor a number.
func (d *transportReader) holdsUnits() bool {
	if len(d.body) > 0 || len(d.Row.Cell(0)) > 0 {
		return false
	}
	for k := range d.Row.Width() {
		if grid.IsFigure(string(d.Row.Cell(k))) || d.Row.CheckKnown(k) != nil {
			return false
		}
	}
	return true
}

func (d *transportReader) addRowNode() error {
	if err := d.Row.CheckKnown(d.labels); err != nil {
		return err
	}
	name := grid.Name(d.Row.Cell(d.labels))
	if name == "" {
		return errors.New("the row has no name")
	}
	if earlier, ok := d.net.Lookup(name); ok {
		return fmt.Errorf("%s is already listed on line %d", text.Quote(name), d.body[earlier].Line)
	}
	return d.setAmount(d.net.Node(name), d.amounts, d.down)
}

func (d *transportReader) addColumnNodes() error {
	d.nodes = slices.Repeat([]int{-1}, d.header.Width())
	for k := d.labels + 1; k < d.header.Width(); k++ {
		if k == d.amounts || d.isSpacer(k) || d.header.IsSkipped(k) {
			continue
		}
		if isTotal(d.header.Cell(k)) {
			d.Warn("the column of totals is passed over")
			continue
		}
		name := grid.Name(d.header.Cell(k))
		// Goods do not pass through a place in a transport table, so its two parts must not be joined.
		if node, ok := d.net.Lookup(name); ok && node < len(d.body) {
			d.Warn("%s has a row and a column, which are two nodes; the column's has (%v) after its name", text.Quote(name), d.across)
			name += fmt.Sprintf(" (%v)", d.across)
		}
		if _, ok := d.net.Lookup(name); ok || name == "" {
			return fmt.Errorf("the heading %s is empty, or is that of two columns", text.Quote(d.header.Cell(k)))
		}
		d.nodes[k] = d.net.Node(name)
		if err := d.setAmount(d.nodes[k], k, d.across); err != nil {
			return err
		}
	}
	return nil
}

// isSpacer reports whether a column is empty from top to bottom.
func (d *transportReader) isSpacer(column int) bool {
	isFilled := func(r grid.Row) bool { return len(r.Cell(column)) > 0 }
	return !isFilled(d.header.Row) && !isFilled(d.margin) && !slices.ContainsFunc(d.body, isFilled)
}

func (d *transportReader) setAmount(node, column int, r headings.Role) error {
	amount, err := d.numbers.At(column, r.String(), math.NaN())
	switch name := text.Quote(d.net.NodeName(node)); {
	case err != nil:
		return fmt.Errorf("%s: %w", name, err)
	case math.IsNaN(amount):
		return fmt.Errorf("the %v of %s is empty; write 0 if it has none", r, name)
	case amount < 0 || amount >= network.Unlimited:
		return fmt.Errorf("the %v of %s is %g, want 0 or more and less than %g", r, name, amount, network.Unlimited)
	case r == headings.Demand && amount > 0:
		amount = -amount
	}
	d.net.SetSupply(node, amount)
	return nil
}

func (d *transportReader) addRoutes(node int) error {
	blank := math.Inf(1)
	if d.opts.BlankCost != nil {
		blank = *d.opts.BlankCost
	}
	for k, other := range d.nodes {
		if other < 0 || !numbers.IsPaddedDash(d.Row.Raw(k)) && slices.ContainsFunc(noRoute, func(mark string) bool {
			return strings.EqualFold(string(grid.Plain(d.Row.Cell(k))), mark)
		}) {
			continue
		}
		cost, err := d.numbers.At(k, headings.Cost.String(), blank)
		a := network.Arc{From: node, To: other, Capacity: network.Unlimited, Cost: cost}
		if d.down == headings.Demand {
			a.From, a.To = other, node
		}
		if err == nil {
			err = a.Validate()
		}
		if err != nil {
			return fmt.Errorf("under %s: %w", text.Quote(d.header.Cell(k)), err)
		}
		if !math.IsInf(cost, 1) {
			d.net.AddArc(a)
		}
	}
	return nil
}
