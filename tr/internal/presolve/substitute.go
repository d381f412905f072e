package presolve

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

const (
	// A pivot is at least this share of the largest entry in its row.
	pivotShare = 1e-2
	// A column or row may grow to this length, or to so many times the length that it came with.
	maxColumn, maxRow, maxGrowth = 20, 40, 2
	// An entry that cancels to less than this share of itself, but not to rounding error, has too few digits left.
	cancellation = 1e-6
	// A new entry lies within this factor of the range of the original ones.
	maxSpread = 100
	// Nothing is moved that is beyond this size, or would be once divided by the pivot. So nothing overflows.
	maxMoved = 1e30
)

// substitution has the limits on eliminating a column by an equation.
type substitution struct {
	mayFill           bool      // whether the equation may have more than two entries
	effort            int       // the entries that may still be read
	smallest, largest float64   // for a new entry
	costSizes         []float64 // of the largest term that has been moved into each column's cost
}

func newSubstitution(a *sparse.CSR) (s substitution) {
	_, _, val := a.Raw()
	_, cols := a.Dims()
	s.smallest, s.costSizes = math.Inf(1), make([]float64, cols)
	for _, v := range val {
		if size := math.Abs(v); size < s.smallest {
			s.smallest = size
		}
	}
	s.smallest, s.largest = s.smallest/maxSpread, min(vec.MaxAbs(nil, val)*maxSpread, maxMoved)
	// Every new entry is paid for from this, so the storage stays within the range of its indices.
	s.effort = min(leastEffort+effortPerEntry*len(val), math.MaxInt32/8-len(val))
	return s
}

// afford charges for reading n entries, and reports whether that is within the limit.
func (s *substitution) afford(n int) bool {
	s.effort -= n
	return s.effort >= 0
}

// mayGrow reports whether line i may gain so many entries.
func (l *lines) mayGrow(i int32, by, limit int) bool {
	return by <= 0 || l.count(i)+by <= max(limit, maxGrowth*int(l.given[i+1]-l.given[i]))
}

// isPivot reports whether column j, whose entry in row i is a, can be taken from that row without magnifying errors.
func (s *presolver) isPivot(i, j int32, a float64) bool {
	_, vals := s.byRow.entries(i)
	var largest float64
	for _, v := range vals {
		if size := math.Abs(v); size > largest {
			largest = size
		}
	}
	b := min(math.Abs(s.work.RowLower[i]), math.Abs(s.work.RowUpper[i]))
	moved := max(1, b, math.Abs(s.work.Linear[j]))
	if s.work.Diagonal != nil {
		moved = max(moved, math.Abs(s.work.Diagonal[j]))
	}
	return s.afford(len(vals)) && math.Abs(a) >= pivotShare*largest && moved <= maxMoved*math.Abs(a) && largest <= maxMoved
}

// mayEliminate reports whether subtracting multiples of equation i can clear the rest of column j with accurate
// entries, with no dense line, and so that the matrix loses entries.
func (s *presolver) mayEliminate(i, j int32, a float64) bool {
	rowLength, columnLength := s.byRow.count(i), s.byColumn.count(j)
	if !s.afford(rowLength * columnLength) {
		return false
	}
	cols, rowVals := s.byRow.entries(i)
	rows, columnVals := s.byColumn.entries(j)
	for _, l := range cols {
		if l != j && !s.byColumn.mayGrow(l, columnLength-2, maxColumn) {
			return false
		}
	}
	room := rowLength + columnLength - 2 // for new entries: one fewer than go with the row and the column
	for t, k := range rows {
		if k == i {
			continue
		}
		if !s.byRow.mayGrow(k, rowLength-2, maxRow) {
			return false
		}
		ratio := columnVals[t] / a
		for u, l := range cols {
			if l == j {
				continue
			}
			old, search := s.byRow.at(k, l), min(s.byRow.count(k), s.byColumn.count(l))
			size := math.Abs(old - ratio*rowVals[u])
			if old == 0 {
				room--
			} else {
				search = s.byRow.count(k) + s.byColumn.count(l)
			}
			if size < rounding*math.Abs(old) {
				room++
			} else if size < max(cancellation*math.Abs(old), s.smallest) || size > s.largest {
				return false
			}
			if room < 0 || !s.afford(search/entriesPerRead) {
				return false
			}
		}
	}
	return true
}

// entriesPerRead is how many indices a search passes in the time that a rule takes over one entry.
const entriesPerRead = 4

// substitute removes equation i and column j, whose entry there is a. Unless the column is free, the row must be a
// doubleton, and the other column takes over its bounds.
func (s *presolver) substitute(i, j int32, a float64, free bool, rule Rule) {
	b, size := s.work.RowLower[i], s.shifted[i]+math.Abs(s.work.RowLower[i])
	rows, columnVals := s.byColumn.entries(j)
	if len(rows) == 1 {
		rows = nil
	} else {
		rows, columnVals = s.push(step{kind: rowOperation, line: i, factor: a}, rows, columnVals, i)
	}
	cols, rowVals := s.absorb(i, j, a, s.work.Lower[j], s.work.Upper[j], rule)
	if !free {
		s.boundBySingleton(i)
	}
	s.removeRow(i, rule) // first, so that the new entries can take its places
	for t, k := range rows {
		ratio := columnVals[t] / a
		s.shiftRow(k, ratio*b, math.Abs(ratio)*size)
		for u, l := range cols {
			s.addToEntry(k, l, -ratio*rowVals[u])
		}
	}
}

func (s *presolver) addToEntry(i, j int32, change float64) {
	old := s.byRow.at(i, j)
	if old == 0 {
		s.byRow.insert(i, j, change)
		s.byColumn.insert(j, i, change)
		return
	}
	v := old + change
	if math.Abs(v) < rounding*math.Abs(old) {
		v = 0
	}
	s.byRow.replace(i, j, v)
	s.byColumn.replace(j, i, v)
}

// undoRowOperation follows the subtraction of a_k/a times equation i from each row k: y_i -= Σ y_k a_k/a.
// No reduced cost changes.
func (p *page) undoRowOperation(t *step, y []float64) {
	y[t.line] = cleaned(y[t.line]-p.dot(t, y)/t.factor, math.Abs(y[t.line]))
}

func (p *page) redoRowOperation(t *step, y []float64) { y[t.line] += p.dot(t, y) / t.factor }
