package routing

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/model/internal/routing/routingtest"
	"github.com/dikin-go/dikin/tr"
)

func TestDiscardingRoutesKeepsTheAnswer(t *testing.T) {
	p := routingtest.Feasible(rand.New(rand.NewPCG(1, 1)), 12)
	want := solve(t, p, tr.Settings{})
	got, err := Solve(DiscardRoutes(t.Context()), p, tr.Settings{})
	if err != nil || got.Routes != nil || want.Routes == nil || got.Status != want.Status || !slices.Equal(got.X, want.X) {
		t.Errorf("got %+v and %v, want %+v", got, err, want)
	}
}
