package table

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/internal/xlsx"
	"github.com/dikin-go/dikin/model/network"
)

// maxMatrix is the limit on the cells of a transport table, which is held until its margins are known.
const maxMatrix = 1 << 26

var (
	supplyMargins = []string{"supply", "totalsupply", "capacity", "available", "availability", "stock", "production"}
	demandMargins = []string{"demand", "totaldemand", "requirement", "required", "need", "needed"}
	// noRoute has what people write for a route that does not exist. M is the textbooks' prohibitive cost.
	noRoute = []string{"-", "--", "—", "x", "m", "n/a", "na", "none"}
)

// marginOf returns roleSupply or roleDemand if a cell labels that margin of a transport table.
func marginOf(h heading, chosen map[string]string) (r role, ok bool) {
	for _, r := range [...]role{roleSupply, roleDemand} {
		names := supplyMargins
		if r == roleDemand {
			names = demandMargins
		}
		if name, settled := chosen[r.String()]; settled {
			if name != "" && h.key == parseHeading([]byte(name)).key {
				return r, true
			}
		} else if h.is(names) {
			return r, true
		}
	}
	return 0, false
}

// headsTransport reports whether a row has names without a gap, one margin at either end, and no heading of a list.
func headsTransport(h *header) bool {
	filled := h.where(func(k int) bool { return len(h.cell(k)) > 0 })
	margins := h.where(func(k int) bool { _, ok := marginOf(h.headings[k], h.chosen); return ok })
	if len(margins) != 1 || margins[0] == 0 || len(filled) < 2 || filled[len(filled)-1]-filled[0] >= len(filled) {
		return false
	}
	return !slices.ContainsFunc(filled[1:], func(k int) bool {
		return len(h.headings[k].key) > 1 && slices.ContainsFunc([]role{roleFrom, roleTo, roleCost, roleNode},
			func(r role) bool { return h.headings[k].is(headings[r][:1]) })
	}) && (h.width() > 2 || filled[0] > 0)
}

// transportReader reads a matrix of costs with supplies and demands in its margins.
type transportReader struct {
	*sheet
	net    *network.Network
	head   *header
	body   []record
	margin record // the row of amounts

	labels, amounts int // the columns of the rows' names and amounts
	// side is what the rows have, roleSupply or roleDemand, and across what the columns have.
	side, across role
	nodes        []int // for each column, or -1
}

func readTransport(s *sheet) (*network.Network, error) {
	d := &transportReader{sheet: s, net: network.New(), head: newHeader(s.matrix, s.opts.Columns)}
	if len(s.opts.Limits) > 0 {
		return nil, s.ErrorAt(s.matrix.line, "--limit needs a list of arcs, and this is a transport table")
	}
	if err := d.gather(); err != nil {
		return nil, err
	}
	for _, s.row = range d.body {
		if err := d.addRowNode(); err != nil {
			return nil, s.rowError(err)
		}
	}
	s.row = d.margin
	if err := d.addColumnNodes(); err != nil {
		return nil, s.rowError(err)
	}
	for node := range d.body {
		s.row = d.body[node]
		if err := d.addRoutes(node); err != nil {
			return nil, s.rowError(err)
		}
	}
	nodes, arcs := d.net.Dims()
	if arcs == 0 {
		return nil, s.ErrorAt(s.matrix.line, "the transport table has no route")
	}
	s.reading = fmt.Sprintf("read %d by %d cells as cost, the column %s as %v, the row %s as %v",
		len(d.body), nodes-len(d.body), text.Quote(d.head.cell(d.amounts)), d.side,
		text.Quote(d.margin.cell(d.labels)), d.across)
	return d.net, nil
}

// gather reads the rows, and finds the margins. The label of the margin row shows which column has the names.
func (d *transportReader) gather() error {
	for k, h := range d.head.headings {
		if r, ok := marginOf(h, d.opts.Columns); ok {
			d.amounts, d.side, d.across = k, r, roleSupply+roleDemand-r
		}
	}
	corner := d.head.where(func(k int) bool { return len(d.head.cell(k)) > 0 })[0]
	d.labels = -1
	err := d.each(func() bool { return false }, func() error {
		if d.rows*d.width > maxMatrix {
			return fmt.Errorf("the transport table passes the limit of %d cells; give it as a list of arcs", maxMatrix)
		}
		for k := max(corner-1, 0); k <= corner && k != d.amounts; k++ {
			if r, ok := marginOf(parseHeading(d.row.cell(k)), d.opts.Columns); ok && r == d.across {
				if d.labels >= 0 {
					return fmt.Errorf("line %d is already the row of %v", d.margin.line, r)
				}
				d.labels, d.margin = k, d.row.clone()
				d.row.pad(d.width) // its corner is often left off
				return nil
			}
		}
		d.body = append(d.body, d.row.clone())
		return nil
	})
	if err == nil && d.labels < 0 {
		err = d.ErrorAt(d.matrix.line, "found no header with the columns from and to, and as a transport table with the "+
			"column %s this lacks a row of %v. Name the columns with --column from=HEADING and so on, or that row with "+
			"--column %[2]v=LABEL", text.Quote(d.head.cell(d.amounts)), d.across)
	}
	d.body = slices.DeleteFunc(d.body, func(r record) bool {
		total := isTotal(r.cell(d.labels))
		if total {
			d.row = r
			d.note("the row of totals is passed over")
		}
		return total
	})
	return err
}

func (d *transportReader) addRowNode() error {
	if err := d.checkKnown(d.labels); err != nil {
		return err
	}
	name := nameOf(d.row.cell(d.labels))
	if name == "" {
		return errors.New("the row has no name")
	}
	if earlier, ok := d.net.Lookup(name); ok {
		return fmt.Errorf("%s is already listed on line %d", quote(name), d.body[earlier].line)
	}
	return d.setAmount(d.net.Node(name), d.amounts, d.side)
}

func (d *transportReader) addColumnNodes() error {
	d.nodes = slices.Repeat([]int{-1}, d.width)
	for k := d.labels + 1; k < d.width; k++ {
		if k == d.amounts {
			continue
		}
		if isTotal(d.head.cell(k)) {
			d.note("the column of totals is passed over")
			continue
		}
		if d.head.kind(k) == xlsx.Unknown {
			return fmt.Errorf("the heading in %s is %s", xlsx.Reference(k, d.head.line), d.head.cell(k))
		}
		name := nameOf(d.head.cell(k))
		// Goods do not pass through a place in a transport table, so its two parts must not be joined.
		if node, ok := d.net.Lookup(name); ok && node < len(d.body) {
			d.note("%s has a row and a column, which are two nodes; the column's has (%v) after its name", quote(name), d.across)
			name += fmt.Sprintf(" (%v)", d.across)
		}
		if _, ok := d.net.Lookup(name); ok || name == "" {
			return fmt.Errorf("the heading %s is empty, or is that of two columns", text.Quote(d.head.cell(k)))
		}
		d.nodes[k] = d.net.Node(name)
		if err := d.setAmount(d.nodes[k], k, d.across); err != nil {
			return err
		}
	}
	return nil
}

func (d *transportReader) setAmount(node, column int, r role) error {
	amount, err := d.numberAt(column, r.String(), math.NaN())
	switch name := quote(d.net.NodeName(node)); {
	case err != nil:
		return fmt.Errorf("%s: %w", name, err)
	case math.IsNaN(amount):
		return fmt.Errorf("the %v of %s is empty; write 0 if it has none", r, name)
	case amount < 0 || amount >= network.Unlimited:
		return fmt.Errorf("the %v of %s is %g, want 0 or more and less than %g", r, name, amount, network.Unlimited)
	case r == roleDemand && amount > 0:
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
		if other < 0 || slices.ContainsFunc(noRoute, func(mark string) bool {
			return strings.EqualFold(string(plain(d.row.cell(k))), mark)
		}) {
			continue
		}
		cost, err := d.numberAt(k, roleCost.String(), blank)
		a := network.Arc{From: node, To: other, Capacity: network.Unlimited, Cost: cost}
		if d.side == roleDemand {
			a.From, a.To = other, node
		}
		if err == nil {
			err = a.Validate()
		}
		if err != nil {
			return fmt.Errorf("under %s: %w", text.Quote(d.head.cell(k)), err)
		}
		if !math.IsInf(cost, 1) {
			d.net.AddArc(a)
		}
	}
	return nil
}
