package network

import "slices"

// Gain returns the share of an arc's flow that arrives, which is 1 until it is set.
func (n *Network) Gain(arc int) float64 {
	if arc >= len(n.gain) {
		return 1
	}
	return n.gain[arc]
}

// SetGain makes gain·x arrive when x enters an arc. A gain below 1 is a loss, and none may be negative.
// The arc's flow is x, so its bounds, its cost and its weights in constraints apply to what enters.
func (n *Network) SetGain(arc int, gain float64) {
	if n.hasArc(arc) && gain != n.Gain(arc) {
		n.gain = padded(n.gain, arc+1, 1)
		n.gain[arc] = gain
	}
}

func (n *Network) hasGains() bool {
	return slices.ContainsFunc(n.gain, func(g float64) bool { return g != 1 })
}
