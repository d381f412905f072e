package presolve

import "slices"

// Substituted implements [program.Presolve].
func (s *stack) Substituted() bool { return s.substituted }

// Removed implements [program.Presolve].
func (r *Reduction) Removed(j int) bool {
	_, kept := slices.BinarySearch(r.cols, int32(j))
	return !kept
}

// RestorePoint implements [program.Presolve].
func (r *Reduction) RestorePoint(x []float64) {
	for k, j := range r.cols {
		x[j] = min(max(x[j], r.Program.Lower[k]), r.Program.Upper[k])
	}
	r.restoreColumns(x, false)
	p := r.Mapping.Original
	for j, v := range x {
		x[j] = min(max(v, p.Lower[j]), p.Upper[j])
	}
}

// RestoreRay implements [program.Presolve].
func (s *stack) RestoreRay(d []float64) { s.restoreColumns(d, true) }

func (s *stack) restoreColumns(x []float64, ray bool) {
	for p, t := range s.backward {
		switch t.kind {
		case absorbedColumn:
			p.restoreAbsorbed(t, x, ray)
		case mergedColumn:
			p.splitMerged(t, x, ray)
		}
	}
}

// RestoreDuals implements [program.Presolve].
func (r *Reduction) RestoreDuals(y, z []float64) {
	r.reduceGradient(z)
	for k, i := range r.rows {
		if y[i] != 0 {
			cols, vals := r.Program.A.Row(k)
			for t, j := range cols {
				z[r.cols[j]] -= vals[t] * y[i]
			}
		}
	}
	r.restoreDuals(y, z)
}

// reduceGradient turns the original gradient into the reduced program's. A column that is removed keeps the entry
// that it had then.
func (s *stack) reduceGradient(g []float64) {
	for p, t := range s.forward {
		if t.kind == absorbedColumn {
			p.moveSlope(t, g)
		}
	}
}

// restoreDuals undoes the steps. After each, z = ∇f - Aᵀy in the priced columns of the program as it then was.
func (s *stack) restoreDuals(y, z []float64) {
	for p, t := range s.backward {
		switch t.kind {
		case fixedColumn:
			p.priceFixed(t, y, z)
		case forcingRow:
			p.priceForcing(t, y, z)
		case boundFromRow:
			p.returnBoundDual(t, y, z)
		case parallelRow:
			returnTwinDual(t, y)
		case rowOperation:
			p.undoRowOperation(t, y)
		case absorbedColumn:
			priceAbsorbed(t, y, z)
		case mergedColumn:
			priceMerged(t, z)
		}
	}
}

// ReducePoint implements [program.Presolve].
func (s *stack) ReducePoint(x []float64) {
	for _, t := range s.forward {
		if t.kind == mergedColumn {
			mergeValues(t, x)
		}
	}
}

// ReduceDuals implements [program.Presolve].
func (s *stack) ReduceDuals(y []float64) {
	for p, t := range s.forward {
		switch t.kind {
		case parallelRow:
			mergeTwinDual(t, y)
		case rowOperation:
			p.redoRowOperation(t, y)
		case absorbedColumn:
			p.shiftAbsorbedDual(t, y)
		}
	}
}
