package main

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"

	"github.com/dikin-go/dikin/model/commodity"
)

// A csv.Writer keeps its first error, so these check only at the end.

func writeArcs(w io.Writer, p *commodity.Problem) error {
	net := p.Network
	out := csv.NewWriter(w)
	_ = out.Write([]string{"from", "to", "capacity", "cost", "function", "weight", "exponent"})
	_, arcs := net.Dims()
	for j := range arcs {
		a := net.Arc(j)
		_ = out.Write([]string{
			net.NodeName(a.From), net.NodeName(a.To), numberUnless(a.Capacity, math.Inf(1)), number(a.Cost),
			a.Curve.Kind.String(), numberUnless(a.Curve.Weight, 0), numberUnless(a.Curve.Exponent, 0),
		})
	}
	out.Flush()
	return out.Error()
}

func writeNodes(w io.Writer, p *commodity.Problem) error {
	net := p.Network
	out := csv.NewWriter(w)
	_ = out.Write([]string{"node", "supply"})
	nodes, _ := net.Dims()
	for i := range nodes {
		_ = out.Write([]string{net.NodeName(i), number(net.Supply(i))})
	}
	out.Flush()
	return out.Error()
}

func writeDemands(w io.Writer, p *commodity.Problem) error {
	out := csv.NewWriter(w)
	_ = out.Write([]string{"origin", "destination", "demand"})
	for _, d := range p.Demands {
		_ = out.Write([]string{p.Network.NodeName(d.Origin), p.Network.NodeName(d.Destination), number(d.Amount)})
	}
	out.Flush()
	return out.Error()
}

func number(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// numberUnless gives an empty cell for the value that stands for none.
func numberUnless(v, none float64) string {
	if v == none {
		return ""
	}
	return number(v)
}
