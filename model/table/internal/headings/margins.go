package headings

import "slices"

var (
	supplyMargins = []string{"supply", "totalsupply", "capacity", "available", "availability", "stock", "production"}
	demandMargins = []string{"demand", "totaldemand", "requirement", "required", "need", "needed"}
)

// MarginOf returns Supply or Demand if a cell labels that margin of a transport table.
func (h *Header) MarginOf(cell []byte) (r Role, ok bool) { return h.marginOf(parseHeading(cell)) }

func (h *Header) marginOf(label heading) (r Role, ok bool) {
	for _, r := range [...]Role{Supply, Demand} {
		names := supplyMargins
		if r == Demand {
			names = demandMargins
		}
		if name, settled := h.chosen[r.String()]; settled {
			if name != "" && label.key == parseHeading([]byte(name)).key {
				return r, true
			}
		} else if label.is(names) {
			return r, true
		}
	}
	return 0, false
}

// Corner returns the column of a matrix that has the names of its rows. Any before it label those as a whole.
func (h *Header) Corner() (column int) {
	for column+1 < h.Width() && len(h.Cell(column+1)) == 0 && (len(h.Cell(column)) == 0 || h.IsMerged(column+1)) {
		column++
	}
	return column
}

// FromCorner returns the header without the columns before its corner.
func (h *Header) FromCorner() *Header {
	corner := h.Corner()
	if corner == 0 {
		return h
	}
	row := h.Clone()
	row.DropColumns(corner)
	return Parse(&row, h.chosen)
}

// HeadsTransport reports whether a row has names without a gap, one margin at either end, and no heading of a list.
// Empty columns may set a last margin apart from several names.
func (h *Header) HeadsTransport() bool {
	filled := h.where(func(k int) bool { return len(h.Cell(k)) > 0 })
	margins := h.where(func(k int) bool { _, ok := h.marginOf(h.headings[k]); return ok })
	if len(margins) != 1 || margins[0] == 0 || len(filled) < 2 {
		return false
	}
	run := filled
	if last := len(filled) - 1; filled[last] == margins[0] && last > 1 && filled[last-2] > 0 && !h.IsMerged(margins[0]-1) {
		run = filled[:last]
	}
	if run[len(run)-1]-run[0] >= len(run) {
		return false
	}
	return !slices.ContainsFunc(filled[1:], func(k int) bool {
		return len(h.headings[k].key) > 1 && slices.ContainsFunc([]Role{From, To, Cost, Node},
			func(r Role) bool { return h.headings[k].is(synonyms[r][:1]) })
	}) && (h.Width() > 2 || filled[0] > 0)
}
