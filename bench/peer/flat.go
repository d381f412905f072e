package peer

import (
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// flat is a problem as a general solver takes it: a minimisation without names or a constant.
type flat struct {
	model.Program
	// curves is nil unless some variable has a cost that is neither linear nor quadratic.
	curves []network.Curve

	maximize bool
	constant float64
}

func flatten(problem Problem) (*flat, error) {
	var (
		f   flat
		p   *tr.Problem
		err error
	)
	switch net := problem.Network; {
	case net != nil:
		if _, _, ok := net.LeastCostTerminals(); ok {
			return nil, unsupported("a greatest flow at least cost has two objectives")
		}
		_, _, f.maximize = net.Terminals()
		if p, err = net.Problem(nil); err == nil && p.Func != nil {
			f.curves, err = curvesOf(net, len(p.Linear))
		}
	case problem.Program != nil:
		f.maximize = problem.Program.Maximize
		p, err = problem.Program.Problem()
	default:
		err = unsupported("it is neither a network nor a linear or quadratic program")
	}
	if err != nil {
		return nil, err
	}
	f.constant = p.Constant
	f.Cost, f.Lower, f.Upper, f.RowLower, f.RowUpper = p.Linear, p.Lower, p.Upper, p.RowLower, p.RowUpper
	if p.A != nil {
		f.A, err = sparse.FromMatrix(p.A)
	}
	if p.Quadratic != nil && err == nil {
		f.Quadratic, err = sparse.FromMatrix(p.Quadratic)
	}
	return &f, err
}

// curvesOf returns the curves that the network's problem does not state as data.
func curvesOf(net *network.Network, variables int) ([]network.Curve, error) {
	curves := make([]network.Curve, variables)
	_, arcs := net.Dims()
	for j := range arcs {
		c := net.Arc(j).Curve
		if c.Kind == network.KindCustom {
			return nil, unsupported("a cost is a Go function")
		}
		if net.TwoWay(j) {
			return nil, unsupported("there are two-way arcs, and a cost is neither linear nor quadratic")
		}
		if c.Kind != network.KindQuadratic {
			curves[j] = c
		}
	}
	return curves, nil
}

// restore turns the minimum into the objective of the original problem.
func (f *flat) restore(minimum float64) float64 {
	if f.maximize {
		return 0 - (minimum + f.constant)
	}
	return minimum + f.constant
}
