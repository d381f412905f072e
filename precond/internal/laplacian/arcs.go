package laplacian

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/sparse"
)

// Gains agree around a cycle if they do so to this share, which covers rounding along it.
const agreeingGains = 1e-12

// Arcs are the columns of a matrix that has at most two entries in each.
type Arcs struct {
	Graph *sparse.Incidence
	// Entries has each arc's entry at its tail and at its head.
	Entries [][2]float64
	border  []int32
}

// ArcsOf returns the arcs of a without the border's rows, which are listed in order and become nodes without arcs.
func ArcsOf(a *sparse.CSR, border []int32) (Arcs, error) {
	nodes, arcs := a.Dims()
	tail, head := slices.Repeat([]int32{sparse.Ground}, arcs), slices.Repeat([]int32{sparse.Ground}, arcs)
	ends := memory.Make[[2]float64](arcs)
	for i := range int32(nodes) {
		if _, found := slices.BinarySearch(border, i); found {
			continue
		}
		cols, vals := a.Row(int(i))
		for k, j := range cols {
			switch {
			case vals[k] == 0:
			case tail[j] == sparse.Ground:
				tail[j], ends[j][0] = i, vals[k]
			default:
				head[j], ends[j][1] = i, vals[k]
			}
		}
	}
	graph, err := sparse.NewIncidence(nodes, tail, head)
	return Arcs{graph, ends, border}, err
}

// FloatingRoots returns a node of each part of the network whose rows are dependent: no arc ties it to the ground, and no
// cycle has a gain.
func (a Arcs) FloatingRoots() (roots []int32) {
	nodes, _ := a.Graph.Dims()
	parts, tied := make(gainSets, nodes), make([]bool, nodes)
	parts.reset()
	for _, i := range a.border { // no part of the network
		tied[i] = true
	}
	tail, head := a.Graph.Arcs()
	for j, t := range tail {
		switch h := head[j]; {
		case t == sparse.Ground:
		case h == sparse.Ground:
			tied[t] = true
		default:
			gain := -a.Entries[j][1] / a.Entries[j][0]
			if implied, joined := parts.join(t, h, gain); !joined && !(math.Abs(implied/gain-1) <= agreeingGains) {
				tied[t] = true
			}
		}
	}
	for i := range int32(nodes) {
		if root, _ := parts.find(i); tied[i] {
			tied[root] = true
		}
	}
	for i := range int32(nodes) {
		if parts[i].parent == i && !tied[i] {
			roots = append(roots, i)
		}
	}
	return roots
}
