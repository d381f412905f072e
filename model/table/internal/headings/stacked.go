package headings

import (
	"strings"

	"github.com/dikin-go/dikin/model/table/internal/grid"
)

// qualifiers are the words that change the meaning of a heading below them.
var qualifiers = []string{"min", "minimum", "max", "maximum", "fixed"}

// WithQualifiers returns the header with what the row above adds to it, as when Minimum stands over Supply.
func (h *Header) WithQualifiers(above *grid.Row) *grid.Row {
	cells := make([]string, h.Width())
	for k := range cells {
		cells[k] = string(h.Cell(k))
		word := subheading(above, k)
		if cells[k] != "" && !h.headings[k].namesNodes() && !h.IsMerged(k) && (word == "%" || parseHeading([]byte(word)).is(qualifiers)) {
			cells[k] += " (" + word + ")"
		}
	}
	return h.Relabelled(cells)
}

// WithSubheadings returns the header that two rows make, or nil if the second holds data. It may hold units, or split
// a heading into parts such as min and max, and has nothing under the names.
func (h *Header) WithSubheadings(below *grid.Row, l *Layout) *grid.Row {
	for _, set := range l.Required {
		for _, k := range h.candidates(set[0]) {
			if set[0] < firstNumber && subheading(below, k) != "" && !parseHeading(below.Cell(k)).is([]string{"unit"}) &&
				!strings.Contains("([", string(below.Cell(k)[:1])) {
				return nil
			}
		}
	}
	var cells []string
	group := "" // the heading that the last subheading was under
	for k := range max(h.Width(), below.Width()) {
		own, sub := string(h.Cell(k)), subheading(below, k)
		if grid.IsFigure(string(below.Cell(k))) {
			return nil
		}
		if own != "" || sub == "" {
			group = own
		}
		switch {
		case sub == "":
			cells, group = append(cells, own), ""
		case group == "":
			cells = append(cells, sub)
		default:
			cells = append(cells, group+" ("+sub+")")
		}
	}
	return h.Relabelled(cells)
}

func subheading(row *grid.Row, column int) string {
	cell := strings.Trim(string(grid.Plain(row.Cell(column))), "()[]-— ")
	if row.IsMerged(column) {
		return ""
	}
	return cell
}
