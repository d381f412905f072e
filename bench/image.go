package bench

import (
	"math"
	"math/rand/v2"
)

const (
	// A pixel's mean brightness is meanBrightness, and its least is 1.
	meanBrightness = 400
	// contrast scales the logarithm of the brightness.
	contrast = 0.5
	// roughness is the strength of the detail at one scale, beside that of detail twice as large.
	roughness = 0.75
)

// imageLattice moves one image onto another between neighbouring pixels, at a cost of 1 a step and with no capacities.
// Nearly every node has a supply, flows travel far, and very many routes tie.
func imageLattice(rng *rand.Rand, arcs int) *draft {
	side := int(math.Round(math.Sqrt(float64(arcs) / 4)))
	d := newDraft(rng, side*side, 4*side*side)
	first, second := picture(rng, side), picture(rng, side)
	for pixel := range d.supply {
		d.supply[pixel] = first[pixel] - second[pixel]
		d.heaviest += max(d.supply[pixel], 0)
		for _, stride := range [...]int{side, 1} {
			if pixel/stride%side < side-1 {
				d.connectPixels(pixel, pixel+stride, 1)
				d.connectPixels(pixel+stride, pixel, 1)
			}
		}
	}
	return d
}

// imageDense moves one image onto another from any pixel to any other, at the squared distance.
func imageDense(rng *rand.Rand, arcs int) *draft {
	side := int(math.Round(math.Sqrt(math.Sqrt(float64(arcs)))))
	pixels := side * side
	d := newDraft(rng, 2*pixels, pixels*pixels)
	first, second := picture(rng, side), picture(rng, side)
	for from := range pixels {
		d.supply[from], d.supply[pixels+from] = first[from], -second[from]
		d.heaviest = max(d.heaviest, first[from])
		for to := range pixels {
			down, across := from/side-to/side, from%side-to%side
			d.connectPixels(from, pixels+to, down*down+across*across)
		}
	}
	return d
}

func (d *draft) connectPixels(from, to, cost int) {
	d.arcs = append(d.arcs, arc{from: int32(from), to: int32(to), cost: int32(cost), steepness: 1})
}

// picture returns a square image that has detail at every scale, like a photograph. All of one size have one total.
func picture(rng *rand.Rand, side int) []int64 {
	shade := make([]float64, side*side)
	for cells, strength := 2, contrast; cells < 2*side; cells, strength = 2*cells, roughness*strength {
		addDetail(rng, shade, side, cells, strength)
	}
	total := 0.0
	for pixel, s := range shade {
		total += math.Exp(s)
		shade[pixel] = total
	}
	// Rounding the running sum keeps the total exact.
	brightness, mass, given := make([]int64, len(shade)), float64((meanBrightness-1)*len(shade)), int64(0)
	for pixel, sum := range shade {
		due := int64(math.Round(sum / total * mass))
		brightness[pixel], given = 1+due-given, due
	}
	return brightness
}

// addDetail adds noise that is random at the corners of cells by cells squares, and bilinear within them.
func addDetail(rng *rand.Rand, shade []float64, side, cells int, strength float64) {
	corners := make([]float64, (cells+1)*(cells+1))
	for k := range corners {
		corners[k] = strength * (2*rng.Float64() - 1)
	}
	scale := float64(cells) / float64(side)
	for pixel := range shade {
		row, down := math.Modf(float64(pixel/side) * scale)
		column, across := math.Modf(float64(pixel%side) * scale)
		above := corners[int(row)*(cells+1)+int(column):]
		below := above[cells+1:]
		shade[pixel] += (1-down)*((1-across)*above[0]+across*above[1]) + down*((1-across)*below[0]+across*below[1])
	}
}
