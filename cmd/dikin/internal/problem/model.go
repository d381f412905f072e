package problem

import "github.com/dikin-go/dikin/model/loaded"

// Model returns what a problem is the face of.
func Model(p Problem) (m loaded.Problem) {
	switch p := p.(type) {
	case Network:
		m.Network = p.Network
	case Program:
		m.Program = p.Program
	case Smooth:
		m.Smooth = p.whole
	case Commodities:
		m.Commodities = p.Problem
	case Traffic:
		m.Traffic = p.Network
	}
	return m
}
