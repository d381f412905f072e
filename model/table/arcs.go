package table

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/network"
)

type arcReader struct {
	*sheet
	net   *network.Network
	twins twins
	// weights has a list for each of the options' limits.
	weights [][]float64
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
	return net, err
}

func (f *source) arcs() (net *network.Network, hasSupplies bool, err error) {
	s, err := f.open(&arcLayout)
	if err != nil {
		return nil, false, err
	}
	if s.matrix != nil {
		net, err = readTransport(s)
	} else {
		net, err = readList(s)
	}
	if err != nil {
		return nil, false, err
	}
	s.report()
	net.Name = s.opts.Name
	return net, s.matrix != nil, nil
}

func readList(s *sheet) (*network.Network, error) {
	net := network.New()
	d := &arcReader{s, net, twins{net: net}, make([][]float64, len(s.summed))}
	if err := s.each(d.isTotals, d.arc); err != nil {
		return nil, err
	}
	d.addLimits()
	return net, nil
}

func (d *arcReader) arc() (err error) {
	if nodes, arcs := d.net.Dims(); nodes+2 > network.MaxNodes || arcs == network.MaxArcs {
		return fmt.Errorf("the table passes the limit of %d nodes or %d arcs", network.MaxNodes, network.MaxArcs)
	}
	var a network.Arc
	if a.From, err = d.node(roleFrom); err != nil {
		return err
	}
	if a.To, err = d.node(roleTo); err != nil {
		return err
	}
	if a.Lower, err = d.number(roleLower, 0); err != nil {
		return err
	}
	if a.Capacity, err = d.number(roleCapacity, network.Unlimited); err != nil {
		return err
	}
	if a.Curve, err = d.curve(); err != nil {
		return err
	}
	if a.Cost, err = d.cost(a.Curve); err != nil {
		return err
	}
	gain, err := d.number(roleGain, 1)
	if err != nil {
		return err
	}
	twoWay, err := isTwoWay(d.value(roleDirected))
	if err != nil {
		return err
	}
	j := d.net.AddArc(a)
	d.net.SetGain(j, gain)
	d.net.SetTwoWay(j, twoWay)
	if err := a.Validate(); err != nil {
		return err
	}
	if gain != 1 || twoWay {
		if err := d.net.ValidateArc(j); err != nil {
			return err
		}
	}
	return d.readWeights(j)
}

// cost doubts an empty cell, unless the arc has a function to give it a cost.
func (d *arcReader) cost(c network.Curve) (float64, error) {
	cost, err := d.number(roleCost, math.NaN())
	switch {
	case err != nil || !math.IsNaN(cost):
		return cost, err
	case d.columns[roleCost] < 0 || c.Kind != network.KindLinear:
	case d.opts.BlankCost != nil:
		return *d.opts.BlankCost, nil
	default:
		d.note("the cost is empty, so the arc is free; if there is no such route give --blank-cost inf, and if it is " +
			"free, --blank-cost 0")
	}
	return 0, nil
}

func isTwoWay(directed []byte) (bool, error) {
	if len(directed) == 0 {
		return false, nil
	}
	for k, word := range [...]string{"yes", "no", "true", "false", "y", "n", "t", "f", "1", "0"} {
		if strings.EqualFold(string(directed), word) {
			return k%2 == 1, nil
		}
	}
	return false, fmt.Errorf("the cell directed is %s, want yes or no", text.Quote(directed))
}

// isTotals reports whether the row lacks an end and has the label of a row of sums.
func (d *arcReader) isTotals() bool {
	from, to := d.cell(roleFrom), d.cell(roleTo)
	return len(to) == 0 && (isTotal(from) || len(from) == 0 && isTotal(d.row.cell(0))) || len(from) == 0 && isTotal(to)
}

func (d *arcReader) node(r role) (int, error) {
	if node, ok := d.net.Lookup(string(d.cell(r))); ok { // the usual case, which allocates nothing
		return node, nil
	}
	name := nameOf(d.cell(r))
	if name == "" {
		return 0, fmt.Errorf("the cell %v is empty", r)
	}
	if _, known := d.net.Lookup(name); !known {
		if twin, ok := d.twins.of(name); ok {
			d.note("%s and %s are taken as two different nodes", quote(twin), quote(name))
		}
		if !utf8.Valid(d.cell(r)) {
			d.note("the name %s is not in UTF-8, and is read as Windows-1252; if it looks wrong, save the file as "+
				"UTF-8", quote(name))
		}
		d.twins.add(name)
	}
	return d.net.Node(name), nil
}

func (d *arcReader) curve() (c network.Curve, err error) {
	if d.columns[roleFunction] < 0 {
		return c, nil
	}
	if c.Kind, err = kindOf(d.value(roleFunction)); err != nil {
		return c, err
	}
	if c.Weight, err = d.number(roleWeight, 1); err != nil {
		return c, err
	}
	if c.Exponent, err = d.number(roleExponent, 0); err != nil {
		return c, err
	}
	switch {
	case c.Kind == network.KindPower && len(d.value(roleExponent)) == 0:
		return c, errors.New("a power cost needs a number in the column exponent")
	case c.Kind == network.KindLinear && c.Weight != 0 && c.Weight != 1:
		d.note("the weight has no effect on an arc without a function")
	case c.Kind != network.KindPower && c.Exponent != 0:
		d.note("the exponent has no effect unless the function is power")
	}
	return c, nil
}

func kindOf(cell []byte) (network.Kind, error) {
	if len(cell) == 0 {
		return network.KindLinear, nil
	}
	name := plain(cell)
	for kind := network.KindLinear; kind < network.KindCustom; kind++ {
		if strings.EqualFold(string(name), kind.String()) {
			return kind, nil
		}
	}
	return 0, fmt.Errorf("the function %s is not linear, quadratic, power, entropy or delay", text.Quote(cell))
}
