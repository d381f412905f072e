package flow

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/number"
)

// decimalSlack is the relative error that reading a decimal, and some sums of such, may leave in it.
const decimalSlack = 1e-14

// Whole is a network in integers that stands for one with decimal data, such as prices in cents.
type Whole struct {
	*Network
	// PerFlow and PerCost are the factors by which flows and costs were multiplied.
	PerFlow, PerCost float64
	// Exact is false if the costs were not decimal, and were rounded as finely as integers allow.
	Exact bool
}

// AsWhole returns n in units that make it Integral, or nil if its flows have none.
func (n *Network) AsWhole() *Whole {
	if n.Integral() {
		return &Whole{n, 1, 1, true}
	}
	perFlow := n.FlowDenominator()
	if perFlow == 0 {
		return nil
	}
	perCost, finest := denominator(false, n.Cost), math.Exp2(math.Floor(math.Log2(maxPathCost/n.pathCost()))-1)
	exact := perCost != 0 && (perCost <= finest || perCost == 1 && n.pathCost() < maxPathCost)
	if !exact {
		perCost = finest
	}
	scaled := n.InUnitsOf(perFlow)
	if scaled.Cost = rounded(n.Cost, perCost); !scaled.Integral() {
		return nil
	}
	return &Whole{scaled, perFlow, perCost, exact}
}

// FlowDenominator returns the least power of ten that makes the supplies and bounds whole, but for rounding, or zero if
// there is none. Beside ordinary numbers, tiny ones count as zero.
func (n *Network) FlowDenominator() float64 {
	lists := [][]float64{n.Supply, n.Lower, n.Upper}
	ordinary := slices.ContainsFunc(lists, func(list []float64) bool { return slices.ContainsFunc(list, number.IsOrdinary) })
	return denominator(ordinary, lists...)
}

// InUnitsOf returns n with its supplies and bounds multiplied by perFlow, and rounded.
func (n *Network) InUnitsOf(perFlow float64) *Network {
	return &Network{
		Tail: n.Tail, Head: n.Head, Cost: n.Cost,
		Supply: rounded(n.Supply, perFlow), Lower: rounded(n.Lower, perFlow), Upper: rounded(n.Upper, perFlow),
	}
}

func denominator(skipTiny bool, lists ...[]float64) float64 {
	power := 1.0
	for _, list := range lists {
		var last float64
		for _, v := range list {
			if v == last { // bounds are mostly the same
				continue
			}
			last = v
			for hasFraction(float64(v*power)) && !(skipTiny && number.IsTiny(v)) {
				power *= 10
				if power > number.MaxDenominator {
					return 0
				}
			}
		}
	}
	return power
}

func hasFraction(v float64) bool { return math.Abs(v-math.RoundToEven(v)) > decimalSlack*math.Abs(v) }

func rounded(values []float64, factor float64) []float64 {
	whole := make([]float64, len(values))
	for k, v := range values {
		whole[k] = math.Round(v * factor)
	}
	return whole
}

// Denominator returns the least power of ten that makes all the numbers whole, but for rounding, or zero if there is none.
func Denominator(lists ...[]float64) float64 { return denominator(false, lists...) }
