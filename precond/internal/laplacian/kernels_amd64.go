//go:build !purego

package laplacian

// The assembly kernels trust their indices, which this package alone computes.

//go:noescape
func multiplyFast(dst, own, excess []float64, ptr, neighbor []int32, weight, x []float64)

//go:noescape
func forwardFast(values []float64, transfers []transfer)

//go:noescape
func backwardFast(values []float64, transfers []transfer)
