package network_test

import (
	"math"
	"testing"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

const unlimited = network.Unlimited

func eachMethod(t *testing.T, test func(t *testing.T, s *tr.Settings)) {
	t.Helper()
	for _, method := range []tr.Method{tr.PrimalDual, tr.Affine} {
		t.Run(method.String(), func(t *testing.T) { test(t, &tr.Settings{Method: method}) })
	}
}

// solve requires the status, and that the result verifies.
func solve(t *testing.T, net *network.Network, s *tr.Settings, want tr.Status) *network.Result {
	t.Helper()
	r, err := net.Solve(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	if r.Status != want {
		t.Fatalf("status %v (%s), want %v", r.Status, r.Reason, want)
	}
	if _, err := net.Verify(t.Context(), &r.Result, s.Tolerance); err != nil {
		t.Fatal(err)
	}
	return r
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*(1+math.Abs(want))) {
		t.Errorf("%s = %.12g, want %.12g", what, got, want)
	}
}

// build makes a network from supplies, and arcs given as from, to, lower, capacity and cost.
func build(supplies []float64, arcs ...[5]float64) *network.Network {
	net := network.NewNumbered(len(supplies))
	for i, s := range supplies {
		net.SetSupply(i, s)
	}
	for _, a := range arcs {
		net.AddArc(network.Arc{From: int(a[0]) - 1, To: int(a[1]) - 1, Lower: a[2], Capacity: a[3], Cost: a[4]})
	}
	return net
}
