//go:build !amd64 || purego

package bound

func addQuotientFast(dst, z, s []float64) {
	addQuotientPlain(dst, z, s)
}

func aimFast(dz, s, d []float64, mu, weight, most float64) {
	aimPlain(dz, s, d, mu, weight, most)
}

func completeFast(r *Reach, dz, s, z, d []float64, sign float64) {
	*r = completePlain(dz, s, z, d, sign)
}

func recentreFast(c *Corrector, pull, s, z, d, dz []float64, sign float64) {
	recentrePlain(c, pull, s, z, d, dz, sign)
}

func pinFast(x, s, bound, d []float64, sign, alpha, near float64) {
	pinPlain(x, s, bound, d, sign, alpha, near)
}

func advanceFast(x, s, bound, d []float64, sign, alpha, near float64) {
	advancePlain(x, s, bound, d, sign, alpha, near)
}

func complementarityFast(s, z []float64) float64 {
	return complementarityPlain(s, z)
}

func dualResidualFast(below, above, reduced, gradient []float64, share, one float64) float64 {
	return dualResidualPlain(below, above, reduced, gradient, share, one)
}

func regularizeFast(dst, x []float64, a, b, one, huge float64) {
	regularizePlain(dst, x, a, b, one, huge)
}
