package start

import "slices"

// A row is long if it has this many entries, and this many times the mean.
const longRowEntries, longRowRatio = 200, 20

// longSlacks are the slacks of long rows, such as a budget on a network. Such a slack and its multiplier are sums of many
// terms, so they must not set the margins of all the other variables.
type longSlacks []int32

func (s Starter) longSlacks() (t longSlacks) {
	p := s.Iterate.Program
	if p.A == nil {
		return nil
	}
	for j := s.Mapping.Cols; j < p.Cols; j++ {
		rows, _ := p.ByColumn.Row(j)
		if cols, _ := p.A.Row(int(rows[0])); len(cols) >= longRowEntries && len(cols)*p.Rows >= longRowRatio*p.A.NNZ() {
			t = append(t, int32(j))
		}
	}
	return t
}

func (t longSlacks) has(j int) bool {
	if len(t) == 0 || j < int(t[0]) {
		return false
	}
	_, found := slices.BinarySearch(t, int32(j))
	return found
}
