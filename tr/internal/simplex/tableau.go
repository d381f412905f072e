package simplex

import (
	"context"
	"errors"
	"math"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/sparse/lu"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// The positions, and one that only crossover has: not basic, and on no bound.
const (
	basic, atLower, atUpper, atZero = program.Basic, program.AtLower, program.AtUpper, program.AtZero
	between                         = atZero + 1
)

// tableau is a basis of A x + s = 0, with the values and reduced costs that it gives. The variables are the columns x
// and then the logicals s, whose bounds are the rows', negated. The reduced costs are z = c - [A I]ᵀy.
type tableau struct {
	rows, cols      int
	byRow, byColumn *sparse.CSR
	// unit is what 1 stands for in each column and then, negated, in each row's value.
	unit   []float64
	factor *lu.Factor

	// The bounds and costs may have been shifted, to get a start or to break a tie.
	lower, upper, cost []float64
	x, z               []float64
	y                  []float64 // as of the last correction
	position           program.Basis
	// column is B⁻¹ times the entering column, by slot. inverse is the leaving slot's row of B⁻¹, and row is its product
	// with the variables that can enter.
	column, inverse, row lu.Vector

	// leastPivot is the size below which an entry blocks no step.
	leastPivot float64
	pivots     int
	// work counts the entries read. With the factor's own count it may not pass the limit.
	work, limit int64

	sums       []float64 // zero between uses
	residuals  []number.Sum
	dense      []float64
	candidates []int32
	blocking   []blocker
}

func (t *tableau) init(p *program.Program) error {
	a, err := p.Balance()
	if err != nil {
		return err
	}
	t.limit = math.MaxInt64
	t.rows, t.cols, t.byRow, t.byColumn, t.unit = p.Rows, p.Cols, a.ByRow, a.ByColumn, a.Unit
	vec.Scale(nil, t.unit[t.cols:], -1, t.unit[t.cols:])
	n := t.cols + t.rows
	for _, v := range [...]*[]float64{&t.lower, &t.upper, &t.cost, &t.x, &t.z} {
		*v = make([]float64, n)
	}
	t.position, t.sums, t.dense = make(program.Basis, n), make([]float64, t.cols), make([]float64, t.rows)
	t.y, t.residuals, t.factor = make([]float64, t.rows), make([]number.Sum, t.rows), lu.New(t.byColumn)
	return nil
}

func (t *tableau) isFixed(j int32) bool { return t.lower[j] == t.upper[j] }

// rest puts a variable at the bound that is nearest to the wanted position.
func (t *tableau) rest(j int32, wanted program.Position) {
	t.position[j], t.x[j] = program.Rest(wanted, t.lower[j], t.upper[j])
}

func (t *tableau) nearestBound(j int32) program.Position {
	if t.upper[j]-t.x[j] < t.x[j]-t.lower[j] {
		return atUpper
	}
	return atLower
}

// factorize factors the basic variables. Those that are dependent are left between their bounds, and logicals fill in.
func (t *tableau) factorize(ctx context.Context, tolerance float64) (dropped int, err error) {
	t.candidates = t.candidates[:0]
	for j, position := range t.position {
		if position == basic {
			t.candidates, t.position[j] = append(t.candidates, int32(j)), between
		}
	}
	if t.factor.WorkLimit = 0; t.limit < math.MaxInt64 {
		t.factor.WorkLimit = max(t.limit-t.work, 1)
	}
	if err := t.factor.Factorize(ctx, t.candidates, tolerance); errors.Is(err, lu.ErrWork) {
		return 0, ErrEffort
	} else if err != nil {
		return 0, err
	}
	for _, j := range t.factor.Basis() {
		t.position[j] = basic
	}
	for _, j := range t.candidates {
		if t.position[j] != basic {
			dropped++
		}
	}
	t.work += int64(len(t.position))
	return dropped, nil
}

// correctValues is a step of iterative refinement on the basic variables. Its residual has twice the precision, so that
// a value that is 25 comes out as 25. It returns the largest change.
func (t *tableau) correctValues() float64 {
	for i := range t.residuals {
		t.residuals[i] = number.Sum{}
		t.residuals[i].Add(t.x[t.cols+i])
	}
	for j, x := range t.x[:t.cols] {
		if x != 0 {
			rows, values := t.byColumn.Row(j)
			for k, i := range rows {
				t.residuals[i].AddProduct(values[k], x)
			}
			t.work += 2 * int64(len(rows))
		}
	}
	for i, sum := range t.residuals {
		t.dense[i] = sum.Value()
	}
	t.work += int64(len(t.x))
	if vec.MaxAbs(nil, t.dense) == 0 {
		return 0
	}
	t.factor.SolveVecTo(t.dense, false, t.dense)
	for slot, j := range t.factor.Basis() {
		t.x[j] -= t.dense[slot]
	}
	return vec.MaxAbs(nil, t.dense)
}

// correctMultipliers does the same for y, so that the basic variables have no reduced cost.
func (t *tableau) correctMultipliers() float64 {
	for slot, j := range t.factor.Basis() {
		if i := int(j) - t.cols; i >= 0 {
			t.dense[slot] = t.cost[j] - t.y[i]
			continue
		}
		var sum number.Sum
		sum.Add(t.cost[j])
		rows, values := t.byColumn.Row(int(j))
		for k, i := range rows {
			sum.AddProduct(-values[k], t.y[i])
		}
		t.dense[slot] = sum.Value()
		t.work += 2 * int64(len(rows)+1)
	}
	if vec.MaxAbs(nil, t.dense) == 0 {
		return 0
	}
	t.factor.SolveVecTo(t.dense, true, t.dense)
	vec.AddScaled(nil, t.y, t.y, 1, t.dense)
	return vec.MaxAbs(nil, t.dense)
}

// price sets the reduced costs from y. One that is only the rounding error of its terms is zero.
func (t *tableau) price() {
	const noise = 4e-15
	ptr, ind, val := t.byColumn.Raw()
	for j := range t.cols {
		z, size := 0.0, 0.0
		if t.position[j] != basic {
			z = t.cost[j]
			for k := ptr[j]; k < ptr[j+1]; k++ {
				term := val[k] * t.y[ind[k]]
				z, size = z-term, size+math.Abs(term)
			}
		}
		if t.z[j] = z; math.Abs(z) <= noise*size {
			t.z[j] = 0
		}
	}
	for i, y := range t.y {
		if t.z[t.cols+i] = 0; t.position[t.cols+i] != basic {
			t.z[t.cols+i] = t.cost[t.cols+i] - y
		}
	}
	t.work += int64(len(val) + len(t.z))
}

// findRow sets inverse and row for a slot. Fixed variables are left out, so their reduced costs go stale.
func (t *tableau) findRow(slot int32) {
	const negligible = 1e-13
	t.factor.SolveUnit(&t.inverse, int(slot))
	ptr, ind, val := t.byRow.Raw()
	touched, sums, position := t.candidates[:0], t.sums, t.position
	t.row.Reset()
	for k, i := range t.inverse.Index {
		weight := t.inverse.Value[k]
		if j := int32(t.cols) + i; position[j] != basic && !t.isFixed(j) {
			t.row.Append(j, weight)
		}
		for e := ptr[i]; e < ptr[i+1]; e++ {
			if j := ind[e]; position[j] != basic {
				if sums[j] == 0 {
					touched = append(touched, j)
				}
				sums[j] += weight * val[e]
			}
		}
		t.work += int64(ptr[i+1]-ptr[i]) + 2
	}
	for _, j := range touched {
		if math.Abs(sums[j]) > negligible && !t.isFixed(j) {
			t.row.Append(j, sums[j])
		}
		sums[j] = 0
	}
	t.candidates, t.work = touched, t.work+int64(len(touched)+3*len(t.row.Index))
}

func (t *tableau) findColumn(j int32) {
	t.factor.SolveColumn(&t.column, int(j))
	t.work += 3 * int64(len(t.column.Index))
}

// move changes the entering variable by a step, and the basic ones with it.
func (t *tableau) move(entering int32, step float64) {
	basis := t.factor.Basis()
	t.x[entering] += step
	for k, slot := range t.column.Index {
		t.x[basis[slot]] -= step * t.column.Value[k]
	}
}

// reprice takes a multiple of the leaving variable's row from the reduced costs.
func (t *tableau) reprice(leaving int32, step float64) {
	t.z[leaving] -= step
	for k, j := range t.row.Index {
		t.z[j] -= step * t.row.Value[k]
	}
}

// exchange swaps two variables, and reports whether the factor needs to be made again.
func (t *tableau) exchange(slot, entering int32, to program.Position) (stale bool) {
	leaving := t.factor.Basis()[slot]
	t.position[entering], t.z[entering] = basic, 0
	t.rest(leaving, to)
	t.pivots++
	t.work += pivotWork
	return t.factor.Replace(int(slot), int(entering)) != nil || t.factor.Stale()
}

// pivotWork is the fixed part of a pivot.
const pivotWork = 100

func entryOf(v *lu.Vector, index int32) float64 {
	for k, i := range v.Index {
		if i == index {
			return v.Value[k]
		}
	}
	return 0
}
