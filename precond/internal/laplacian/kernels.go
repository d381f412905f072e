package laplacian

// The inner loops of PCG on a Laplacian, in plain Go.

// multiplyPlain sets dst to some rows of L x. own and excess have those rows' entries, and ptr their slices.
// Differences keep the product exact for a constant x, however heavy the edges.
func multiplyPlain(dst, own, excess []float64, ptr, neighbor []int32, weight, x []float64) {
	for i, xi := range own {
		sum := excess[i] * xi
		for slot := ptr[i/sliceRows] + int32(i%sliceRows); slot < ptr[i/sliceRows+1]; slot += sliceRows {
			sum += weight[slot] * (xi - x[neighbor[slot]])
		}
		dst[i] = sum
	}
}

// forwardPlain is the forward substitution.
func forwardPlain(values []float64, transfers []transfer) {
	for _, t := range transfers {
		load := values[t.from]
		values[t.to[0]] += float64(t.share[0]) * load
		values[t.to[1]] += float64(t.share[1]) * load
	}
}

// backwardPlain is the backward substitution.
func backwardPlain(values []float64, transfers []transfer) {
	for k := len(transfers) - 1; k >= 0; k-- {
		t := &transfers[k]
		values[t.from] += float64(t.share[0])*values[t.to[0]] + float64(t.share[1])*values[t.to[1]]
	}
}
