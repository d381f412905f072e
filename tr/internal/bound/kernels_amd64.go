//go:build !purego

package bound

//go:noescape
func addQuotientFast(dst, z, s []float64)

//go:noescape
func aimFast(dz, s, d []float64, mu, weight, most float64)

//go:noescape
func completeFast(r *Reach, dz, s, z, d []float64, sign float64)

//go:noescape
func recentreFast(c *Corrector, pull, s, z, d, dz []float64, sign float64)

//go:noescape
func pinFast(x, s, bound, d []float64, sign, alpha, near float64)

//go:noescape
func advanceFast(x, s, bound, d []float64, sign, alpha, near float64)

//go:noescape
func complementarityFast(s, z []float64) float64

//go:noescape
func dualResidualFast(below, above, reduced, gradient []float64, share, one float64) float64

//go:noescape
func regularizeFast(dst, x []float64, a, b, one, huge float64)
