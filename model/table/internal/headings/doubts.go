package headings

import (
	"slices"
	"strings"

	"github.com/dikin-go/dikin/internal/advice"
	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/table/internal/grid"
)

// choose returns the setting that gives a role a heading.
func choose(r Role, heading string) advice.Setting { return advice.Columns.Entry(r, heading) }

// checkRequired refuses a header whose only column for a required role was given to another.
func checkRequired(c *Columns, l *Layout) error {
	for _, set := range l.Required {
		if !slices.ContainsFunc(set, func(r Role) bool { return c.Of[r] >= 0 }) {
			return advice.Errorf("there is no column %v; name it with %v", set[0], choose(set[0], "HEADING"))
		}
	}
	return nil
}

// checkLeast refuses a heading that may be a lower bound and may be minutes. Beside its twin with max it is a bound.
func (h *Header) checkLeast(column int) error {
	if column < 0 || h.isChosen(Lower) {
		return nil
	}
	own := h.headings[column]
	twin := strings.Replace(own.key, "min", "max", 1)
	doubtful := own.unit == "" && (own.key == "min" || own.key == "capacitymin" && own.stem == "capacity")
	if !doubtful || slices.ContainsFunc(h.headings, func(other heading) bool { return other.key == twin }) {
		return nil
	}
	name, otherwise := h.quote(column), Cost
	if own.key != "min" {
		otherwise = Capacity
	}
	return advice.Errorf("%s could be a lower bound, or minutes. If it is the least flow, give %v; if it is the %v, "+
		"%v; if neither, %v", name, choose(Lower, name), otherwise, choose(otherwise, name), choose(Lower, ""))
}

// checkRivals refuses to prefer a plain cost, which may be a total, to a column that says that it is a rate.
func (h *Header) checkRivals(c *Columns) error {
	cost := c.Of[Cost]
	if cost < 0 || h.isChosen(Cost) {
		return nil
	}
	for _, k := range c.unused {
		for _, start := range []string{"costper", "costsper", "priceper", "unitcost", "unitprice"} {
			if strings.HasPrefix(h.headings[k].key, start) {
				return h.rivalry(Cost, min(cost, k), max(cost, k))
			}
		}
	}
	return nil
}

func (h *Header) rivalry(r Role, first, second int) error {
	return advice.Errorf("both %s and %s could be the column %v; rename one, or choose with %v",
		h.quote(first), h.quote(second), r, choose(r, "HEADING"))
}

// checkSpelling refuses to ignore a column that looks like one that is missing.
func (h *Header) checkSpelling(c *Columns, l *Layout) error {
	for _, r := range l.Roles {
		if c.Of[r] >= 0 || h.isChosen(r) {
			continue
		}
		for _, k := range c.unused {
			name, own := h.quote(k), h.headings[k]
			switch {
			case own.stem != own.key && isAmong(own.stem, synonyms[r]):
				return advice.Errorf("the bracket in %s is not a known unit, and may change its meaning. If it is the "+
					"column %v, give %v; if not, give %v, or another name for it", name, r, choose(r, name), choose(r, ""))
			case isMissed(r, c) && resembles(own.key, synonyms[r][0]):
				return advice.Errorf("is %s the column %v? If so, rename it or give %v; if not, give %v",
					name, r, choose(r, name), choose(r, ""))
			}
		}
	}
	return nil
}

// isMissed reports whether a table with these columns is likely to have meant one for the role too.
func isMissed(r Role, c *Columns) bool {
	ranged := c.Of[MinSupply] >= 0 || c.Of[MaxSupply] >= 0
	switch r {
	case Weight, Exponent:
		return c.Of[Function] >= 0
	case MinSupply, MaxSupply:
		return ranged
	case Gain, Directed: // as "elevation gain" is not
		return false
	}
	return true
}

// resembles reports whether a heading starts or ends with the name or its plural, or is a slip of the fingers from it.
func resembles(heading, name string) bool {
	const lettersPerSlip = 4
	heading = strings.NewReplacer("capacities", "capacity", "supplies", "supply", "costs", "cost").Replace(heading)
	return strings.HasPrefix(heading, name) || strings.HasSuffix(heading, name) && name != Lower.String() ||
		heading != "" && heading[0] == name[0] && text.WithinEdits(heading, name, len(name)/lettersPerSlip)
}

// WarnOfDoubts warns of columns that are unused or missing, and of headings that are read in the likelier of two ways.
func (h *Header) WarnOfDoubts(c *Columns, warn func(format string, args ...any)) {
	var unused []string
	for _, k := range c.unused {
		unused = append(unused, h.quote(k))
	}
	if unused != nil {
		warn("these columns are not used: %s", grid.List(unused))
	}
	for k := 2; k < len(h.headings); k++ {
		isBefore := func(column int) bool { return 0 <= column && column < k }
		if len(h.Cell(k-1)) == 0 && slices.Contains(c.Of[firstNumber:], k) && slices.ContainsFunc(c.Of[firstNumber:], isBefore) {
			warn("%s stands apart from the other columns, and is read as one of them", h.locate(k))
		}
	}
	name := func(r Role) string { return h.quote(c.Of[r]) }
	of := func(r Role) heading {
		if h.isChosen(r) || c.Of[r] < 0 {
			return heading{}
		}
		return h.headings[c.Of[r]]
	}
	if of(Lower).key == "lb" && of(Capacity).key != "ub" {
		warn("%s is read as the lower bound; if it is pounds, give %v", name(Lower), choose(Lower, ""))
	}
	if isPerDistance(of(Cost).unit) {
		warn("%s is read as the cost of the whole arc, and is not multiplied by a length", name(Cost))
	}
	for _, pair := range [][2]Role{{Lower, Capacity}, {Supply, Demand}, {MinSupply, MaxSupply}} {
		if a, b := of(pair[0]).unit, of(pair[1]).unit; a != "" && b != "" && a != b {
			warn("%s and %s have different units, and neither is converted", name(pair[0]), name(pair[1]))
		}
	}
	if c.Of[Node] == 0 && h.startsWithIndex() && h.chosen[Node.String()] == "" && c.unused != nil {
		warn("the first column is read as the nodes; if it only numbers the rows, give %v", choose(Node, "HEADING"))
	}
	if c.Of[From] >= 0 && c.Of[Cost] < 0 && c.Of[Function] < 0 && c.Of[FreeFlowTime] < 0 && c.ByClass == nil {
		warn("there is no column cost or function, so every flow costs nothing")
	}
}
