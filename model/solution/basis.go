package solution

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/tr"
)

const basisColumn = "basis"

// The names of the ranges. In JSON each has _ranges after it, and in a table _low and _high.
const costRanges, lowerRanges, upperRanges, rhsRanges = "cost", "lower", "upper", "rhs"

// basisFits returns an error unless the basis and the ranges are absent, or have an entry for each row and column.
func basisFits(r *tr.Result, rows, columns int) error {
	if b := r.Basis; b != nil && (len(b.Columns) != columns || len(b.Rows) != rows) {
		return fmt.Errorf("the basis has %d columns and %d rows, and the solution %d and %d", len(b.Columns), len(b.Rows), columns, rows)
	}
	if g := r.Ranges; g != nil && (len(g.Cost) != columns || len(g.Lower) != columns || len(g.Upper) != columns || len(g.RHS) != rows) {
		return fmt.Errorf("there are %d, %d and %d ranges of costs and bounds for %d columns, and %d for %d rows",
			len(g.Cost), len(g.Lower), len(g.Upper), columns, len(g.RHS), rows)
	}
	return nil
}

// withFittingBasis returns the result, or an empty one if its vectors have been changed so that the basis is not theirs.
func (s *File) withFittingBasis() *tr.Result {
	if basisFits(&s.Result, len(s.RowDuals), len(s.X)) != nil {
		return &tr.Result{}
	}
	return &s.Result
}

func (w jsonWriter) basis(r *tr.Result) {
	if b := r.Basis; b != nil {
		w.key(basisColumn).put(`{"columns": `)
		w.array(len(b.Columns), func(j int) { w.text(b.Columns[j].String()) })
		w.put(`, "rows": `)
		w.array(len(b.Rows), func(i int) { w.text(b.Rows[i].String()) })
		w.put("}")
	}
	if g := r.Ranges; g != nil {
		w.ranges(costRanges, g.Cost)
		w.ranges(lowerRanges, g.Lower)
		w.ranges(upperRanges, g.Upper)
		w.ranges(rhsRanges, g.RHS)
	}
}

func (w jsonWriter) ranges(name string, ranges []tr.Range) {
	w.key(name+"_ranges").array(len(ranges), func(k int) { w.numbers([]float64{ranges[k].Low, ranges[k].High}) })
}

type jsonBasis struct {
	Basis *tr.Basis  `json:"basis"`
	Cost  []tr.Range `json:"cost_ranges"`
	Lower []tr.Range `json:"lower_ranges"`
	Upper []tr.Range `json:"upper_ranges"`
	RHS   []tr.Range `json:"rhs_ranges"`
}

func (j *jsonBasis) setBasis(r *tr.Result) {
	if r.Basis = j.Basis; j.Cost != nil || j.RHS != nil {
		r.Ranges = &tr.Ranges{Cost: j.Cost, Lower: j.Lower, Upper: j.Upper, RHS: j.RHS}
	}
}

// basisFields returns a table's columns for the basis and the ranges.
func basisFields(r *tr.Result) (fields []field) {
	if b := r.Basis; b != nil {
		words := func(positions []tr.Position) cells {
			return cells{names: Names{len(positions), func(k int) string { return positions[k].String() }}}
		}
		fields = append(fields, field{heading: basisColumn, onColumn: words(b.Columns), onRow: words(b.Rows), onConstraint: words(b.Rows)})
	}
	if r.Ranges == nil {
		return fields
	}
	add := func(name string, ranges []tr.Range) {
		low, high := cells{numbers: make([]float64, len(ranges))}, cells{numbers: make([]float64, len(ranges))}
		for k, g := range ranges {
			low.numbers[k], high.numbers[k] = g.Low, g.High
		}
		if name == rhsRanges {
			fields = append(fields, field{heading: name + "_low", onRow: low, onConstraint: low},
				field{heading: name + "_high", onRow: high, onConstraint: high})
		} else {
			fields = append(fields, field{heading: name + "_low", onColumn: low}, field{heading: name + "_high", onColumn: high})
		}
	}
	add(costRanges, r.Ranges.Cost)
	add(lowerRanges, r.Ranges.Lower)
	add(upperRanges, r.Ranges.Upper)
	add(rhsRanges, r.Ranges.RHS)
	return fields
}

// tableBasis gathers those columns from a table's lines.
type tableBasis struct {
	columns            []tr.Position
	cost, lower, upper []tr.Range
	rows, constraints  rowBasis
}

type rowBasis struct {
	positions []tr.Position
	rhs       []tr.Range
}

func (b *tableBasis) readColumn(t *table) error {
	return cmp.Or(t.addPosition(&b.columns), t.addRange(&b.cost, costRanges), t.addRange(&b.lower, lowerRanges), t.addRange(&b.upper, upperRanges))
}

func (b *rowBasis) read(t *table) error {
	return cmp.Or(t.addPosition(&b.positions), t.addRange(&b.rhs, rhsRanges))
}

func (t *table) addPosition(dst *[]tr.Position) error {
	k, ok := t.place[basisColumn]
	if !ok {
		return nil
	}
	*dst = append(*dst, 0)
	return (*dst)[len(*dst)-1].UnmarshalText([]byte(keyword(t.record[k])))
}

// addRange takes an empty cell for no limit.
func (t *table) addRange(dst *[]tr.Range, name string) error {
	var ends []float64
	if err := cmp.Or(t.addNumber(&ends, name+"_low"), t.addNumber(&ends, name+"_high")); err != nil || len(ends) < 2 {
		return err
	}
	for k, sign := range [...]int{-1, 1} {
		if math.IsNaN(ends[k]) {
			ends[k] = math.Inf(sign)
		}
	}
	*dst = append(*dst, tr.Range{Low: ends[0], High: ends[1]})
	return nil
}

func (b *tableBasis) setBasis(r *tr.Result) {
	if rows := slices.Concat(b.rows.positions, b.constraints.positions); len(rows)+len(b.columns) > 0 {
		r.Basis = &tr.Basis{Columns: b.columns, Rows: rows}
	}
	if rhs := slices.Concat(b.rows.rhs, b.constraints.rhs); len(rhs)+len(b.cost) > 0 {
		r.Ranges = &tr.Ranges{Cost: b.cost, Lower: b.lower, Upper: b.upper, RHS: rhs}
	}
}
