package objective

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

// A Hessian that is known only by its products is probed for what would spare CG its work: that it is diagonal, or that
// it has so few columns that they cost no more than CG's steps do.

const (
	// Two probes agree if they differ by this share.
	probeAgreement = 0.02
	// maxFormed bounds the columns of a Hessian that is formed, which may be dense.
	maxFormed = 1000
	// It is formed once that takes at most this many times the products of the last iteration.
	formingCost = 3
)

// probe sets Diagonal, and where it can the whole model, which is then no longer Implicit.
func (m *Model) probe() error {
	n := m.f.mapping.Cols
	m.vector, m.response = vec.Resize(m.vector, len(m.x)), vec.Resize(m.response, len(m.x))
	if m.formed == nil && n <= min(formingCost*max(m.products, 2), maxFormed) && m.source != Custom {
		m.formed = make([]float64, n*n)
	}
	m.products = 0
	if m.formed != nil {
		m.Implicit = false
		return m.form()
	}
	if m.source == Given && m.f.functions.HessDiag != nil {
		m.askDiagonal()
		return nil
	}
	m.Implicit = !m.estimateDiagonal() || m.source == Custom
	return nil
}

// reach returns how far a difference may move variable j, up to a common factor.
func (m *Model) reach(j int) float64 { return min(1+math.Abs(m.x[j]), roomShare/m.step*m.room[j]) }

// estimateDiagonal takes (Mv)ⱼ/vⱼ for two random vectors v. If they agree, M is diagonal and it reports so. Otherwise it
// leaves the mean of their sizes.
func (m *Model) estimateDiagonal() (isDiagonal bool) {
	m.first = vec.Resize(m.first, len(m.x))
	for _, ratios := range [2][]float64{m.first, m.Diagonal} {
		for j := range m.x {
			noise := m.random.Next()
			m.vector[j], m.response[j] = m.reach(j)*(math.Copysign(0.75, noise)+noise/4), 0
		}
		m.product(m.response, m.vector)
		for j, response := range m.response {
			if ratios[j] = response / m.vector[j]; !(math.Abs(ratios[j]) <= hugeCurvature) {
				ratios[j] = 0
			}
		}
	}
	isDiagonal = true
	for j := 0; j < m.f.mapping.Cols && isDiagonal; j++ {
		slack := probeAgreement * math.Abs(m.first[j])
		if m.source == Differences {
			slack += leastNoise * math.Abs(m.f.here.gradient[j]) / (m.step * m.reach(j))
		}
		isDiagonal = math.Abs(m.first[j]-m.Diagonal[j]) <= slack
	}
	for j, v := range m.Diagonal {
		if m.Diagonal[j] = (v + m.first[j]) / 2; !isDiagonal {
			m.Diagonal[j] = (math.Abs(v) + math.Abs(m.first[j])) / 2
		}
	}
	return isDiagonal
}

// form builds the Hessian from its products with the unit vectors.
func (m *Model) form() (err error) {
	n, p := m.f.mapping.Cols, m.f.program
	clear(m.vector)
	for j := range n {
		clear(m.response)
		m.vector[j] = 1
		m.product(m.response, m.vector)
		m.vector[j] = 0
		copy(m.formed[j*n:], m.response[:n])
	}
	if m.builder == nil {
		m.builder = sparse.NewBuilder(p.Cols, p.Cols)
	} else if m.Coupling != nil {
		m.builder.Refill(m.Coupling)
	}
	for i := range n {
		for j := range i + 1 {
			// The longer of the two differences has the less rounding error.
			a, b := m.reach(i), m.reach(j)
			v := (a*m.formed[i*n+j] + b*m.formed[j*n+i]) / (a + b)
			switch {
			case v == 0 || !(math.Abs(v) <= hugeCurvature):
			case i == j:
				m.Diagonal[i] = v
			default:
				m.builder.Add(i, j, v)
				m.builder.Add(j, i, v)
			}
		}
	}
	if p.Coupling != nil {
		p.Coupling.DoNonZero(m.builder.Add)
	}
	if m.Coupling, err = m.builder.CSR(); err == nil && m.Coupling.NNZ() == 0 {
		m.Coupling = nil
	}
	return err
}
