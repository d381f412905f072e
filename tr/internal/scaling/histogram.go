package scaling

import (
	"math"
	"slices"
)

const (
	exponentBias, specialExponent = 1023, 0x7ff
	// maxExponent keeps a product of several scales far from overflow.
	maxExponent = 100
	// Numbers this many binary digits below the upper decile are taken for the remains of rounding.
	negligibleDigits = 17
	// Costs may spread further, since penalties such as 1e9 are often more than a tenth of them.
	negligibleCostDigits = 44
)

// exponentOf returns v's biased exponent, and whether v is a finite number other than zero.
func exponentOf(v float64) (int, bool) {
	exponent := int(math.Float64bits(v) >> 52 & specialExponent)
	return exponent, exponent != 0 && exponent != specialExponent
}

func powerOfTwo(exponent float64) float64 {
	return math.Float64frombits(uint64(int(math.Round(min(max(exponent, -maxExponent), maxExponent)))+exponentBias) << 52)
}

func powersOfTwo(exponents []float64) []float64 {
	powers := make([]float64, len(exponents))
	for k, exponent := range exponents {
		powers[k] = powerOfTwo(exponent)
	}
	return powers
}

// logMean is the geometric mean of the finite numbers other than zero, to within a factor of two.
type logMean struct{ exponents, count int64 }

func (g *logMean) add(v float64) {
	if exponent, ok := exponentOf(v); ok {
		g.exponents, g.count = g.exponents+int64(exponent-exponentBias), g.count+1
	}
}

func (g *logMean) power() float64 {
	return powerOfTwo(float64(g.exponents) / float64(max(g.count, 1)))
}

// histogramSpan is the largest exponent, either way, that a histogram tells apart.
const histogramSpan = 127

// histogram counts numbers by their exponents.
type histogram struct {
	counts [2*histogramSpan + 1]int32
	count  int64
}

func (c *histogram) add(v float64) {
	if exponent, ok := exponentOf(v); ok {
		c.counts[min(max(exponent-exponentBias, -histogramSpan), histogramSpan)+histogramSpan]++
		c.count++
	}
}

// least returns the smallest number, to within a factor of two.
func (c *histogram) least() float64 {
	return powerOfTwo(float64(slices.IndexFunc(c.counts[:], func(n int32) bool { return n > 0 }) - histogramSpan))
}

// typical returns the geometric mean of the numbers that are not negligible.
func (c *histogram) typical(negligible int) float64 {
	var mean logMean
	for exponent, least := len(c.counts)-1, -1; exponent >= max(least, 0); exponent-- {
		n := int64(c.counts[exponent])
		mean.exponents, mean.count = mean.exponents+n*int64(exponent-histogramSpan), mean.count+n
		if least < 0 && 10*mean.count > c.count {
			least = max(0, exponent-negligible)
		}
	}
	return mean.power()
}
