package table

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/internal/xlsx"
	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/network"
)

// ReadAll is like [Read], but also reads a workbook's sheet of nodes or of demands, if it has one. The demands are nil
// without such a sheet.
func ReadAll(ctx context.Context, r io.Reader, opts *Options) (*network.Network, []commodity.Demand, error) {
	f, err := newSource(ctx, r, opts)
	if err != nil {
		return nil, nil, err
	}
	net, hasSupplies, err := f.arcs()
	if err != nil || f.text != nil {
		return net, nil, err
	}
	f.opts.Header = nil
	named := func(l *layout) bool { return f.opts.Sheets[l.kind] != "" }
	found := func(l *layout) bool {
		_, settled := f.opts.Sheets[l.kind]
		return !settled && !hasSupplies && f.candidates(l) != nil
	}
	nodes, pairs := named(&nodeLayout), named(&demandLayout)
	if !nodes && !pairs {
		// A matrix of nodes may as well hold distances, so it has to be named.
		nodes, pairs = found(&nodeLayout), found(&demandLayout)
	}
	var demands []commodity.Demand
	switch {
	case nodes && pairs:
		err = fmt.Errorf("%s: there are sheets of both nodes and demands, which do not combine; leave one out with "+
			"--sheet nodes= or --sheet demands=", f.name())
	case nodes:
		err = f.nodes(net)
	case pairs:
		demands, err = f.demands(net)
	case found(&supplyLayout):
		err = fmt.Errorf("%s: the sheet %s has supplies or demands, but no column node; name that with --column "+
			"node=HEADING, or leave the sheet out with --sheet nodes=", f.name(), sheetNames(f.candidates(&supplyLayout)[:1]))
	}
	if err != nil {
		return nil, nil, err
	}
	unused := slices.DeleteFunc(slices.Clone(f.sheets), func(s xlsx.Sheet) bool { return f.taken[s.Name] || s.Rows == nil })
	if len(unused) > 0 && f.opts.Explain != nil {
		f.opts.Explain(fmt.Sprintf("%s: other sheets: %s", f.name(), sheetNames(unused)))
	}
	return net, demands, nil
}

// supplyLayout finds a sheet that was meant for the nodes, whatever its first column is called.
var supplyLayout = layout{kind: nodeLayout.kind, required: nodeLayout.required[1:]}

// choose returns the sheet that the options name, or else the only one with the layout's headings.
func (f *source) choose(l *layout) (*sheet, error) {
	var found []xlsx.Sheet
	if name := f.opts.Sheets[l.kind]; name != "" {
		k := slices.IndexFunc(f.sheets, func(s xlsx.Sheet) bool { return isCalled(s, name) })
		if k < 0 {
			return nil, fmt.Errorf("%s: no sheet is called %q, which --sheet gives for the %s; there are %s",
				f.name(), name, l.kind, sheetNames(f.sheets))
		}
		found = f.sheets[k : k+1]
	} else if found = f.candidates(l); found == nil && len(f.sheets) == 1 {
		found = f.sheets // whose own error says more
	}
	switch {
	case len(found) == 0:
		return nil, fmt.Errorf("%s: found no sheet with the columns %s among %s; name it with --sheet %s=NAME, or "+
			"the columns with --column", f.name(), l.wanted, sheetNames(f.sheets), l.kind)
	case len(found) > 1:
		return nil, fmt.Errorf("%s: each of the sheets %s could have the %s; choose with --sheet %[3]s=NAME",
			f.name(), sheetNames(found), l.kind)
	}
	f.taken[found[0].Name] = true
	return f.openSheet(l, found[0]), nil
}

func (f *source) openSheet(l *layout, from xlsx.Sheet) *sheet {
	s := f.newSheet(l, f.name()+"["+from.Name+"]")
	s.book = &cursor{rows: from.Rows}
	return s
}

// candidates returns the visible sheets that have the layout's headings, and no other use.
func (f *source) candidates(l *layout) []xlsx.Sheet {
	var likely, others []xlsx.Sheet
	for _, from := range f.sheets {
		spoken := from.Hidden || f.taken[from.Name]
		for _, name := range f.opts.Sheets {
			spoken = spoken || isCalled(from, name)
		}
		s := f.openSheet(l, from)
		if spoken || s.findHeader() != nil || l == &placeLayout && (s.readHeader() != nil || s.axes == nil) {
			continue
		}
		if l == &arcLayout && !s.isLikelyArcs() {
			others = append(others, from)
		} else {
			likely = append(likely, from)
		}
	}
	if likely == nil {
		return others
	}
	return likely
}

// isLikelyArcs tells arcs from demands, which have two ends as well, and a transport table from a table of nodes. The
// current row is the header.
func (s *sheet) isLikelyArcs() bool {
	h := newHeader(&s.row, s.opts.Columns)
	if h.missing(&arcLayout) != nil {
		if s.readHeader() != nil {
			return false
		}
		return s.matrix == nil || (&transportReader{sheet: s, head: h}).gather() == nil
	}
	return h.missing(&demandLayout) != nil || slices.ContainsFunc([]role{roleCost, roleCapacity, roleFunction},
		func(r role) bool { return h.candidates(r) != nil })
}

func isCalled(s xlsx.Sheet, name string) bool {
	return strings.EqualFold(strings.TrimSpace(nameOf([]byte(s.Name))), strings.TrimSpace(nameOf([]byte(name))))
}

func sheetNames(sheets []xlsx.Sheet) string {
	var names []string
	for _, s := range sheets {
		names = append(names, quote(s.Name))
	}
	return list(names)
}

// cursor goes through the rows of a workbook's sheet.
type cursor struct {
	rows []xlsx.Row
	line int
}

func (s *sheet) readFromBook() bool {
	for len(s.book.rows) > 0 {
		row := s.book.rows[0]
		s.book.rows, s.book.line = s.book.rows[1:], row.Number
		s.row.reset(row.Number)
		for _, cell := range row.Cells {
			s.row.addCell(cell.Text)
		}
		s.row.pad(s.width)
		if s.row.cells = row.Cells; s.row.width() == 0 || s.row.width() == 1 && isRemark(s.row.cell(0)) {
			continue
		}
		if row.Hidden {
			s.note("the row is hidden, and is read like the others")
		}
		return true
	}
	return false
}

// findHeaderInBook stops at the first row that has the layout's required columns.
func (s *sheet) findHeaderInBook(f *search) error {
	for rows := 0; rows < maxTitleLines && s.read(); rows++ {
		var cells []string
		for k := range min(s.row.width(), maxListed) {
			cells = append(cells, string(s.row.cell(k)))
		}
		if f.accepts(&s.row, []byte(strings.Join(cells, ","))) {
			return nil
		}
	}
	if f.missing == nil {
		return s.Errorf("the sheet is empty")
	}
	return s.ErrorAt(f.line, "found no header with the columns %s; the nearest is %s. Add the headings, or name the "+
		"columns with --column %v=HEADING and so on", f.wanted, f.text, f.missing[0])
}

// checkKnown refuses a workbook's cell that has no value to read.
func (s *sheet) checkKnown(column int) error {
	if s.row.kind(column) != xlsx.Unknown {
		return nil
	}
	return fmt.Errorf("the cell %s holds %s; have a spreadsheet work it out, and save the workbook again",
		xlsx.Reference(column, s.row.line), s.row.cell(column))
}
