package problem

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/dimacs"
	"github.com/dikin-go/dikin/model/mps"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/sparse"
)

func writeMPS(w io.Writer, p *model.Program, warn func(string)) error {
	for _, caveat := range mps.Caveats(p) {
		warn(caveat)
	}
	return mps.Write(w, p)
}

func writeDIMACS(w io.Writer, net *network.Network, warn func(string)) error {
	for _, caveat := range dimacs.Caveats(net) {
		warn(caveat)
	}
	return dimacs.Write(w, net)
}

// WriteDIMACS implements [Problem].
func (n Network) WriteDIMACS(w io.Writer, warn func(string)) error {
	return writeDIMACS(w, n.Network, warn)
}

// WriteMPS implements [Problem].
func (n Network) WriteMPS(w io.Writer, warn func(string)) error {
	if _, _, ok := n.LeastCostTerminals(); ok {
		return errors.New("MPS holds one objective, and --source and --sink ask for two: the amount, and then the cost")
	}
	p, err := n.Program()
	if err != nil {
		return fmt.Errorf("MPS cannot hold this %w", err) // the error starts with "network:"
	}
	return writeMPS(w, p, warn)
}

// WriteMPS implements [Problem].
func (p Program) WriteMPS(w io.Writer, warn func(string)) error { return writeMPS(w, p.Program, warn) }

// WriteDIMACS implements [Problem], for a program that is a network.
func (p Program) WriteDIMACS(w io.Writer, warn func(string)) error {
	net, err := p.network()
	if err != nil {
		return fmt.Errorf("DIMACS holds only networks, and %w", err)
	}
	return writeDIMACS(w, net, warn)
}

func (p Program) network() (*network.Network, error) {
	rows, columns := p.Dims()
	switch count, first := p.Integers(); {
	case count > 0:
		return nil, fmt.Errorf("column %s is an integer; --relax drops that condition", first)
	case p.Maximize:
		return nil, errors.New("this program maximises")
	case p.Constant != 0:
		return nil, errors.New("this program's objective has a constant")
	case rows == 0:
		return nil, errors.New("this program has no rows")
	}
	net := network.New()
	for i := range rows {
		lower, upper := p.RowBounds(i)
		if lower != upper {
			return nil, fmt.Errorf("row %s is not an equation", p.RowName(i))
		}
		if net.Node(p.RowName(i)) != i {
			return nil, fmt.Errorf("two rows have the name %s", p.RowName(i))
		}
		net.SetSupply(i, lower)
	}
	byColumn := p.A.Transpose()
	for j := range columns {
		arc, err := p.arc(j, byColumn)
		if err != nil {
			return nil, err
		}
		net.AddArc(arc)
	}
	return net, nil
}

// arc returns column j as an arc. A column without entries is a loop at the first node.
func (p Program) arc(j int, byColumn *sparse.CSR) (network.Arc, error) {
	arc := network.Arc{Cost: p.Cost[j]}
	arc.Lower, arc.Capacity = p.Bounds(j)
	switch rows, values := byColumn.Row(j); {
	case slices.Equal(values, []float64{1, -1}):
		arc.From, arc.To = int(rows[0]), int(rows[1])
	case slices.Equal(values, []float64{-1, 1}):
		arc.From, arc.To = int(rows[1]), int(rows[0])
	case largest(values) > 0:
		return arc, fmt.Errorf("column %s does not have just one 1 and one -1", p.ColumnName(j))
	}
	if p.Quadratic == nil {
		return arc, nil
	}
	others, weights := p.Quadratic.Row(j)
	for k, other := range others {
		if int(other) == j {
			arc.Curve = network.Quadratic(weights[k])
		} else if weights[k] != 0 {
			return arc, fmt.Errorf("the objective multiplies %s by %s", p.ColumnName(j), p.ColumnName(int(other)))
		}
	}
	return arc, nil
}

// WriteMPS implements [Problem], by refusing.
func (Traffic) WriteMPS(io.Writer, func(string)) error {
	return errors.New("MPS cannot hold a traffic assignment, whose objective is in general not quadratic")
}

// WriteDIMACS implements [Problem], by refusing.
func (Traffic) WriteDIMACS(io.Writer, func(string)) error {
	return errors.New("DIMACS cannot hold a traffic assignment, which has a commodity for each origin")
}
