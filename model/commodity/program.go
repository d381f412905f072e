package commodity

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/sparse"
)

// bytesPerColumn is a low estimate of a program's memory, with its names.
const bytesPerColumn = 150

// Program returns a problem with linear costs as a linear program, with a flow of its own for each origin.
// Counting nodes and arcs from 1, the column xO_J is origin O's flow on arc J, the row nO_I balances it at node I, and
// the row cJ is arc J's capacity. The hubs' entrances follow the nodes. After the arcs come the hubs, and then the
// reverses of two-way arcs. Where classes have different costs, O is followed by a point and the number of the class.
// The column uO_K is what is unmet of the origin's K-th demand, and the column share is a greatest share.
// All flows are units times their size.
func (p *Problem) Program() (*model.Program, error) {
	f, err := p.formulate()
	if err != nil {
		return nil, err
	}
	if _, err := f.ledger.SetAside(context.Background(), f.verifier()); err != nil {
		return nil, err
	}
	e := f.engine
	w := &programWriter{Program: &model.Program{Name: p.Network.Name}, problem: e, edges: e.Edges()}
	origins := e.Origins()
	size := float64(len(origins)) * float64(len(w.edges)+len(e.Keys))
	if size > float64(min(memory.Available()/bytesPerColumn, sparse.MaxSize/3)) {
		return nil, fmt.Errorf("commodity: a flow for each of %d origins on %d arcs does not fit in memory",
			len(origins), len(w.edges))
	}
	if j := slices.IndexFunc(e.Arcs, func(a mcf.Arc) bool { return a.Shape != mcf.Straight }); j >= 0 {
		if j >= f.ledger.Arcs {
			j = int(f.ledger.Against[j-f.ledger.Arcs])
		}
		return nil, fmt.Errorf("commodity: %s has a %v cost, which is not linear", p.arcName(j), p.Network.Arc(j).Curve.Kind)
	}
	return w.write(origins)
}

type programWriter struct {
	*model.Program
	problem  *mcf.Problem
	edges    []mcf.Edge
	limitRow []int // of each arc, or -1
	matrix   *sparse.Builder
}

func (w *programWriter) write(origins []mcf.Origin) (_ *model.Program, err error) {
	p, nodes, columns := w.problem, len(w.problem.Keys), 0
	for _, o := range origins {
		for i := range nodes {
			w.addRow(fmt.Sprintf("n%s_%d", w.label(o), i+1), 0, 0)
		}
		for _, e := range w.edges {
			if !math.IsInf(w.cost(o, e), 1) {
				columns++
			}
		}
	}
	for j, a := range p.Arcs {
		if w.limitRow = append(w.limitRow, -1); !math.IsInf(a.Capacity, 1) {
			w.limitRow[j] = len(w.RowNames)
			w.addRow(fmt.Sprintf("c%d", j+1), math.Inf(-1), a.Capacity)
		}
	}
	for _, pair := range p.Pairs {
		if pair.Optional && !pair.Aside {
			columns++
		}
	}
	if p.LeastCongestion {
		columns, w.Maximize = columns+1, true
	}
	w.matrix = sparse.NewBuilder(len(w.RowNames), columns)
	if p.LeastCongestion {
		w.addColumn("share", 1, math.Inf(1))
	}
	for k, o := range origins {
		w.addFlows(o, k*nodes)
		w.addDemands(o, k*nodes)
	}
	w.Lower = make([]float64, columns)
	if w.A, err = w.matrix.CSR(); err != nil {
		return nil, err
	}
	return w.Program, nil
}

func (w *programWriter) label(o mcf.Origin) string {
	if len(w.problem.Classes) > 0 {
		return fmt.Sprintf("%d.%d", o.Pairs[0].Origin+1, o.Class()+1)
	}
	return strconv.Itoa(int(o.Pairs[0].Origin) + 1)
}

func (w *programWriter) cost(o mcf.Origin, e mcf.Edge) float64 {
	if tolls := w.problem.Class(o.Class()).Tolls; tolls != nil {
		return w.problem.Arcs[e.Arc].Cost + tolls[e.Arc]
	}
	return w.problem.Arcs[e.Arc].Cost
}

func (w *programWriter) addRow(name string, lower, upper float64) {
	w.RowNames, w.RowLower, w.RowUpper = append(w.RowNames, name), append(w.RowLower, lower), append(w.RowUpper, upper)
}

func (w *programWriter) addColumn(name string, cost, upper float64) int {
	w.ColumnNames, w.Cost, w.Upper = append(w.ColumnNames, name), append(w.Cost, cost), append(w.Upper, upper)
	return len(w.Cost) - 1
}

// join has a column carry an amount from one node to another, among the rows from first on.
func (w *programWriter) join(first int, from, to int32, column int, amount float64) {
	if from != to {
		w.matrix.Add(first+int(from), column, amount)
		w.matrix.Add(first+int(to), column, -amount)
	}
}

func (w *programWriter) addFlows(o mcf.Origin, first int) {
	label := w.label(o)
	for j, e := range w.edges {
		if math.IsInf(w.cost(o, e), 1) {
			continue
		}
		column := w.addColumn(fmt.Sprintf("x%s_%d", label, j+1), w.cost(o, e), math.Inf(1))
		if w.join(first, e.Tail, e.Head, column, 1); w.limitRow[e.Arc] >= 0 {
			w.matrix.Add(w.limitRow[e.Arc], column, 1)
		}
	}
}

func (w *programWriter) addDemands(o mcf.Origin, first int) {
	for k, pair := range o.Pairs {
		switch {
		case pair.Aside:
			continue
		case w.problem.LeastCongestion:
			w.join(first, pair.Origin, pair.Destination, 0, -pair.Demand)
			continue
		case pair.Optional:
			column := w.addColumn(fmt.Sprintf("u%s_%d", w.label(o), k+1), pair.Penalty, pair.Demand)
			w.join(first, pair.Origin, pair.Destination, column, 1)
		}
		from, to := first+int(pair.Origin), first+int(pair.Destination)
		w.RowLower[from], w.RowLower[to] = w.RowLower[from]+pair.Demand, w.RowLower[to]-pair.Demand
		w.RowUpper[from], w.RowUpper[to] = w.RowLower[from], w.RowLower[to]
	}
}
