package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
)

// checkLeast refuses a heading that may be a lower bound and may be minutes. Beside its twin with max it is a bound.
func (h *header) checkLeast(column int) error {
	if _, settled := h.chosen[roleLower.String()]; column < 0 || settled {
		return nil
	}
	own := h.headings[column]
	twin := strings.Replace(own.key, "min", "max", 1)
	doubtful := own.unit == "" && (own.key == "min" || own.key == "capacitymin" && own.stem == "capacity")
	if !doubtful || slices.ContainsFunc(h.headings, func(other heading) bool { return other.key == twin }) {
		return nil
	}
	name, otherwise := text.Quote(h.cell(column)), "cost"
	if own.key != "min" {
		otherwise = "capacity"
	}
	return fmt.Errorf("%s could be a lower bound, or minutes. If it is the least flow, give --column lower=%[1]s; "+
		"if it is the %s, --column %[2]s=%[1]s; if neither, --column lower=", name, otherwise)
}

// checkRivals refuses to prefer a plain cost, which may be a total, to a column that says that it is a rate.
func (h *header) checkRivals(cost int, ignored []int) error {
	if _, settled := h.chosen[roleCost.String()]; cost < 0 || settled {
		return nil
	}
	for _, k := range ignored {
		for _, start := range []string{"costper", "costsper", "priceper", "unitcost", "unitprice"} {
			if strings.HasPrefix(h.headings[k].key, start) {
				return h.rivalry(roleCost, min(cost, k), max(cost, k))
			}
		}
	}
	return nil
}

func (h *header) rivalry(r role, first, second int) error {
	return fmt.Errorf("both %s and %s could be the column %v; rename one, or choose with --column %v=HEADING",
		text.Quote(h.cell(first)), text.Quote(h.cell(second)), r, r)
}

// checkSpelling refuses to ignore a column that looks like one that is missing.
func (h *header) checkSpelling(l *layout, columns *[roleCount]int, ignored []int) error {
	for _, r := range l.roles {
		if _, settled := h.chosen[r.String()]; columns[r] >= 0 || settled {
			continue
		}
		for _, k := range ignored {
			name, own := text.Quote(h.cell(k)), h.headings[k]
			switch {
			case own.stem != own.key && isAmong(own.stem, headings[r]):
				return fmt.Errorf("the bracket in %s is not a known unit, and may change its meaning. If it is the "+
					"column %v, give --column %[2]v=%[1]s; if not, give --column %[2]v=, or another name for it", name, r)
			case isMissed(r, columns) && resembles(own.key, headings[r][0]):
				return fmt.Errorf("is %s the column %v? If so, rename it or give --column %v=%[1]s; if not, give "+
					"--column %[2]v=", name, r, r)
			}
		}
	}
	return nil
}

// isMissed reports whether a table with these columns is likely to have meant one for the role too.
func isMissed(r role, columns *[roleCount]int) bool {
	ranged := columns[roleMinSupply] >= 0 || columns[roleMaxSupply] >= 0
	switch r {
	case roleWeight, roleExponent:
		return columns[roleFunction] >= 0
	case roleMinSupply, roleMaxSupply:
		return ranged
	case roleGain, roleDirected: // as "elevation gain" is not
		return false
	}
	return true
}

// resembles reports whether a heading starts or ends with the name or its plural, or is a slip of the fingers from it.
func resembles(heading, name string) bool {
	const lettersPerSlip = 4
	heading = strings.NewReplacer("capacities", "capacity", "supplies", "supply", "costs", "cost").Replace(heading)
	return strings.HasPrefix(heading, name) || strings.HasSuffix(heading, name) && name != roleLower.String() ||
		heading != "" && heading[0] == name[0] && text.WithinEdits(heading, name, len(name)/lettersPerSlip)
}

// noteDoubts warns of headings that are read in the likelier of two ways.
func (s *sheet) noteDoubts(h *header, ignored []int) {
	name := func(r role) string { return text.Quote(h.cell(s.columns[r])) }
	of := func(r role) heading {
		if _, settled := h.chosen[r.String()]; settled || s.columns[r] < 0 {
			return heading{}
		}
		return h.headings[s.columns[r]]
	}
	if of(roleLower).key == "lb" && of(roleCapacity).key != "ub" {
		s.note("%s is read as the lower bound; if it is pounds, give --column lower=", name(roleLower))
	}
	if isPerDistance(of(roleCost).unit) {
		s.note("%s is read as the cost of the whole arc, and is not multiplied by a length", name(roleCost))
	}
	for _, pair := range [][2]role{{roleLower, roleCapacity}, {roleSupply, roleDemand}, {roleMinSupply, roleMaxSupply}} {
		if a, b := of(pair[0]).unit, of(pair[1]).unit; a != "" && b != "" && a != b {
			s.note("%s and %s have different units, and neither is converted", name(pair[0]), name(pair[1]))
		}
	}
	if s.columns[roleNode] >= 0 && of(roleNode) == (heading{}) && h.chosen[roleNode.String()] == "" && ignored != nil {
		s.note("the first column is read as the nodes; if it only numbers the rows, give --column node=HEADING")
	}
}
