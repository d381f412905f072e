package objective

import (
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

// assembly takes the user's sparse Hessian to the derived variables. The pattern is the union of all that Hess has given,
// so after the first call it is nearly always refilled in place.
type assembly struct {
	builder *sparse.Builder
	hessian *sparse.CSR
	// For each entry of hessian, mirror is the entry across the diagonal and slot that of the model's Coupling, or -1.
	mirror, slot []int32
	// fixed are the values that the quadratic term gives Coupling.
	fixed []float64
}

func (m *Model) assemble() error {
	f := m.f
	if m.hessian == nil {
		empty, err := m.builder.CSR()
		if err == nil {
			err = m.layOut(empty)
		}
		if err != nil {
			return err
		}
	}
	m.builder.Refill(m.hessian)
	f.functions.HessCalls++
	f.functions.Hess(m.builder, f.here.point)
	hessian, err := m.builder.CSR()
	if err == nil && hessian != m.hessian {
		err = m.layOut(hessian)
	}
	if err == nil {
		err = m.scatter()
	}
	if err != nil {
		return fmt.Errorf("the Hessian from Hess: %w", err)
	}
	return nil
}

// layOut finds Coupling's pattern, and where each entry of the Hessian goes.
func (m *Model) layOut(hessian *sparse.CSR) (err error) {
	p, place := m.f.program, m.f.mapping.Places()
	ptr, ind, _ := hessian.Raw()
	m.hessian, m.mirror, m.slot = hessian, vec.Resize(m.mirror, len(ind)), vec.Resize(m.slot, len(ind))
	each := func(visit func(k int32, row, i, j int)) {
		for row, i := range place {
			for k := ptr[row]; k < ptr[row+1]; k++ {
				visit(k, row, int(i), int(place[ind[k]]))
			}
		}
	}
	pattern := sparse.NewBuilder(p.Cols, p.Cols)
	each(func(k int32, row, i, j int) {
		if m.mirror[k] = entryOf(hessian, int(ind[k]), row); i >= 0 && j >= 0 && i != j && m.mirror[k] >= 0 {
			pattern.Add(i, j, 0)
		}
	})
	if p.Coupling != nil {
		p.Coupling.DoNonZero(pattern.Add)
	}
	coupling, err := pattern.CSR()
	if err != nil {
		return err
	}
	each(func(k int32, _, i, j int) {
		if m.slot[k] = -1; i >= 0 && j >= 0 && m.mirror[k] >= 0 {
			m.slot[k] = entryOf(coupling, i, j)
		}
	})
	_, _, fixed := coupling.Raw()
	if m.Coupling, m.fixed = coupling, slices.Clone(fixed); len(fixed) == 0 {
		m.Coupling = nil
	}
	return nil
}

// entryOf returns where a stores row i, column j, or -1.
func entryOf(a *sparse.CSR, i, j int) int32 {
	ptr, ind, _ := a.Raw()
	if k, found := slices.BinarySearch(ind[ptr[i]:ptr[i+1]], int32(j)); found {
		return ptr[i] + int32(k)
	}
	return -1
}

// scatter sets Diagonal and Coupling from the Hessian's values.
func (m *Model) scatter() error {
	ptr, ind, val := m.hessian.Raw()
	var derivedInd []int32
	var derived []float64
	if m.Coupling != nil {
		_, derivedInd, derived = m.Coupling.Raw()
		copy(derived, m.fixed)
	}
	for i := range m.f.mapping.Cols {
		row := m.f.mapping.Column(i)
		for k := ptr[row]; k < ptr[row+1]; k++ {
			var across float64
			if m.mirror[k] >= 0 {
				across = val[m.mirror[k]]
			}
			if err := checkMirror(m.hessian, row, int(ind[k]), val[k], across); err != nil {
				return err
			}
			if slot := m.slot[k]; slot >= 0 {
				derived[slot] += m.secondOrder(i, int(derivedInd[slot])) * (val[k] + across) / 2
			} else if int(ind[k]) == row {
				m.Diagonal[i] = m.secondOrder(i, i) * val[k]
			}
		}
	}
	return nil
}
