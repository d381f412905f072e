package expr

import (
	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/sparse"
)

// incidenceOf returns p's matrix as a graph, or nil. The solver would find the graph itself, but only after it has
// copied, transposed and presolved the matrix, which is much of the time that a large network takes. A graph is not
// presolved, so a program in which a bound or a row forces a variable keeps its matrix.
func incidenceOf(p *model.Program) *sparse.Incidence {
	rows, columns := p.Dims()
	if rows == 0 || p.A.NNZ() > 2*columns {
		return nil
	}
	tail, head := memory.Make[int32](columns), memory.Make[int32](columns)
	for j := range columns {
		if lower, upper := p.Bounds(j); lower == upper {
			return nil
		}
		tail[j], head[j] = sparse.Ground, sparse.Ground
	}
	for i := range rows {
		arcs, signs := p.A.Row(i)
		var least, most float64 // of the net flow out
		for k, j := range arcs {
			switch lower, upper := p.Bounds(int(j)); {
			case signs[k] == 1 && tail[j] == sparse.Ground:
				tail[j], least, most = int32(i), least+lower, most+upper
			case signs[k] == -1 && head[j] == sparse.Ground:
				head[j], least, most = int32(i), least-upper, most-lower
			default:
				return nil
			}
		}
		const margin = 1e-9 // for rounding in the sums
		supply, other := p.RowBounds(i)
		room := margin * max(supply, -supply, 1)
		if len(arcs) < 2 || supply != other || !(least+room < supply && supply < most-room) {
			return nil
		}
	}
	graph, _ := sparse.NewIncidence(rows, tail, head) // which is nil if there are too many arcs for that form
	return graph
}
