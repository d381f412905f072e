package suite

import (
	"errors"
	"testing"

	"github.com/dikin-go/dikin/bench/peer"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/expr"
)

func TestPeersGetAnExpressionOnlyIfItIsQuadratic(t *testing.T) {
	p := expr.New(&model.Program{Cost: []float64{1}})
	p.Objective = expr.Square(p.Column(0)).Scale(3)
	if got, err := (&Problem{Smooth: p}).forPeers(); err != nil || got.Program.Quadratic.At(0, 0) != 6 {
		t.Errorf("got %+v, %v", got, err)
	}
	p.Objective = expr.Exp(p.Column(0))
	if _, err := (&Problem{Smooth: p}).forPeers(); !errors.Is(err, peer.ErrUnsupported) {
		t.Errorf("got %v", err)
	}
}
