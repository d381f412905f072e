package input

import (
	"errors"
	"fmt"

	"golang.org/x/text/unicode/norm"

	"github.com/dikin-go/dikin/model/network"
)

// checkNetworkFlags refuses the flags for a network of one commodity where there is none.
func (r *Reader) checkNetworkFlags() error {
	for _, f := range []struct {
		flag string
		set  bool
	}{
		{"unbalanced", r.Unbalanced}, {"undirected", r.Undirected}, {"source", r.Source != ""}, {"sink", r.Sink != ""},
		{"limit", len(r.Table.Limits) > 0},
	} {
		switch {
		case !f.set:
		case r.Trips != nil && r.Detected == CSV && f.flag != "undirected":
			return fmt.Errorf("--%s does not combine with --trips", f.flag)
		case r.Demands != nil && f.flag != "undirected":
			return fmt.Errorf("--%s does not combine with --demands", f.flag)
		case r.Detected != CSV && r.Detected != DIMACS && f.flag != "limit":
			return fmt.Errorf("--%s is for the csv and dimacs formats, and this file is read as %s", f.flag, r.Detected)
		}
	}
	if (r.Source == "") != (r.Sink == "") {
		return errors.New("--source and --sink go together; give both")
	}
	return nil
}

// extend changes a network that has been read as the flags say.
func (r *Reader) extend(net *network.Network) error {
	if net == nil || !r.Undirected && !r.Unbalanced && r.Source == "" {
		return nil
	}
	_, arcs := net.Dims()
	for j := 0; r.Undirected && j < arcs; j++ {
		net.SetTwoWay(j, true)
		if err := net.ValidateArc(j); err != nil {
			a := net.Arc(j)
			return fmt.Errorf("--undirected: arc %d, from %q to %q: %w", j+1, net.NodeName(a.From), net.NodeName(a.To), err)
		}
	}
	if r.Unbalanced {
		net.RelaxImbalance()
	}
	if r.Source != "" {
		if err := r.setTerminals(net); err != nil {
			return err
		}
	}
	return net.Validate()
}

func (r *Reader) setTerminals(net *network.Network) error {
	source, ok := net.Lookup(norm.NFC.String(r.Source))
	if !ok {
		return fmt.Errorf("--source: no node is called %q", r.Source)
	}
	sink, ok := net.Lookup(norm.NFC.String(r.Sink))
	if !ok {
		return fmt.Errorf("--sink: no node is called %q", r.Sink)
	}
	if source == sink {
		return fmt.Errorf("--source and --sink are both %q", r.Source)
	}
	net.MaximizeFlowAtLeastCost(source, sink)
	return nil
}
