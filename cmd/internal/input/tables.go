package input

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/loaded"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/table"
)

// tableOptions returns the options for a table other than the arcs.
func (r *Reader) tableOptions(path string) *table.Options {
	opts := r.Table
	opts.Name, opts.WarnError, opts.Explain, opts.Header = Name(path), r.warnWithFlags, r.Explain, nil
	opts.AddEnds = r.SkipUnrouted
	return &opts
}

func (r *Reader) tables(ctx context.Context, in io.Reader, path string) (p loaded.Problem, err error) {
	opts := r.tableOptions(path)
	opts.Header, opts.Class = r.Table.Header, func(c commodity.Class) { r.classes = append(r.classes, c) }
	// A flag that says where the flow starts and ends comes before a workbook's own sheets.
	named := opts.Sheets["nodes"] != "" || opts.Sheets["demands"] != ""
	if r.Nodes != "" || r.Demands != nil || r.Source != "" && !named {
		p.Network, err = table.Read(ctx, in, opts)
		if err != nil {
			return p, err
		}
		return p, r.readNodes(ctx, p.Network)
	}
	net, demands, err := table.ReadAll(ctx, in, opts)
	switch {
	case err != nil:
		return p, err
	case demands != nil:
		if err := r.checkSheetOfDemands(net); err != nil {
			return p, fmt.Errorf("%s: %w; to leave that sheet out, give --sheet demands=", Name(path), err)
		}
		return loaded.Problem{Commodities: &commodity.Problem{Network: net, Demands: demands}}, nil
	case !hasSupplies(net):
		r.Warn(Name(path) + ": no node supplies or needs anything; give the table of supplies with --nodes")
	}
	return loaded.Problem{Network: net}, nil
}

func (r *Reader) readNodes(ctx context.Context, net *network.Network) error {
	if r.Nodes == "" {
		return nil
	}
	return r.with(ctx, r.Nodes, func(in io.Reader) error { return table.ReadNodes(ctx, in, net, r.tableOptions(r.Nodes)) })
}

func (r *Reader) checkSheetOfDemands(net *network.Network) error {
	if r.Unbalanced || r.Source != "" {
		return errors.New("a sheet of demands does not combine with --unbalanced or --source")
	}
	if err := checkCombines(net); err != nil {
		return fmt.Errorf("a sheet of demands does not combine with %w", err)
	}
	return nil
}

func hasSupplies(net *network.Network) bool {
	nodes, _ := net.Dims()
	for i := range nodes {
		if least, most := net.SupplyRange(i); least != 0 || most != 0 {
			return true
		}
	}
	return false
}
