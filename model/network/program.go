package network

import (
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/internal/sense"
	"github.com/dikin-go/dikin/sparse"
)

// Program returns a copy of a network with linear and quadratic costs as a general program. Its rows have the nodes'
// names, and its columns are called FROM_TO, with a number added to repeats. A maximum flow has one more column, for
// its value. Side constraints are rows, after the nodes, and the columns are those of [Network.Problem].
func (n *Network) Program() (*model.Program, error) {
	f, err := asOneProblem(n, nil)
	if err != nil {
		return nil, err
	}
	in, problem, maximize := f.inner, f.problem, sense.Maximize(n.data.goal.kind == maxFlow)
	if j := slices.IndexFunc(in.arcs.kind, func(k Kind) bool { return k > KindQuadratic }); j >= 0 {
		return nil, fmt.Errorf("network: %s has a %v cost, which is neither linear nor quadratic",
			in.arcName(j), in.arcs.kind[j])
	}
	p := &model.Program{
		Name: n.Name, Maximize: bool(maximize), Cost: slices.Clone(problem.Linear), ColumnNames: columnNames(in),
		RowLower: slices.Clone(problem.RowLower), RowUpper: slices.Clone(problem.RowUpper),
		Lower: slices.Clone(problem.Lower), Upper: slices.Clone(problem.Upper),
	}
	for j, cost := range p.Cost {
		if math.IsInf(cost, 1) {
			p.Cost[j], p.Lower[j], p.Upper[j] = 0, 0, 0
		}
	}
	for i := range in.nodeCount() {
		p.RowNames = append(p.RowNames, in.nodeName(i))
	}
	for _, c := range in.constraints {
		name := c.Name
		for slices.Contains(p.RowNames, name) {
			name += "_limit"
		}
		p.RowNames = append(p.RowNames, name)
	}
	if p.A, err = sparse.FromMatrix(problem.A); err != nil {
		return nil, err
	}
	if problem.Quadratic != nil {
		if p.Quadratic, err = sparse.FromMatrix(problem.Quadratic); err != nil {
			return nil, err
		}
	}
	if maximize {
		p.Cost = maximize.Values(p.Cost)
		if p.Quadratic != nil {
			_, _, weights := p.Quadratic.Raw()
			copy(weights, maximize.Values(weights))
		}
	}
	return p, nil
}

func columnNames(in *instance) []string {
	names := make([]string, len(in.arcs.tail))
	uses := make(map[string]int, len(names))
	for j := range names {
		base := "flow"
		if !in.isReturnArc(j) {
			base = in.nodeName(int(in.arcs.tail[j])) + "_" + in.nodeName(int(in.arcs.head[j]))
		}
		name := base
		for uses[name] > 0 {
			uses[base]++
			name = fmt.Sprintf("%s_%d", base, uses[base])
		}
		names[j], uses[name] = name, 1
	}
	return names
}
