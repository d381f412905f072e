package objective

import "math"

const (
	// A value is at best this close, relative to itself.
	leastNoise = 0x1p-50
	// An error above this share of f, or of one in either unit, is not put down to rounding.
	mostNoise = 1e-7
	// The noise is sampled over this relative distance, where f itself is a polynomial of low degree.
	noiseSpan = 1e-6
	// A few samples seldom show the worst of it.
	noiseMargin = 4
)

// isNoise reports whether rounding in the user's function can explain an error of the given size in a difference of its
// values. Where its terms cancel, that has nothing to do with the size of f.
func (f *Objective) isNoise(size float64) bool {
	if size <= max(f.noise, leastNoise*math.Abs(f.here.value)) || f.trial.value == f.here.value {
		return size <= f.plausibleNoise()
	}
	if !f.noiseMeasured && size <= f.plausibleNoise() {
		f.noise, f.noiseMeasured = noiseMargin*f.measureNoise(), true
	}
	return size <= f.noise
}

func (f *Objective) plausibleNoise() float64 {
	return mostNoise * max(math.Abs(f.here.value), 1, 1/(f.mapping.Unit*f.mapping.Cost))
}

// measureNoise returns the largest third difference of f over a short part of the way to the trial point (Moré and Wild 2011).
func (f *Objective) measureNoise() float64 {
	from, to, length := f.here.point, f.trial.point, noiseSpan
	for j := range f.mapping.Cols {
		k := f.mapping.Column(j)
		length = max(length, math.Abs(to[k]-from[k])/(math.Abs(from[k])+f.mapping.Factor(j)))
	}
	var values [6]float64
	for k := range values {
		share := noiseSpan / length * float64(k) / float64(len(values))
		for j, x := range from {
			f.scratch[j] = x + share*(to[j]-x)
		}
		values[k] = f.functions.Value(f.scratch) / (f.mapping.Unit * f.mapping.Cost)
	}
	var most float64
	for k := range len(values) - 3 {
		if third := math.Abs(values[k+3] - values[k] - 3*(values[k+2]-values[k+1])); third > most {
			most = third
		}
	}
	return min(most, f.plausibleNoise())
}
