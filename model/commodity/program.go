package commodity

import (
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/sparse"
)

// bytesPerColumn is a low estimate of a program's memory, with its names.
const bytesPerColumn = 150

// Program returns a problem with linear costs as a linear program, with a flow of its own for each origin.
// Counting nodes and arcs from 1, the column xO_J is origin O's flow on arc J, the row nO_I balances it at node I, and
// the row cJ is arc J's capacity.
func (p *Problem) Program() (*model.Program, error) {
	f, err := p.formulate()
	if err != nil {
		return nil, err
	}
	nodes, arcs := len(f.engine.Keys), f.engine.Arcs
	var origins []int32
	for k, pair := range f.engine.Pairs {
		if k == 0 || pair.Origin != f.engine.Pairs[k-1].Origin {
			origins = append(origins, pair.Origin)
		}
	}
	size := float64(len(origins)) * float64(len(arcs)+nodes)
	if size > float64(min(memory.Available()/bytesPerColumn, sparse.MaxSize/3)) {
		return nil, fmt.Errorf("commodity: a flow for each of %d origins on %d arcs does not fit in memory",
			len(origins), len(arcs))
	}
	lp := &model.Program{Name: p.Network.Name}
	addRow := func(name string, lower, upper float64) {
		lp.RowNames = append(lp.RowNames, name)
		lp.RowLower, lp.RowUpper = append(lp.RowLower, lower), append(lp.RowUpper, upper)
	}
	pairs := f.engine.Pairs
	for _, origin := range origins {
		supply := make([]float64, nodes)
		for ; len(pairs) > 0 && pairs[0].Origin == origin; pairs = pairs[1:] {
			supply[origin], supply[pairs[0].Destination] = supply[origin]+pairs[0].Demand, -pairs[0].Demand
		}
		for i, s := range supply {
			addRow(fmt.Sprintf("n%d_%d", origin+1, i+1), s, s)
		}
	}
	limitRow := make([]int, len(arcs))
	for j, a := range arcs {
		if a.Shape != mcf.Straight {
			return nil, fmt.Errorf("commodity: %s has a %v cost, which is not linear", p.arcName(j), p.Network.Arc(j).Curve.Kind)
		}
		if limitRow[j] = -1; !math.IsInf(a.Capacity, 1) {
			limitRow[j] = len(lp.RowNames)
			addRow(fmt.Sprintf("c%d", j+1), math.Inf(-1), a.Capacity)
		}
	}
	b := sparse.NewBuilder(len(lp.RowNames), len(origins)*len(arcs))
	for k, origin := range origins {
		for j, a := range arcs {
			column := len(lp.Cost)
			lp.Cost, lp.ColumnNames = append(lp.Cost, a.Cost), append(lp.ColumnNames, fmt.Sprintf("x%d_%d", origin+1, j+1))
			if a.Tail != a.Head {
				b.Add(k*nodes+int(a.Tail), column, 1)
				b.Add(k*nodes+int(a.Head), column, -1)
			}
			if limitRow[j] >= 0 {
				b.Add(limitRow[j], column, 1)
			}
		}
	}
	lp.Lower = make([]float64, len(lp.Cost))
	if lp.A, err = b.CSR(); err != nil {
		return nil, err
	}
	return lp, nil
}
