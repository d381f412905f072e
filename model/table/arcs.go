package table

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/dikin-go/dikin/internal/advice"
	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/table/internal/grid"
	"github.com/dikin-go/dikin/model/table/internal/headings"
)

var arcForm = form{
	Layout: headings.Layout{
		Roles: []headings.Role{
			headings.From, headings.To, headings.Function, headings.Lower, headings.Capacity, headings.Cost,
			headings.Weight, headings.Exponent, headings.Gain, headings.Directed, headings.ReverseCapacity,
		},
		ByClass:  []headings.Role{headings.Cost},
		Required: [][]headings.Role{{headings.From}, {headings.To}}, Wanted: "from and to",
	},
	sheet: "arcs", limited: true, headsMatrix: (*headings.Header).HeadsTransport, prefersList: true, fit: fitArcs,
}

type arcReader struct {
	*reader
	net   *network.Network
	twins twins
	// weights has a list for each of the options' limits.
	weights [][]float64
	// byClass has a list for each column that is one class's, with NaN for an empty cell.
	byClass [][]float64
}

// Read reads a table of arcs, from text that may be compressed or from a workbook. The arcs keep their order, and the
// nodes are in order of first mention. They have no supplies yet; see [ReadNodes]. An error gives the line and the cause.
//
// It also reads a transport table: a matrix of costs, with supplies and demands in its margins and a blank for no
// route. That gives the supplies too, and the arcs row by row.
func Read(ctx context.Context, r io.Reader, opts *Options) (*network.Network, error) {
	f, err := newSource(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	net, _, err := f.arcs()
	if err == nil {
		err = f.checkRest(net)
	}
	if err != nil {
		return nil, err
	}
	return net, nil
}

func (f *source) arcs() (net *network.Network, hasSupplies bool, err error) {
	s, err := f.openArcs(&arcForm)
	if err != nil {
		return nil, false, err
	}
	if s.isMatrix {
		net, err = readTransport(s)
	} else {
		net, err = readList(s)
	}
	if err != nil {
		return nil, false, err
	}
	s.report()
	net.Name = s.opts.Name
	return net, s.isMatrix, nil
}

// openArcs keeps from the arcs the headings that were chosen for the nodes, since both may have a capacity.
func (f *source) openArcs(form *form) (*reader, error) {
	chosen := f.opts.Columns
	defer func() { f.opts.Columns = chosen }()
	f.opts.Columns = maps.Clone(chosen)
	delete(f.opts.Columns, headings.Throughput.String())
	delete(f.opts.Columns, headings.MaxSupply.String())
	return f.open(form)
}

// fitArcs tells arcs from demands, which have two ends as well, and a transport table from a table of nodes.
func fitArcs(s *reader) fit {
	h := s.header
	if s.headsList(h) {
		if h.Missing(&demandForm.Layout) != nil || h.Has(headings.Cost) || h.Has(headings.Capacity) || h.Has(headings.Function) {
			return likely
		}
	} else if s.assignColumns() == nil && (!s.isMatrix || (&transportReader{reader: s}).gather() == nil) {
		return likely
	}
	return possible
}

func readList(s *reader) (*network.Network, error) {
	d := newArcReader(s)
	if len(d.byClass) > 0 && s.opts.Class == nil {
		return nil, s.RowError(errors.New("a class has its own costs, and there is no Options.Class to take them"))
	}
	if err := s.each(d.isTotals, d.arc); err != nil {
		return nil, err
	}
	d.addLimits()
	for k, own := range s.columns.ByClass {
		s.opts.Class(commodity.Class{Name: own.Class, Costs: d.byClass[k]})
	}
	return d.net, nil
}

func newArcReader(s *reader) *arcReader {
	net := network.New()
	return &arcReader{
		reader: s, net: net, twins: twins{net, map[string]string{}},
		weights: make([][]float64, len(s.columns.Limits)), byClass: make([][]float64, len(s.columns.ByClass)),
	}
}

func (d *arcReader) arc() (err error) {
	if nodes, arcs := d.net.Dims(); nodes+2 > network.MaxNodes || arcs == network.MaxArcs {
		return fmt.Errorf("the table passes the limit of %d nodes or %d arcs", network.MaxNodes, network.MaxArcs)
	}
	var a network.Arc
	if a.From, err = d.node(headings.From); err != nil {
		return err
	}
	if a.To, err = d.node(headings.To); err != nil {
		return err
	}
	if a.Lower, err = d.number(headings.Lower, 0); err != nil {
		return err
	}
	if a.Capacity, err = d.number(headings.Capacity, network.Unlimited); err != nil {
		return err
	}
	if a.Curve, err = d.curve(); err != nil {
		return err
	}
	if a.Cost, err = d.cost(a.Curve); err != nil {
		return err
	}
	gain, err := d.number(headings.Gain, 1)
	if err != nil {
		return err
	}
	twoWay, reverse, err := d.direction()
	if err != nil {
		return err
	}
	j := d.net.AddArc(a)
	d.net.SetGain(j, gain)
	d.net.SetTwoWay(j, twoWay)
	d.net.SetReverseCapacity(j, reverse)
	if err := a.Validate(); err != nil {
		return err
	}
	if gain != 1 || twoWay {
		if err := d.net.ValidateArc(j); err != nil {
			return err
		}
	}
	if gain != 1 && a.Lower < 0 && !twoWay {
		d.Warn("a flow below 0 turns the gain round, so that a loss makes flow from nothing; for an arc that has " +
			"the gain both ways, leave lower empty and write no under directed")
	}
	return cmp.Or(d.readWeights(j), d.readClasses())
}

// direction reports whether the arc is two-way, which a reverse capacity implies, and returns that or NaN.
func (d *arcReader) direction() (twoWay bool, reverse float64, err error) {
	if reverse, err = d.number(headings.ReverseCapacity, math.NaN()); err != nil {
		return false, 0, err
	}
	directed, err := d.yes(headings.Directed, math.IsNaN(reverse))
	switch {
	case err != nil || !directed:
		return true, reverse, err
	case reverse != 0 && !math.IsNaN(reverse):
		return false, 0, fmt.Errorf("the arc is directed, and so cannot have the reverse_capacity %g", reverse)
	}
	return false, math.NaN(), nil
}

func (d *arcReader) readClasses() error {
	for k, own := range d.columns.ByClass {
		v, err := d.numbers.At(own.Column, own.Role.String(), math.NaN())
		if err == nil && v < 0 && own.Role == headings.Cost {
			err = fmt.Errorf("the cost is %g, want 0 or more", v)
		}
		if err != nil {
			return fmt.Errorf("for the class %s, %w", own.Class, err)
		}
		d.byClass[k] = append(d.byClass[k], v)
	}
	return nil
}

// cost doubts an empty cell, unless the arc has a function to give it a cost.
func (d *arcReader) cost(c network.Curve) (float64, error) {
	cost, err := d.number(headings.Cost, math.NaN())
	switch {
	case err != nil || !math.IsNaN(cost):
		return cost, err
	case d.columns.Of[headings.Cost] < 0 || c.Kind != network.KindLinear:
	case d.opts.BlankCost != nil:
		return *d.opts.BlankCost, nil
	default:
		d.Warn("the cost is empty, so the arc is free; if there is no such route give %v, and if it is free, %v",
			advice.BlankCost.To("inf"), advice.BlankCost.To("0"))
	}
	return 0, nil
}

// yes reads a cell of yes or no.
func (s *reader) yes(r headings.Role, byDefault bool) (bool, error) {
	cell := s.value(r)
	if len(cell) == 0 {
		return byDefault, nil
	}
	for k, word := range [...]string{"yes", "no", "true", "false", "y", "n", "t", "f", "1", "0"} {
		if strings.EqualFold(string(cell), word) {
			return k%2 == 0, nil
		}
	}
	return false, fmt.Errorf("the cell %v is %s, want yes or no", r, text.Quote(cell))
}

// isTotals reports whether the row lacks an end and has the label of a row of sums.
func (d *arcReader) isTotals() bool {
	from, to := d.cell(headings.From), d.cell(headings.To)
	return len(to) == 0 && d.labelsTotals(from) || len(from) == 0 && isTotal(to)
}

func (d *arcReader) node(r headings.Role) (int, error) {
	if node, ok := d.net.Lookup(string(d.cell(r))); ok { // the usual case, which allocates nothing
		return node, nil
	}
	name := grid.Name(d.cell(r))
	if name == "" {
		return 0, fmt.Errorf("the cell %v is empty", r)
	}
	if _, known := d.net.Lookup(name); !known {
		if twin, ok := d.twins.of(name); ok {
			d.Warn("%s and %s are taken as two different nodes", text.Quote(twin), text.Quote(name))
		}
		if !utf8.Valid(d.cell(r)) {
			d.Warn("the name %s is not in UTF-8, and is read as Windows-1252; if it looks wrong, save the file as "+
				"UTF-8", text.Quote(name))
		}
		d.twins.add(name)
	}
	return d.net.Node(name), nil
}

func (d *arcReader) curve() (c network.Curve, err error) {
	if d.columns.Of[headings.Function] < 0 {
		return c, nil
	}
	if c.Kind, err = kindOf(d.value(headings.Function)); err != nil {
		return c, err
	}
	if c.Weight, err = d.number(headings.Weight, 1); err != nil {
		return c, err
	}
	if c.Exponent, err = d.number(headings.Exponent, 0); err != nil {
		return c, err
	}
	switch {
	case c.Kind == network.KindPower && len(d.value(headings.Exponent)) == 0:
		return c, errors.New("a power cost needs a number in the column exponent")
	case c.Kind == network.KindLinear && c.Weight != 0 && c.Weight != 1:
		d.Warn("the weight has no effect on an arc without a function")
	case c.Kind != network.KindPower && c.Exponent != 0:
		d.Warn("the exponent has no effect unless the function is power")
	}
	return c, nil
}

func kindOf(cell []byte) (network.Kind, error) {
	if len(cell) == 0 {
		return network.KindLinear, nil
	}
	name := grid.Plain(cell)
	for kind := network.KindLinear; kind < network.KindCustom; kind++ {
		if strings.EqualFold(string(name), kind.String()) {
			return kind, nil
		}
	}
	return 0, fmt.Errorf("the function %s is not linear, quadratic, power, entropy or delay", text.Quote(cell))
}
