package presolve

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/border"
)

// isNearlyNetwork reports whether what is left is a network, perhaps with a border. The methods for those gain more
// than substitution would, and only data that are left as they were have exact vertices.
func (s *presolver) isNearlyNetwork() bool {
	excess, unit := 0, true // excess counts the entries that the border would have to hold
	for j, gone := range s.byColumn.gone {
		if gone {
			continue
		}
		if excess += max(s.byColumn.count(int32(j))-2, 0); excess == 0 && unit {
			_, vals := s.byColumn.entries(int32(j))
			unit = !slices.ContainsFunc(vals, func(v float64) bool { return math.Abs(v) != 1 })
		}
	}
	if excess == 0 && unit {
		return true
	}
	const shortRow = 16
	room := border.MaxRows * shortRow
	for i, gone := range s.byRow.gone {
		if !gone {
			room += max(s.byRow.count(int32(i))-shortRow, 0)
		}
	}
	if excess > room {
		return false
	}
	a := s.work.A
	if s.removed > 0 {
		var err error
		if a, err = s.byColumn.transposed(s.byColumn.left(), s.byRow.left()); err != nil {
			return false
		}
	}
	_, nearly := border.Find(a)
	return nearly
}
