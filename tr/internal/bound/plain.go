package bound

import "math"

// The kernels in plain Go. Constants come as arguments, which is how the assembly twins get them.

func addQuotientPlain(dst, z, s []float64) {
	for j := range dst {
		dst[j] += z[j] / s[j]
	}
}

func aimPlain(dz, s, d []float64, mu, weight, most float64) {
	for j := range dz {
		dz[j] = min(mu-weight*d[j]*dz[j], most) / s[j]
	}
}

func completePlain(dz, s, z, d []float64, sign float64) (r Reach) {
	for j := range dz {
		if z[j] == 0 {
			dz[j] = 0
			continue
		}
		ds := sign * d[j]
		relative := ds / s[j]
		dz[j] -= z[j] + z[j]*relative
		r.Primal, r.Dual = max(r.Primal, -relative), max(r.Dual, -dz[j]/z[j])
		r.ZDs, r.SDz, r.DsDz = r.ZDs+z[j]*ds, r.SDz+s[j]*dz[j], r.DsDz+ds*dz[j]
	}
	return r
}

func recentrePlain(c *Corrector, pull, s, z, d, dz []float64, sign float64) {
	for j := range pull {
		pull[j] = 0
		if z[j] != 0 {
			ds := sign * d[j]
			product := (s[j] + c.Primal*ds) * (z[j] + c.Dual*dz[j])
			change := max(min(max(product, c.Low), c.High)-product, -c.High)
			pull[j] = dz[j] + z[j] + (z[j]*ds+change)/s[j]
		}
	}
}

func pinPlain(x, s, bound, d []float64, sign, alpha, near float64) {
	for j := range x {
		if next := s[j] + alpha*sign*d[j]; next < near*math.Abs(bound[j]) {
			x[j] = bound[j] + sign*next
		}
	}
}

func advancePlain(x, s, bound, d []float64, sign, alpha, near float64) {
	for j := range x {
		s[j] += alpha * sign * d[j]
		if direct := sign * (x[j] - bound[j]); direct > 0 && !(s[j] < near*math.Abs(bound[j])) {
			s[j] = direct
		}
	}
}

func complementarityPlain(s, z []float64) (sum float64) {
	for j := range s {
		if z[j] != 0 {
			sum += s[j] * z[j]
		}
	}
	return sum
}

func dualResidualPlain(below, above, reduced, gradient []float64, share, one float64) (most float64) {
	for j, r := range reduced {
		switch residual := r - below[j] + above[j]; {
		case !(math.Abs(residual) < share*max(below[j], above[j])):
			most = max(most, math.Abs(residual)/(one+math.Abs(gradient[j])+math.Abs(r)))
		case below[j] < above[j]:
			above[j] -= residual
		default:
			below[j] += residual
		}
	}
	return most
}

func regularizePlain(dst, x []float64, a, b, one, huge float64) {
	for j := range dst {
		inverse := one / (one + min(math.Abs(x[j]), huge))
		dst[j] = (a + b*inverse) * inverse
	}
}
