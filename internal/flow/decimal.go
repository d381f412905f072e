package flow

import "math"

const (
	// maxDenominator allows six decimal places.
	maxDenominator = 1e6
	// decimalSlack is the relative error that reading a decimal, and some sums of such, may leave in it.
	decimalSlack = 1e-14
)

// Whole is an [Network.Integral] network that stands for one with decimal data, such as prices in cents.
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
	perFlow, perCost := denominator(n.Supply, n.Lower, n.Upper), denominator(n.Cost)
	if perFlow > maxDenominator {
		return nil
	}
	finest := math.Exp2(math.Floor(math.Log2(maxPathCost/n.pathCost())) - 1)
	exact := perCost <= maxDenominator && (perCost <= finest || perCost == 1)
	if !exact {
		perCost = finest
	}
	scaled := &Network{
		Tail: n.Tail, Head: n.Head, Cost: rounded(n.Cost, perCost),
		Supply: rounded(n.Supply, perFlow), Lower: rounded(n.Lower, perFlow), Upper: rounded(n.Upper, perFlow),
	}
	if !scaled.Integral() {
		return nil
	}
	return &Whole{scaled, perFlow, perCost, exact}
}

// denominator returns the least power of ten that makes all values whole, or one above maxDenominator.
func denominator(lists ...[]float64) float64 {
	power := 1.0
	for _, list := range lists {
		for _, v := range list {
			for math.Abs(v*power-math.Round(v*power)) > decimalSlack*math.Abs(v*power) {
				power *= 10
				if power > maxDenominator {
					return power
				}
			}
		}
	}
	return power
}

func rounded(values []float64, factor float64) []float64 {
	whole := make([]float64, len(values))
	for k, v := range values {
		whole[k] = math.Round(v * factor)
	}
	return whole
}
