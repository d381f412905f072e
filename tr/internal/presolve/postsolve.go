package presolve

import (
	"slices"

	"github.com/dikin-go/dikin/sparse"
)

// step is a reduction that moved a row's multiplier elsewhere.
type step interface{ undo(d duals) }

// duals keeps z = ∇f - Aᵀy true while y changes.
type duals struct {
	a    *sparse.CSR
	y, z []float64
}

func (d duals) add(i int, change float64) {
	d.y[i] += change
	cols, vals := d.a.Row(i)
	for k, j := range cols {
		d.z[j] -= vals[k] * change
	}
}

// Removed implements [program.Presolve].
func (r *Reduction) Removed(j int) bool {
	_, kept := slices.BinarySearch(r.Mapping.ColumnOf, int32(j))
	return !kept
}

// RestoreDuals implements [program.Presolve].
func (r *Reduction) RestoreDuals(y, z []float64) {
	for j := range z {
		price, _ := r.original.Price(j, y)
		z[j] -= price
	}
	d := duals{r.original.A, y, z}
	for _, s := range slices.Backward(r.steps) {
		s.undo(d)
	}
}

// singletonRow became bounds on a column. It takes back the multiplier of a bound that it gave.
type singletonRow struct {
	row, column          int
	entry                float64
	gaveLower, gaveUpper bool
}

func (s singletonRow) undo(d duals) {
	if z := d.z[s.column]; z > 0 && s.gaveLower || z < 0 && s.gaveUpper {
		d.add(s.row, z/s.entry)
		d.z[s.column] = 0
	}
}

// forcingRow fixed its columns. It takes the least multiplier that gives all their reduced costs the right sign.
type forcingRow struct {
	row     int
	sign    float64
	entries []int
}

func (s forcingRow) undo(d duals) {
	var size float64
	cols, vals := d.a.Row(s.row)
	for _, k := range s.entries {
		size = max(size, s.sign*d.z[cols[k]]/vals[k])
	}
	d.add(s.row, s.sign*size)
}

// duplicateRow was ratio times its twin. It takes back the multiplier of a bound that it gave.
type duplicateRow struct {
	row, twin            int
	ratio                float64
	gaveLower, gaveUpper bool
}

func (s duplicateRow) undo(d duals) {
	if y := d.y[s.twin]; y > 0 && s.gaveLower || y < 0 && s.gaveUpper {
		d.add(s.twin, -y)
		d.add(s.row, y/s.ratio)
	}
}
