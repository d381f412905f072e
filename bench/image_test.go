package bench

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestImageGenerators(t *testing.T) {
	checkGenerator(t, imageLattice)
	checkGenerator(t, imageDense)
}

func TestPictureIsSmoothAndPositive(t *testing.T) {
	const side = 64
	pixels := picture(rand.New(rand.NewPCG(1, 0)), side)
	var near, far float64
	for k, brightness := range pixels {
		near += math.Abs(float64(brightness - pixels[(k+1)%len(pixels)]))
		far += math.Abs(float64(brightness - pixels[(k+len(pixels)/2)%len(pixels)]))
	}
	if slices.Min(pixels) < 1 || near > far/2 {
		t.Errorf("the darkest pixel is %d; neighbours differ by %v, and distant pixels by %v", slices.Min(pixels), near, far)
	}
}
