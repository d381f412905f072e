package peer

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

func findIpopt(ctx context.Context) (*Peer, error) {
	d, err := library{"ipopt", "g++ pkg-config coinor-libipopt-dev"}.driver(ctx)
	if err != nil {
		return nil, err
	}
	return &Peer{"ipopt", d.version, d.solveByIpopt}, nil
}

// solveByIpopt tries Mehrotra's method, which takes about half the iterations of Ipopt's others but has no safeguards.
// If that finds no optimum, the result is that of the adaptive barrier method, and the first try is not charged.
func (d driver) solveByIpopt(ctx context.Context, problem Problem, s *tr.Settings) (*Result, error) {
	f, err := flatten(problem)
	if err != nil {
		return nil, err
	}
	var redundant map[int]bool
	if problem.Network != nil {
		redundant = redundantNodes(problem.Network)
	}
	input := ipoptInput(f, redundant, s.Tolerance)
	result, err := d.run(ctx, "mehrotra", s.TimeLimit, input...)
	if err == nil && result.Status != tr.Optimal {
		result, err = d.run(ctx, "adaptive", s.TimeLimit, input...)
	}
	if err == nil {
		result.Objective = f.restore(result.Objective)
	}
	return result, err
}

// ipoptInput returns the arrays that drivers/ipopt.cpp reads.
func ipoptInput(f *flat, redundant map[int]bool, tolerance float64) [][]float64 {
	var variables, curves, rowBounds, jacobian []float64
	for j, cost := range f.Cost {
		lower, upper := f.Bounds(j)
		variables = append(variables, lower, upper, cost)
	}
	for _, c := range f.curves {
		curves = append(curves, float64(c.Kind), c.Weight, c.Exponent)
	}
	rows, _ := f.Dims()
	for i := range rows {
		if !redundant[i] {
			jacobian = appendRow(jacobian, len(rowBounds)/2, f.A, i, len(f.Cost))
			lower, upper := f.RowBounds(i)
			rowBounds = append(rowBounds, lower, upper)
		}
	}
	var lowerTriangle []float64
	for i := range f.Cost {
		lowerTriangle = appendRow(lowerTriangle, i, f.Quadratic, i, i+1)
	}
	return [][]float64{{tolerance}, variables, curves, rowBounds, jacobian, lowerTriangle}
}

// appendRow appends (as, column, value) for each entry of row i in the first so many columns. A nil matrix has none.
func appendRow(triplets []float64, as int, a *sparse.CSR, i, columns int) []float64 {
	if a == nil {
		return triplets
	}
	cols, values := a.Row(i)
	for k, j := range cols {
		if int(j) < columns && values[k] != 0 {
			triplets = append(triplets, float64(as), float64(j), values[k])
		}
	}
	return triplets
}

// redundantNodes returns one node from each connected part whose supplies balance. The others' rows imply its row, and
// Ipopt expects rows that are independent.
func redundantNodes(net *network.Network) map[int]bool {
	const rounding = 1e-12 // of the supplies' total size
	nodes, arcs := net.Dims()
	parent := make([]int, nodes)
	for i := range parent {
		parent[i] = i
	}
	root := func(i int) int {
		for ; parent[i] != i; i = parent[i] {
			parent[i] = parent[parent[i]]
		}
		return i
	}
	for j := range arcs {
		a := net.Arc(j)
		parent[root(a.From)] = root(a.To)
	}
	if source, sink, ok := net.Terminals(); ok {
		parent[root(source)] = root(sink)
	}
	sum, size := make([]float64, nodes), make([]float64, nodes)
	open := make([]bool, nodes) // at the root of each part whose flow need not be conserved
	for i := range nodes {
		sum[root(i)] += net.Supply(i)
		size[root(i)] += math.Abs(net.Supply(i))
		if least, most := net.SupplyRange(i); least != most {
			open[root(i)] = true
		}
	}
	for j := range arcs {
		if net.Gain(j) != 1 {
			open[root(net.Arc(j).From)] = true
		}
	}
	redundant := map[int]bool{}
	for i := range nodes {
		if parent[i] == i && !open[i] && math.Abs(sum[i]) <= rounding*size[i] {
			redundant[i] = true
		}
	}
	return redundant
}
