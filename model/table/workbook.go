package table

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/internal/advice"
	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/internal/xlsx"
	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/table/internal/grid"
	"github.com/dikin-go/dikin/model/table/internal/headings"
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
	named := func(form *form) bool { return f.opts.Sheets[form.sheet] != "" }
	found := func(form *form) bool {
		_, settled := f.opts.Sheets[form.sheet]
		return !settled && !hasSupplies && f.candidates(form) != nil
	}
	nodes, pairs := named(&nodeForm), named(&demandForm)
	if !nodes && !pairs {
		// A matrix of nodes may as well hold distances, so it has to be named.
		nodes, pairs = found(&nodeForm), found(&demandForm)
	}
	var demands []commodity.Demand
	switch {
	case nodes && pairs:
		err = advice.Errorf("%s: there are sheets of both nodes and demands, which do not combine; leave one out with "+
			"%v or %v", f.name(), advice.Sheets.Entry(nodeForm.sheet, ""), advice.Sheets.Entry(demandForm.sheet, ""))
	case nodes:
		err = f.nodes(net)
	case pairs:
		demands, err = f.demands(net)
	case found(&supplyForm):
		err = advice.Errorf("%s: the sheet %s has supplies or demands, but no column node; name that with %v, or "+
			"leave the sheet out with %v", f.name(), sheetNames(f.candidates(&supplyForm)[:1]),
			advice.Columns.Entry(headings.Node, "HEADING"), advice.Sheets.Entry(nodeForm.sheet, ""))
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

// supplyForm finds a sheet that was meant for the nodes, whatever its first column is called.
var supplyForm = form{Layout: headings.Layout{Required: [][]headings.Role{supplyRoles}}, sheet: nodeForm.sheet}

// choose returns the sheet that the options name, or else the only one with the form's headings.
func (f *source) choose(form *form) (*grid.Table, error) {
	var found []xlsx.Sheet
	if name := f.opts.Sheets[form.sheet]; name != "" {
		k := slices.IndexFunc(f.sheets, func(s xlsx.Sheet) bool { return isCalled(s, name) })
		if k < 0 {
			return nil, advice.Errorf("%s: no sheet is called %q, which %v gives for the %s; there are %s",
				f.name(), name, advice.Sheets, form.sheet, sheetNames(f.sheets))
		}
		found = f.sheets[k : k+1]
	} else if found = f.candidates(form); found == nil && len(f.sheets) == 1 {
		found = f.sheets // whose own error says more
	}
	switch byName := advice.Sheets.Entry(form.sheet, "NAME"); {
	case len(found) == 0:
		return nil, advice.Errorf("%s: found no sheet with the columns %s among %s; name it with %v, or the "+
			"columns with %v", f.name(), form.Wanted, sheetNames(f.sheets), byName, advice.Columns)
	case len(found) > 1:
		return nil, advice.Errorf("%s: each of the sheets %s could have the %s; choose with %v",
			f.name(), sheetNames(found), form.sheet, byName)
	}
	f.taken[found[0].Name] = true
	return f.tableOn(found[0]), nil
}

// fit says how likely a sheet is to hold a form of table.
type fit int

const (
	unfit fit = iota
	possible
	likely
)

// candidates returns the sheets that fit a form best, among the visible ones that have its headings and no other use.
func (f *source) candidates(form *form) []xlsx.Sheet {
	var found [likely + 1][]xlsx.Sheet
	for _, from := range f.sheets {
		spoken := from.Hidden || f.taken[from.Name]
		for _, name := range f.opts.Sheets {
			spoken = spoken || isCalled(from, name)
		}
		s := &reader{Table: f.tableOn(from), form: form, opts: f.opts}
		if spoken || s.findHeader() != nil {
			continue
		}
		fit := likely
		if form.fit != nil {
			fit = form.fit(s)
		}
		found[fit] = append(found[fit], from)
	}
	if found[likely] == nil {
		return found[possible]
	}
	return found[likely]
}

// tableOn takes the whole of a sheet for one table.
func (f *source) tableOn(sheet xlsx.Sheet) *grid.Table {
	return grid.FromSheet(sheet.Rows, f.name()+"["+sheet.Name+"]")
}

func isCalled(s xlsx.Sheet, name string) bool {
	return strings.EqualFold(strings.TrimSpace(grid.Name([]byte(s.Name))), strings.TrimSpace(grid.Name([]byte(name))))
}

func sheetNames(sheets []xlsx.Sheet) string {
	var names []string
	for _, s := range sheets {
		names = append(names, text.Quote(s.Name))
	}
	return grid.List(names)
}
