package table

import (
	"context"
	"io"

	"github.com/dikin-go/dikin/internal/advice"
	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/table/internal/headings"
)

// ReadAll is like [Read], but also reads a workbook's tables of nodes or of demands, if it has them. The demands are nil
// without such a table.
func ReadAll(ctx context.Context, r io.Reader, opts *Options) (*network.Network, []commodity.Demand, error) {
	f, err := newSource(ctx, r, opts)
	if err != nil {
		return nil, nil, err
	}
	net, hasSupplies, err := f.arcs()
	if err != nil || f.text != nil {
		return net, nil, err
	}
	f.opts.Header = nil
	named := func(form *form) bool { return f.opts.Sheets[form.sheet] != "" }
	_, nodesSettled := f.opts.Sheets[nodeForm.sheet]
	_, demandsSettled := f.opts.Sheets[demandForm.sheet]
	f.isSearched = !nodesSettled && !demandsSettled
	found := func(form *form) bool {
		_, settled := f.opts.Sheets[form.sheet]
		return !settled && !hasSupplies && f.candidates(form) != nil
	}
	nodes, pairs := named(&nodeForm), named(&demandForm)
	if !nodes && !pairs {
		// A matrix of nodes may as well hold distances, so it has to be named.
		nodes, pairs = found(&nodeForm), found(&demandForm)
	} else if !nodes {
		nodes = found(&nodeForm) && f.hasOnlyHubs()
	}
	if nodes {
		if err := f.nodes(net); err != nil {
			return nil, nil, err
		}
		pairs = pairs || !anySupply(net) && found(&demandForm)
	}
	var demands []commodity.Demand
	switch {
	case nodes && pairs && anySupply(net):
		err = advice.Errorf("%s: there are tables of both supplies and demands between pairs, which do not combine; "+
			"leave one out with %v or %v", f.name(), advice.Sheets.Entry(nodeForm.sheet, ""),
			advice.Sheets.Entry(demandForm.sheet, ""))
	case pairs:
		demands, err = f.demands(net)
	case !nodes && found(&supplyForm):
		err = advice.Errorf("%s: the table %s has supplies or demands, but no column node; name that with %v, or "+
			"leave the table out with %v", f.name(), f.candidates(&supplyForm)[0].name(),
			advice.Columns.Entry(headings.Node, "HEADING"), advice.Sheets.Entry(nodeForm.sheet, ""))
	}
	if err == nil {
		err = f.checkRest(net)
	}
	if err != nil {
		return nil, nil, err
	}
	return net, demands, nil
}

func anySupply(net *network.Network) bool {
	nodes, _ := net.Dims()
	for i := range nodes {
		if least, most := net.SupplyRange(i); least != 0 || most != 0 {
			return true
		}
	}
	return false
}

// supplyForm finds a table that was meant for the nodes, whatever its first column is called.
var supplyForm = form{Layout: headings.Layout{Required: [][]headings.Role{supplyRoles}}, sheet: nodeForm.sheet}
