package peer

import (
	"errors"
	"math"
	"testing"

	"github.com/dikin-go/dikin/model/traffic"
	"github.com/dikin-go/dikin/tr"
)

func TestTAPBSolvesARenumberedNetwork(t *testing.T) {
	p, err := Find(t.Context(), "tap-b")
	if errors.Is(err, ErrMissing) {
		t.Skip(err)
	}
	link := func(from, to int, time float64) traffic.Link {
		return traffic.Link{From: from, To: to, FreeFlowTime: time, B: 0.15, Capacity: 10, Power: 4}
	}
	net := &traffic.Network{
		Links: []traffic.Link{link(70, 0, 1), link(0, 90, 1), link(70, 5, 2), link(5, 90, 1), link(90, 70, 1)},
		Trips: []traffic.Trip{{Origin: 70, Destination: 90, Volume: 30}},
	}
	want, err := net.Solve(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	got, err := p.Solve(t.Context(), Problem{Traffic: net}, nil)
	if err != nil || got.Status != tr.Optimal || math.Abs(got.Objective-want.Objective) > 1e-6*want.Objective {
		t.Errorf("%+v, want %g: %v", got, want.Objective, err)
	}
}
