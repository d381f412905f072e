package table

import (
	"bytes"
	"slices"

	"github.com/dikin-go/dikin/internal/advice"
	"github.com/dikin-go/dikin/model/table/internal/grid"
	"github.com/dikin-go/dikin/model/table/internal/headings"
)

// fit says how likely a block is to be a form of table.
type fit int

const (
	unfit fit = iota
	possible
	likely
)

// choose returns the table that the options name, or else the only one with the form's headings.
func (f *source) choose(form *form) (*block, error) {
	found, err := f.contenders(form)
	if err == nil && len(found) > 1 {
		err = f.rivalry(form, found)
	}
	if err != nil {
		return nil, err
	}
	return found[0], nil
}

func (f *source) rivalry(form *form, found []*block) error {
	return advice.Errorf("%s: each of %s could have the %s; choose with %v, or put them in one table if they belong "+
		"together", f.name(), blockNames(found), form.sheet, advice.Sheets.Entry(form.sheet, "NAME"))
}

// contenders returns one or more blocks that may be the table of a form.
func (f *source) contenders(form *form) ([]*block, error) {
	name := f.opts.Sheets[form.sheet]
	among := f.blocks
	var found []*block
	if name == "" {
		found = f.candidates(form)
	} else {
		among = slices.DeleteFunc(slices.Clone(among), func(b *block) bool { return !b.isCalled(name) })
		found = f.fittest(form, among)
	}
	among = slices.DeleteFunc(slices.Clone(among), func(b *block) bool { return b.header > 0 })
	switch {
	case found != nil:
		return found, nil
	case len(among) > 0 && (name != "" || len(f.sheets) == 1): // whose own error says more
		return []*block{slices.MaxFunc(among, func(a, b *block) int { return len(a.Rows) - len(b.Rows) })}, nil
	case name != "":
		return nil, advice.Errorf("%s: no sheet or table is called %q, which %v gives for the %s, or it is empty; the "+
			"sheets are %s", f.name(), name, advice.Sheets, form.sheet, f.sheetNames())
	}
	return nil, advice.Errorf("%s: found no sheet with the columns %s among %s; name it with %v, or the columns with %v",
		f.name(), form.Wanted, f.sheetNames(), advice.Sheets.Entry(form.sheet, "NAME"), advice.Columns)
}

// candidates returns the tables that fit a form best, among the visible ones that are not named for another use.
func (f *source) candidates(form *form) []*block {
	return f.fittest(form, slices.DeleteFunc(slices.Clone(f.blocks), func(b *block) bool {
		spoken := b.sheet.Hidden
		for kind, name := range f.opts.Sheets {
			spoken = spoken || kind != form.sheet && b.isCalled(name) && (b.alone || !isCalled(b.sheet, name))
		}
		return spoken
	}))
}

// fittest returns the blocks that fit a form best, among those that have not been read.
func (f *source) fittest(form *form, among []*block) []*block {
	var found [likely + 1][]*block
	for _, b := range among {
		if b.header == 0 {
			fit := f.fitOf(b, form)
			found[fit] = append(found[fit], b)
		}
	}
	if found[likely] == nil {
		return found[possible]
	}
	return found[likely]
}

func (f *source) fitOf(b *block, form *form) fit {
	s := f.readerOn(b, form)
	switch {
	case b.isNote() && len(f.opts.Header) > 0 || s.findHeader() != nil || headsChanges(&s.Row, nil):
		return unfit
	case form.sheet != arcForm.sheet && !s.headsList(s.header) && f.fitOf(b, &arcForm) == likely:
		return unfit // a row of arcs has names enough to pass for a matrix's header
	case form.fit != nil:
		return form.fit(s)
	}
	return likely
}

func (f *source) readerOn(b *block, form *form) *reader {
	return &reader{Table: f.tableOn(b), form: form, opts: f.opts}
}

func (f *source) tableOn(b *block) *grid.Table {
	cells := b.Block
	// The headings that are given count the sheet's columns, if the first of them are passed over.
	if gap := slices.IndexFunc(f.opts.Header, func(heading string) bool { return heading != "" }); gap > 0 &&
		len(f.opts.Header) > b.Right-b.Left {
		cells = b.Indented(min(gap, b.Left))
	}
	return grid.FromBlock(cells, f.name()+"["+b.sheet.Name+"]")
}

// chooseParts is like choose, for nodes. They may be in several tables that say different things, as when one has the
// supplies and another the demands. A table that is named still has its other part found.
func (f *source) chooseParts(form *form) ([]*block, error) {
	parts, err := f.contenders(form)
	if err != nil {
		return nil, err
	}
	// A list of capacities, say of lorries, is asked about only if it is all that there is.
	isVague := func(b *block) bool { return f.fitOf(b, &nodeForm) == unfit }
	if sure := slices.DeleteFunc(slices.Clone(parts), isVague); len(sure) > 0 {
		parts = sure
	}
	if f.opts.Sheets[form.sheet] != "" && len(parts) == 1 {
		named := f.factsIn(parts[0], form)
		parts = append(parts, slices.DeleteFunc(f.candidates(form), func(b *block) bool {
			return b == parts[0] || isVague(b) || len(named) == 0 || overlap(named, f.factsIn(b, form))
		})...)
	}
	if len(parts) == 1 {
		return parts, nil
	}
	facts := make([][]headings.Role, len(parts))
	for k, b := range parts {
		facts[k] = f.factsIn(b, form)
		if rival := slices.IndexFunc(facts[:k], func(other []headings.Role) bool { return overlap(other, facts[k]) }); rival >= 0 {
			return nil, f.rivalry(form, []*block{parts[rival], b})
		}
	}
	return parts, nil
}

// hasOnlyHubs reports whether the tables of nodes, if any, give no supplies or demands.
func (f *source) hasOnlyHubs() bool {
	return !slices.ContainsFunc(f.candidates(&nodeForm), func(b *block) bool {
		return overlap(f.factsIn(b, &nodeForm), supplyRoles)
	})
}

func overlap(a, b []headings.Role) bool {
	return slices.ContainsFunc(a, func(r headings.Role) bool { return slices.Contains(b, r) })
}

// factsIn returns the roles of the numbers in a table of nodes. Supply and Demand go by the numbers' signs.
func (f *source) factsIn(b *block, form *form) (facts []headings.Role) {
	s := f.readerOn(b, form)
	if s.findHeader() != nil || s.assignColumns() != nil {
		return nil // reading it will tell why
	}
	_ = s.Each(nil, func() error {
		for _, r := range form.Roles {
			cell := s.cell(r)
			if r == headings.Node || len(bytes.Trim(cell, "0.,")) == 0 {
				continue
			}
			if isNegative := bytes.ContainsAny(grid.Plain(cell)[:min(len(grid.Plain(cell)), 1)], "-("); slices.Contains(supplyRoles, r) {
				if isNegative == (r == headings.Demand) {
					r = headings.Supply
				} else {
					r = headings.Demand
				}
			}
			if !slices.Contains(facts, r) {
				facts = append(facts, r)
			}
		}
		return nil
	})
	return facts
}
