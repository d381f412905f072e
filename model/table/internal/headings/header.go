package headings

import (
	"slices"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/table/internal/grid"
)

// Header is a row of headings.
type Header struct {
	grid.Row
	// CountsRows says that the first column starts at 0, as a data frame's index does unless it has been given names.
	CountsRows bool

	headings []heading
	skipped  []int
	chosen   map[string]string
}

// Parse reads a row as a header. chosen has the headings that the user has given to roles, by the roles' names.
func Parse(r *grid.Row, chosen map[string]string) *Header {
	h := &Header{Row: r.Clone(), chosen: chosen}
	for k := range r.Width() {
		h.headings = append(h.headings, parseHeading(r.Cell(k)))
	}
	return h
}

// Without takes all meaning from the columns with some headings, and returns h.
func (h *Header) Without(skipped []string) *Header {
	for _, name := range skipped {
		for _, k := range h.columnsCalled(name) {
			h.headings[k], h.skipped = heading{}, append(h.skipped, k)
		}
	}
	return h
}

// IsSkipped reports whether [Header.Without] has named a column.
func (h *Header) IsSkipped(column int) bool { return slices.Contains(h.skipped, column) }

// HeadsSupplies reports whether the row is the header of a table of supplies or demands at nodes.
func (h *Header) HeadsSupplies() bool {
	return slices.ContainsFunc(h.headings, heading.namesNodes) && (h.Has(Supply) || h.Has(Demand))
}

// IsPercent reports whether a heading says that its column is in per cent.
func (h *Header) IsPercent(column int) bool {
	heading := strings.ToLower(string(grid.Plain(h.Cell(column))))
	return slices.ContainsFunc([]string{"%", "percent", "per cent", "pct"}, func(sign string) bool {
		return strings.Contains(heading, sign)
	})
}

func (h *Header) isChosen(r Role) bool {
	_, ok := h.chosen[r.String()]
	return ok
}

// quote returns a heading for a message.
func (h *Header) quote(column int) string { return text.Quote(h.Cell(column)) }

// Has reports whether some column has a claim to a role.
func (h *Header) Has(r Role) bool { return h.candidates(r) != nil }

// candidates returns the columns with the best claim to a role.
func (h *Header) candidates(r Role) []int {
	if heading, ok := h.chosen[r.String()]; ok {
		return h.columnsCalled(heading)
	}
	// A table of nodes may well have a name and an id as well, but two columns of numbers are a real doubt.
	if own := h.unchosenAmong(synonyms[r][:1]); own != nil && r < Lower {
		return own
	}
	found := h.unchosenAmong(synonyms[r])
	if r != Node {
		return found
	}
	if h.Has(Origin) && h.Has(Destination) && !h.Has(Supply) { // an id or an index then belongs to a pair
		return nil
	} else if found != nil {
		return found
	}
	place := slices.IndexFunc(h.headings, heading.isPlace)
	switch {
	case h.startsWithIndex() && (place < 0 || !h.CountsRows):
		return []int{0}
	case place >= 0:
		return []int{place}
	}
	return nil
}

// startsWithIndex reports whether the first column has no heading, as a data frame's index has none.
func (h *Header) startsWithIndex() bool {
	return len(h.headings) > 1 && (len(h.Cell(0)) == 0 || h.headings[0].key == "unnamed0" || h.headings[0].key == "index")
}

func (h *Header) columnsCalled(heading string) []int {
	if heading == "" {
		return nil
	}
	if exact := h.where(func(k int) bool { return text.Name(h.Cell(k)) == heading }); exact != nil {
		return exact
	}
	key := parseHeading([]byte(heading)).key
	if key == "" {
		return nil
	}
	if alike := h.where(func(k int) bool { return h.headings[k].key == key }); alike != nil {
		return alike
	}
	return h.where(func(k int) bool { return h.headings[k].stem == key })
}

func (h *Header) unchosenAmong(names []string) []int {
	found := h.where(func(k int) bool { return h.headings[k].is(names) })
	for _, heading := range h.chosen {
		taken := h.columnsCalled(heading)
		found = slices.DeleteFunc(found, func(k int) bool { return slices.Contains(taken, k) })
	}
	if len(found) == 0 {
		return nil
	}
	return found
}

func (h *Header) where(match func(column int) bool) (columns []int) {
	for k := range h.headings {
		if match(k) {
			columns = append(columns, k)
		}
	}
	return columns
}

// Missing returns the layout's required columns that the row lacks.
func (h *Header) Missing(l *Layout) (roles []Role) {
	for _, set := range l.Required {
		if !slices.ContainsFunc(set, func(r Role) bool { return h.Has(r) || h.hasBracketed(r) }) {
			roles = append(roles, set[0])
		}
	}
	return roles
}

// hasBracketed reports whether a heading would have the role but for a bracket, which Assign then asks about.
func (h *Header) hasBracketed(r Role) bool {
	return !h.isChosen(r) &&
		slices.ContainsFunc(h.headings, func(own heading) bool { return own.stem != own.key && isAmong(own.stem, synonyms[r]) })
}
