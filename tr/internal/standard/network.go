package standard

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// asNetwork returns p as a network if negating some rows makes it one, as in a transport problem written with
// positive entries only. It also returns the rows' signs. Otherwise it returns p and nil.
func asNetwork(p *program.Program) (*program.Program, []float64) {
	signs := rowSigns(p)
	if signs == nil {
		return p, nil
	}
	tail, head := make([]int32, p.Cols), make([]int32, p.Cols)
	for j := range p.Cols {
		tail[j], head[j] = sparse.Ground, sparse.Ground
		rows, vals := p.ByColumn.Row(j)
		for k, i := range rows {
			if signs[i]*vals[k] > 0 {
				tail[j] = i
			} else {
				head[j] = i
			}
		}
	}
	graph, err := sparse.NewIncidence(p.Rows, tail, head)
	if err != nil { // too many arcs for that form
		return p, nil
	}
	q := *p
	q.Graph, q.A, q.ByColumn = graph, nil, nil
	q.RowLower, q.RowUpper = make([]float64, p.Rows), make([]float64, p.Rows)
	for i, sign := range signs {
		lower, upper := sign*p.RowLower[i], sign*p.RowUpper[i]
		q.RowLower[i], q.RowUpper[i] = min(lower, upper), max(lower, upper)
	}
	return &q, signs
}

func isNotUnit(v float64) bool { return math.Abs(v) != 1 }

// rowSigns returns signs that leave each column with at most one +1 and one -1 and nothing else, or nil.
func rowSigns(p *program.Program) []float64 {
	for j := range p.Cols {
		if _, vals := p.ByColumn.Row(j); len(vals) > 2 || slices.ContainsFunc(vals, isNotUnit) {
			return nil
		}
	}
	// Most networks come with their signs right, which one pass in order shows.
	if signs := program.Filled(p.Rows, 1); !hasLikeSigns(p) {
		return signs
	}
	signs := make([]float64, p.Rows)
	var stack []int32
	for root := range signs {
		if signs[root] == 0 {
			signs[root], stack = 1, append(stack, int32(root))
		}
		for len(stack) > 0 {
			i := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			cols, _ := p.A.Row(int(i))
			for _, j := range cols {
				rows, vals := p.ByColumn.Row(int(j))
				if len(rows) < 2 {
					continue
				}
				other, sign := rows[0]^rows[1]^i, -signs[i]*vals[0]*vals[1]
				if signs[other] == 0 {
					signs[other], stack = sign, append(stack, other)
				} else if signs[other] != sign {
					return nil
				}
			}
		}
	}
	return signs
}

// hasLikeSigns reports whether some column has two equal entries.
func hasLikeSigns(p *program.Program) bool {
	for j := range p.Cols {
		if _, vals := p.ByColumn.Row(j); len(vals) == 2 && vals[0] == vals[1] {
			return true
		}
	}
	return false
}
