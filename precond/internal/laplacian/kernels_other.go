//go:build !amd64 || purego

package laplacian

func multiplyFast(dst, own, excess []float64, ptr, neighbor []int32, weight, x []float64) {
	multiplyPlain(dst, own, excess, ptr, neighbor, weight, x)
}

func forwardFast(values []float64, transfers []transfer)  { forwardPlain(values, transfers) }
func backwardFast(values []float64, transfers []transfer) { backwardPlain(values, transfers) }
