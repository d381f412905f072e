package table

import (
	"fmt"
	"math"

	"github.com/dikin-go/dikin/model/network"
)

// Limit says that the sum over the arcs of a column times the flow is at most Amount. An empty cell is 0.
type Limit struct {
	// Column is the heading, and names the constraint.
	Column string
	Amount float64
}

// readWeights reads the current row's weight in each limit.
func (d *arcReader) readWeights(arc int) error {
	for k, column := range d.columns.Limits {
		name := d.opts.Limits[k].Column
		weight, err := d.numbers.At(column, name, 0)
		switch {
		case err != nil:
			return err
		case math.IsInf(d.net.Arc(arc).Cost, 1): // closed, whatever the cell says
			weight = 0
		case math.IsInf(weight, 0):
			return fmt.Errorf("the %s is %g; to close the arc, give it that cost or a capacity of 0", name, weight)
		case weight < 0 && d.net.TwoWay(arc):
			return fmt.Errorf("the %s is %g, and a negative one does not combine with a two-way arc", name, weight)
		}
		if len(d.Row.Cell(column)) == 0 && !math.IsInf(d.net.Arc(arc).Cost, 1) {
			d.Warn("the %s is empty, so the arc counts nothing towards that limit", name)
		}
		d.weights[k] = append(d.weights[k], weight)
	}
	return nil
}

func (d *arcReader) addLimits() {
	for k, limit := range d.opts.Limits {
		d.net.AddConstraint(network.Constraint{
			Name: limit.Column, Weights: d.weights[k], Lower: -network.Unlimited, Upper: limit.Amount,
		})
	}
}
