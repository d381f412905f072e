package presolve

import (
	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/tr/internal/program"
)

const (
	// A row that is missed by this share of its terms, or by tiny bounds, can be met to the tolerance.
	slightShare = 1e-9
	// maxProofs bounds the conflicts that are put to the test, each of which takes a pass over the program.
	maxProofs = 10
)

// Prover reports whether row multipliers, taken back by the mapping, prove the original program infeasible.
type Prover func(m *program.Mapping, y []float64) bool

// conflicts is what has come of the rows that cannot be met.
type conflicts struct {
	proves Prover
	proofs int // the conflicts that were put to it
	// infeasible reports that it accepted one, and unsound that one was neither proved nor slight.
	infeasible, unsound bool
}

// weighted is a row with its multiplier.
type weighted struct {
	row    int32
	weight float64
}

// overlook takes rows that conflict by excess, among terms of the given size. It ends the presolve if they give a proof.
// Otherwise it reports whether the conflict is slight enough to pass over, so that it hides no plainer one.
func (s *presolver) overlook(excess, size float64, rows ...weighted) bool {
	slight := excess <= slightShare*size+number.Tiny
	if s.proofs++; s.proofs <= maxProofs || !slight && s.proofs <= 2*maxProofs {
		y := make([]float64, s.work.Rows)
		for _, r := range rows {
			y[r.row] = r.weight
		}
		m := s.Mapping
		m.Presolve = unfinished{s}
		s.infeasible = s.proves(&m, y)
	} else if slight {
		s.proofs--
	}
	s.unsound = s.unsound || !slight
	return slight && !s.infeasible
}

// unfinished is the way back for the multipliers of a conflict, while there is no reduced program yet.
type unfinished struct{ *presolver }

func (u unfinished) RestoreDuals(y, z []float64) {
	for i, v := range y {
		if v != 0 {
			cols, vals := u.byRow.entries(int32(i))
			for k, j := range cols {
				z[j] -= vals[k] * v
			}
		}
	}
	u.restoreDuals(y, z)
}
