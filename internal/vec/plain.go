package vec

import "math"

// The kernels in plain Go. Each assembly kernel does whole blocks of eight entries, and leaves the rest to these.

func dotPlain(x, y []float64) float64 {
	var s0, s1, s2, s3 float64
	for len(x) >= 4 && len(y) >= 4 {
		s0, s1, s2, s3 = s0+x[0]*y[0], s1+x[1]*y[1], s2+x[2]*y[2], s3+x[3]*y[3]
		x, y = x[4:], y[4:]
	}
	for i, v := range x {
		s0 += v * y[i]
	}
	return s0 + s1 + (s2 + s3)
}

// maxAbsPlain compares bit patterns, which order as the magnitudes do and put NaN above all.
func maxAbsPlain(x []float64) float64 {
	var most uint64
	for _, v := range x {
		most = max(most, math.Float64bits(v)<<1)
	}
	return math.Float64frombits(most >> 1)
}

func addScaledPlain(dst, x, y []float64, alpha float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = x[i] + alpha*y[i]
	}
}

func mulPlain(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = x[i] * y[i]
	}
}

func addMulPlain(dst, z, x, y []float64) {
	z, x, y = z[:len(dst)], x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = z[i] + x[i]*y[i]
	}
}

func scalePlain(dst, x []float64, alpha float64) {
	for i, v := range x[:len(dst)] {
		dst[i] = alpha * v
	}
}

func invertPlain(dst, x []float64) (least float64) {
	least = math.Inf(1)
	for i, v := range x[:len(dst)] {
		dst[i], least = 1/v, min(least, v)
	}
	return least
}
