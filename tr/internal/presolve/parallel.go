package presolve

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// nearlyParallel is the relative difference up to which two rows defeat the normal equations, which square it.
const nearlyParallel = 1e-6

// difference is a row less ratio times an equality. It takes that row's place, and has a scale of its own.
type difference struct {
	row, equality int
	ratio         float64
}

func (s difference) undo(d duals) { d.add(s.equality, -s.ratio*d.y[s.row]) }

// subtractParallel replaces each row of the reduced program that is nearly a multiple of an equality, as a copy with
// rounded entries is, by its difference from that. rows gives their original indices. It must be the last reduction.
func (s *presolver) subtractParallel(rows []int32) error {
	if len(s.nearTwins) == 0 {
		return nil
	}
	p, place := s.Program, program.Places(rows, s.work.Rows)
	changed := make([]bool, p.Rows)
	for _, pair := range s.nearTwins {
		i, equality := int(place[pair[0]]), int(place[pair[1]])
		if i < 0 || equality < 0 {
			continue
		}
		if p.RowLower[equality] != p.RowUpper[equality] {
			i, equality = equality, i
		}
		_, vals := p.A.Row(i)
		_, others := p.A.Row(equality)
		b := p.RowLower[equality]
		if b != p.RowUpper[equality] || changed[i] || changed[equality] || len(vals) < 2 {
			continue
		}
		ratio := vals[0] / others[0]
		remainder := make([]float64, len(vals))
		for k, v := range vals {
			remainder[k] = math.FMA(-ratio, others[k], v)
		}
		if !(vec.MaxAbs(nil, remainder) > rounding*vec.MaxAbs(nil, vals)) {
			continue
		}
		copy(vals, remainder)
		p.RowLower[i], p.RowUpper[i] = math.FMA(-ratio, b, p.RowLower[i]), math.FMA(-ratio, b, p.RowUpper[i])
		changed[i], s.steps = true, append(s.steps, difference{int(rows[i]), int(rows[equality]), ratio})
	}
	a, err := program.KeepEntries(p.A, nil)
	if err == nil {
		p.SetA(a)
	}
	return err
}
