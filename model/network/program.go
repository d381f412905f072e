package network

import (
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/sparse"
)

// Program returns a copy of a network with linear and quadratic costs as a general program. Its rows have the nodes'
// names, and its columns are called FROM_TO, with a number added to repeats. A maximum flow has one more column, for
// its value. Side constraints are rows, after the nodes, and the columns are those of [Network.Problem].
func (n *Network) Program() (*model.Program, error) {
	if err := n.checkSingleProblem(); err != nil {
		return nil, err
	}
	return n.split().oneWay.program()
}

func (n *Network) program() (*model.Program, error) {
	problem, err := n.problem(nil)
	if err != nil {
		return nil, err
	}
	if j := slices.IndexFunc(n.arcs.kind, func(k Kind) bool { return k > KindQuadratic }); j >= 0 {
		a := n.Arc(j)
		return nil, fmt.Errorf("network: the arc from %s to %s has a %v cost, which is neither linear nor quadratic",
			n.NodeName(a.From), n.NodeName(a.To), a.Curve.Kind)
	}
	p := &model.Program{
		Name: n.Name, Maximize: n.maxFlow, Cost: slices.Clone(problem.Linear), ColumnNames: n.columnNames(),
		RowLower: slices.Clone(problem.RowLower), RowUpper: slices.Clone(problem.RowUpper),
		Lower: slices.Clone(problem.Lower), Upper: slices.Clone(problem.Upper),
	}
	for j, cost := range p.Cost {
		if math.IsInf(cost, 1) {
			p.Cost[j], p.Lower[j], p.Upper[j] = 0, 0, 0
		}
	}
	for i := range n.nodeCount() {
		p.RowNames = append(p.RowNames, n.NodeName(i))
	}
	for _, c := range n.constraints {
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
	if n.maxFlow {
		p.Cost = negated(p.Cost)
		if p.Quadratic != nil {
			_, _, weights := p.Quadratic.Raw()
			copy(weights, negated(weights))
		}
	}
	return p, nil
}

func (n *Network) columnNames() []string {
	names := make([]string, len(n.arcs.tail))
	uses := make(map[string]int, len(names))
	for j := range names {
		base := "flow"
		if j < n.arcCount() {
			base = n.NodeName(int(n.arcs.tail[j])) + "_" + n.NodeName(int(n.arcs.head[j]))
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
