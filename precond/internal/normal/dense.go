package normal

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

// A pivot is at least this share of its diagonal entry, and large enough to divide by.
const leastPivotShare, leastPivot = 1e-13, 1e-290

// denseFactor is the Cholesky factor of a small matrix, by rows.
type denseFactor struct {
	n int
	l []float64
}

func newDenseFactor(n int) denseFactor { return denseFactor{n, make([]float64, n*n)} }

// factorize works in place on the lower triangle. A row that depends on earlier ones keeps a pivot that is small beside
// the diagonal of the given matrix.
func (f denseFactor) factorize(beside []float64) {
	n, l := f.n, f.l
	for i := range n {
		for j := range i {
			l[i*n+j] = (l[i*n+j] - vec.Dot(nil, l[i*n:][:j], l[j*n:][:j])) / l[j*n+j]
		}
		pivot := l[i*n+i] - vec.Dot(nil, l[i*n:][:i], l[i*n:][:i])
		l[i*n+i] = math.Sqrt(max(pivot, leastPivotShare*beside[i*n+i], leastPivot))
	}
}

func (f denseFactor) solve(v []float64) {
	n, l := f.n, f.l
	for i := range n {
		v[i] = (v[i] - vec.Dot(nil, l[i*n:][:i], v[:i])) / l[i*n+i]
	}
	for i := n - 1; i >= 0; i-- {
		v[i] /= l[i*n+i]
		vec.AddScaled(nil, v[:i], v[:i], -v[i], l[i*n:][:i])
	}
}
