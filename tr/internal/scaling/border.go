package scaling

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/border"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// maxGain is the size up to which the entries of a network's arcs, or their inverses, need no scaling. Up to
// mildGain the rows are about as well conditioned as a pure network's.
const maxGain, mildGain = 4, 1.5

func hasGainAbove(limit float64, entries []float64) bool {
	return slices.ContainsFunc(entries, func(v float64) bool { return math.Abs(v) > limit || limit*math.Abs(v) < 1 })
}

// scaleBorder returns the scales for a network with a few other rows, or nil if p is not one. Only those rows and their
// slacks are scaled, so the network stays one. mild reports that it has no large gain.
func scaleBorder(p *program.Program, firstSlack int) (rowScale, columnScale []float64, mild bool) {
	rows, ok := border.Find(p.A)
	if !ok {
		return nil, nil, false
	}
	rowScale, columnScale, mild = program.Filled(p.Rows, 1), program.Filled(p.Cols, 1), true
	limit := mildGain
	if p.IsLinear() { // near a vertex any gain magnifies errors
		limit = 1
	}
	for i := range p.Rows {
		cols, vals := p.A.Row(i)
		if len(rows) == 0 || int(rows[0]) != i {
			if hasGainAbove(limit, vals) {
				if mild = false; hasGainAbove(maxGain, vals) {
					return nil, nil, false
				}
			}
			continue
		}
		// A long row's terms add up, so it is scaled by its length as well: its slack then moves as far as a flow does.
		own, _ := slices.BinarySearch(cols, int32(firstSlack))
		rows, rowScale[i] = rows[1:], powerOfTwo(-math.Log2(vec.Dot(nil, vals[:own], vals[:own]))/2)
		for _, j := range cols[own:] {
			columnScale[j] = 1 / rowScale[i]
		}
	}
	return rowScale, columnScale, mild
}
