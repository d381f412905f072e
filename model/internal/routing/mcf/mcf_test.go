package mcf

import (
	"math"
	"slices"
	"testing"
)

func TestPairsAreMergedFoundAndGrouped(t *testing.T) {
	p := &Problem{Pairs: MergePairs([]Pair{{Origin: 2, Destination: 0, Demand: 1}, {Origin: 0, Destination: 2, Demand: 3}, {Origin: 1, Destination: 1, Demand: 5}, {Origin: 0, Destination: 1, Demand: 0}, {Origin: 2, Destination: 1, Demand: 4}, {Origin: 0, Destination: 2, Demand: 4}})}
	if want := []Pair{{Origin: 0, Destination: 2, Demand: 7}, {Origin: 2, Destination: 0, Demand: 1}, {Origin: 2, Destination: 1, Demand: 4}}; !slices.Equal(p.Pairs, want) {
		t.Fatalf("got %v, want %v", p.Pairs, want)
	}
	if k, ok := p.Find(0, 2, 1); k != 2 || !ok {
		t.Errorf("found %d, %v", k, ok)
	}
	if _, ok := p.Find(0, 0, 1); ok {
		t.Error("found a pair with no demand")
	}
	if o := p.Origins(); len(o) != 2 || o[1].Offset != 1 || !slices.Equal(o[1].Pairs, p.Pairs[1:]) {
		t.Errorf("origins %v", o)
	}
}

func TestDerivativesMatchDifferences(t *testing.T) {
	exp := func(x float64) (value, slope, curvature float64) { return math.Exp(x), math.Exp(x), math.Exp(x) }
	for _, shape := range []Shape{Straight, Power, Delay, Custom} {
		a := Arc{Capacity: 4, Cost: 2, Shape: shape, Weight: 0.3, Unit: 1.5, Exponent: 2.5, Eval: exp}
		const h, knee = 1e-6, 3
		for _, x := range []float64{0.5, 2, knee, 6} {
			_, slope, curvature := a.Continued(x, knee)
			below, slopeBelow, _ := a.Continued(x-h, knee)
			above, slopeAbove, _ := a.Continued(x+h, knee)
			if !(math.Abs((above-below)/(2*h)-slope) < 1e-5 && math.Abs((slopeAbove-slopeBelow)/(2*h)-curvature) < 1e-5) {
				t.Errorf("shape %d at %g: slope %g, curvature %g", shape, x, slope, curvature)
			}
		}
	}
}

func TestASlopeThatCancelsTheCostLeavesZero(t *testing.T) {
	a := Arc{Capacity: 1, Cost: 1, Shape: Custom, Weight: 0.1}
	a.Eval = func(x float64) (value, slope, curvature float64) { return -10 * x, -10, 0 }
	if _, slope, _ := a.At(0); slope != 0 {
		t.Errorf("the slope is %g", slope)
	}
}

// twoWays has a cheap arc of capacity 6 and a dear one, for a demand of 10.
func twoWays() *Problem {
	return &Problem{
		Keys: []float64{0, 1}, Pairs: []Pair{{Origin: 0, Destination: 1, Demand: 10}},
		Arcs: []Arc{{Head: 1, Capacity: 6, Cost: 1}, {Head: 1, Capacity: math.Inf(1), Cost: 3}, {Head: 1}},
	}
}

func TestMeasures(t *testing.T) {
	for _, c := range []struct {
		cheap, price float64
		wardrop      bool
		want         Measures
	}{
		{6, 2, false, Measures{Objective: 18, Scale: 19}},
		{6, 1, false, Measures{Objective: 18, Surplus: 4, Gap: 4.0 / 19, Scale: 19}},
		{10, 2, false, Measures{Objective: 10, Mismatch: 8, Gap: 8.0 / 11, Scale: 11, Overflow: 0.25}},
		{5, 0, true, Measures{Objective: 20, Surplus: 10, Gap: 0.5, Scale: 20}},
	} {
		p, lengths := twoWays(), make([]float64, 3)
		p.Wardrop = c.wardrop
		flows, prices := []float64{c.cheap, 10 - c.cheap, 0}, []float64{c.price, 0, 0}
		p.Lengths(lengths, flows, prices)
		if got := p.Answer(Load{Flows: flows}, prices, lengths, []float64{slices.Min(lengths)}).Measures; got != c.want {
			t.Errorf("got %+v, want %+v", got, c.want)
		}
	}
}

func TestOverloadNeedsMoreThanRounding(t *testing.T) {
	for capacity, want := range map[float64]bool{3.9: true, 4: false, math.Nextafter(4, 0): false, math.Inf(1): false} {
		p := twoWays()
		p.Arcs[1].Capacity = capacity
		if proof, holds := p.Overload([]float64{0.1, 0.1, 0}, []float64{0.1}); holds != want || math.IsNaN(proof.Offered) {
			t.Errorf("capacity %v: %+v, %v", capacity, proof, holds)
		}
	}
}

func TestImbalance(t *testing.T) {
	p := &Problem{
		Keys: make([]float64, 4), Arcs: []Arc{{Tail: 0, Head: 1}, {Tail: 1, Head: 2}, {Tail: 0, Head: 2}},
		Pairs: []Pair{{Origin: 0, Destination: 1, Demand: 4}, {Origin: 1, Destination: 2, Demand: 4}},
	}
	for _, c := range []struct {
		flows        []float64
		floor, worst float64
		node         int
	}{
		{[]float64{4, 4, 0}, 0, 0, 0},
		{[]float64{4, 2, 0}, 0, 2.0 / 6, 2},
		{[]float64{4, 2, 0}, 1, 2.0 / 7, 2},
		{[]float64{0, 0, 4}, 0, 0.5, 1}, // every node balances, but nothing reaches or leaves node 1
	} {
		if worst, node := p.Imbalance(Load{Flows: c.flows}, c.floor); worst != c.worst || node != c.node {
			t.Errorf("%+v: got %g at %d", c, worst, node)
		}
	}
}
