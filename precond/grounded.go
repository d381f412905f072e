package precond

import (
	"math"

	"github.com/dikin-go/dikin/sparse"
)

// Gains agree around a cycle if they do so to this share, which covers rounding along it.
const agreeingGains = 1e-12

// floatingRoots returns a node of each part of the network whose rows are dependent: no arc ties it to the ground, and no
// cycle has a gain.
func floatingRoots(graph *sparse.Incidence, ends [][2]float64) (roots []int32) {
	nodes, _ := graph.Dims()
	parts, tied := make(ratios, nodes), make([]bool, nodes)
	parts.reset()
	tail, head := graph.Arcs()
	for j, t := range tail {
		switch h := head[j]; {
		case t == sparse.Ground:
		case h == sparse.Ground:
			tied[t] = true
		default:
			gain := -ends[j][1] / ends[j][0]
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

// tieDown joins each floating part's root to the ground. That changes no d, if the rows are consistent. Otherwise PCG would
// chase its own rounding errors over δ, by a shift of the part's potentials that rounds their differences away.
func (s *borderedNormal) tieDown() {
	s.ties = s.ties[:0]
	for _, root := range s.floating {
		tie := s.networkNormal.diagonal(int(root))
		if s.excess[root] += tie; s.gains != nil {
			s.gains.grounded[root] += tie
		}
		s.ties = append(s.ties, tie)
	}
}
