package dense

// solveBlock is how many rows of a triangle the solves take at once.
const solveBlock = 4

// SubtractProduct sets x[rows[i]] -= Σⱼ L[i,j] v[j], where L has len(v) columns. Each sum is rounded before it is
// subtracted, even if it has one term.
func SubtractProduct(x []float64, rows []int32, l, v []float64) {
	l = l[:len(rows)*len(v)]
	if len(v) != 2 {
		best.scatterDots(x, rows, l, len(v), v)
		return
	}
	v0, v1 := v[0], v[1]
	for i, r := range rows {
		x[r] -= l[2*i]*v0 + l[2*i+1]*v1
	}
}

// SubtractTransposed sets v[j] -= Σᵢ L[i,j] x[rows[i]], where L has len(v) columns.
func SubtractTransposed(v, l []float64, rows []int32, x []float64) {
	l = l[:len(rows)*len(v)]
	if len(v) != 2 {
		best.gatherRows(v, l, len(v), rows, x)
		return
	}
	v0, v1 := v[0], v[1]
	for i := len(rows) - 1; i >= 0; i-- {
		v0 -= l[2*i] * x[rows[i]]
		v1 -= l[2*i+1] * x[rows[i]]
	}
	v[0], v[1] = v0, v1
}

// SolveLower sets v = L⁻¹ v, for the unit lower triangle of the square block l.
func SolveLower(v, l []float64) {
	n := len(v)
	rows := [solveBlock]int32{0, 1, 2, 3}
	for lo := 0; lo < n; lo += solveBlock {
		hi := min(lo+solveBlock, n)
		if lo > 0 {
			best.scatterDots(v[lo:], rows[:hi-lo], l[lo*n:hi*n], n, v[:lo])
		}
		for i := lo + 1; i < hi; i++ {
			sum := v[i]
			for j := lo; j < i; j++ {
				sum -= l[i*n+j] * v[j]
			}
			v[i] = sum
		}
	}
}

// SolveUpper sets v = L⁻ᵀ v, for the unit lower triangle of the square block l.
func SolveUpper(v, l []float64) {
	n := len(v)
	rows := [solveBlock]int32{0, 1, 2, 3}
	for lo := (n - 1) &^ (solveBlock - 1); lo >= 0; lo -= solveBlock {
		hi := min(lo+solveBlock, n)
		for i := hi - 1; i > lo; i-- {
			vi := v[i]
			for j := lo; j < i; j++ {
				v[j] -= l[i*n+j] * vi
			}
		}
		if lo > 0 {
			best.gatherRows(v[:lo], l[lo*n:hi*n], n, rows[:hi-lo], v[lo:])
		}
	}
}
