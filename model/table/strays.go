package table

import (
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/internal/advice"
	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/internal/xlsx"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/table/internal/grid"
	"github.com/dikin-go/dikin/model/table/internal/headings"
)

// checkRest refuses a workbook's cells that have not been read, and look like part of the problem on a network. Other
// tables of arcs, nodes and demands are alternatives to those that were chosen.
func (f *source) checkRest(net *network.Network) error {
	used, aside := map[*xlsx.Sheet]bool{}, map[*xlsx.Sheet]bool{}
	for _, b := range f.blocks {
		used[b.sheet] = used[b.sheet] || b.header > 0
		aside[b.sheet] = aside[b.sheet] || b.sheet.Hidden || b.header == 0 && f.hasChanges(b)
	}
	f.opts.Header = nil
	var passed []string
	for _, b := range f.blocks {
		rest := &stray{*b, net}
		if b.header > 0 {
			rest.Block = b.Above(b.header)
		}
		if b.header == 0 && !b.isNote() {
			passed = append(passed, b.name())
		}
		if len(rest.Rows) == 0 || aside[b.sheet] && !used[b.sheet] {
			continue
		}
		if sign := rest.doubt(used[b.sheet], f.isSearched); sign != "" && (b.header > 0 || !f.isAlternative(b)) {
			return f.tableOn(b).ErrorAt(rest.Top(), "the cells %s have %s, and are in no table that is read. %w",
				rest.extent(), sign, rest.remedy())
		}
	}
	f.warnOfLimitsAtNodes()
	if passed != nil && f.opts.Explain != nil {
		f.opts.Explain(fmt.Sprintf("%s: not read: %s", f.name(), grid.List(passed)))
	}
	return nil
}

// warnOfLimitsAtNodes points to a table of hubs or closed zones beside the arcs. Unlike supplies, those are not replaced
// by demands or trips from elsewhere.
func (f *source) warnOfLimitsAtNodes() {
	if _, settled := f.opts.Sheets[nodeForm.sheet]; settled || !slices.Contains(f.read, arcForm.sheet) {
		return
	}
	for _, b := range slices.Concat(f.candidates(&nodeForm), f.candidates(&zoneForm)) {
		s := f.readerOn(b, &placeForm)
		if s.findHeader() == nil && slices.ContainsFunc(append([]headings.Role{headings.Through}, hubRoles...), s.header.Has) {
			s.Warn("this table limits the flow through nodes, and counts only if the workbook is also given for the nodes")
			s.opts.Explain = nil
			s.report()
		}
	}
}

// hasChanges reports whether a block is a table of what-ifs, which has two ends as arcs do.
func (f *source) hasChanges(b *block) bool {
	found, _ := f.tableOn(b).FindHeader(headsChanges) // an empty table has none
	return found
}

// isAlternative reports whether a block is a table that was not chosen, or is named for another reader.
func (f *source) isAlternative(b *block) bool {
	for kind, name := range f.opts.Sheets {
		if b.isCalled(name) && !slices.Contains(f.read, kind) {
			return true
		}
	}
	return f.fitOf(b, &arcForm) == likely || !f.isSearched &&
		slices.ContainsFunc([]*form{&nodeForm, &demandForm, &zoneForm}, func(form *form) bool { return f.fitOf(b, form) > unfit })
}

// stray is a block that has no role.
type stray struct {
	block
	net *network.Network
}

// doubt says what makes the cells look like part of the problem, or returns "". Less is needed beside a table that has
// been read, and where only the headings have told which tables those are.
func (s *stray) doubt(isBeside, isSearched bool) string {
	topic := s.topic()
	if node := s.nodeWithNumbers(); node != "" &&
		(topic == headings.Problem || topic == headings.UnknownTopic && (isBeside || isSearched)) {
		return "numbers for the node " + text.Quote(node)
	}
	if !isBeside || topic == headings.Background {
		return ""
	}
	for k, row := range s.Rows {
		var nodes []string
		for column, c := range row.Cells {
			if s.isNode(c) && !grid.HoldsNumber(c) {
				nodes = append(nodes, text.Quote(c.Shown()))
			}
			if c.Kind == xlsx.Text && (s.hasNumber(k, column+1) || s.hasNumber(k+1, column)) && headings.IsQuantity([]byte(c.Text)) {
				return "a number for " + text.Quote(c.Text)
			}
		}
		if len(nodes) > 1 && s.header == 0 {
			return "the nodes " + grid.List(nodes)
		}
	}
	return ""
}

func (s *stray) remedy() error {
	skip := advice.Skip.To(s.address())
	switch head := min(s.Head(), len(s.Rows)-1); {
	case s.header > 0:
		return advice.Errorf("Leave an empty row between them and the table below")
	case slices.ContainsFunc(s.Rows[head].Cells[1:], s.isNode) && head+1 < len(s.Rows) && s.hasNumber(head+1, 1):
		return advice.Errorf("If they are a matrix of demands, give %v; if they are costs or limits, make them a column "+
			"of the arcs; if they are no part of the problem, give %v", advice.Sheets.Entry(demandForm.sheet, s.name()), skip)
	}
	return advice.Errorf("Put them in the table of arcs, nodes or demands, under its headings; or if they are no part of "+
		"the problem, give %v", skip)
}

func (s *stray) isNode(c xlsx.Cell) bool {
	_, ok := s.net.Lookup(grid.Name([]byte(c.Shown())))
	return ok
}

func (s *stray) hasNumber(k, column int) bool {
	return k < len(s.Rows) && column < len(s.Rows[k].Cells) && grid.HoldsNumber(s.Rows[k].Cells[column])
}

// nodeWithNumbers returns a node that has a number in its row, or just below it. Any number might be a node's name, so
// one counts only in the first column.
func (s *stray) nodeWithNumbers() string {
	for k, row := range s.Rows {
		last := len(row.Cells) - 1
		for last >= 0 && !s.hasNumber(k, last) {
			last--
		}
		for column, c := range row.Cells {
			if grid.HoldsNumber(c) {
				if column == 0 && last > 0 && s.isNode(c) {
					return c.Shown()
				}
			} else if (last >= 0 || s.hasNumber(k+1, column)) && s.isNode(c) {
				return c.Shown()
			}
		}
	}
	return ""
}

// topic goes by the caption, the titles and the headings, and by the sheet's name if the block has it to itself.
// Headings alone make it background only if each column of numbers has such a one.
func (s *stray) topic() headings.Topic {
	titles, own := headings.TopicOf(s.Caption), headings.UnknownTopic
	if s.alone && s.header == 0 {
		titles = max(titles, headings.TopicOf(s.sheet.Name))
	}
	head, explained := s.Head(), true
	for k, row := range s.Rows[:min(head+1, len(s.Rows))] {
		for column, c := range row.Cells {
			if c.Kind != xlsx.Text || c.Text == "" || s.isNode(c) {
				continue
			}
			if topic := headings.TopicOf(c.Text); k < head {
				titles = max(titles, topic)
			} else {
				own = max(own, topic)
				explained = explained && (topic != headings.UnknownTopic || column == 0 || !s.hasNumber(k+1, column))
			}
		}
	}
	if own == headings.Background && !explained {
		return titles
	}
	return max(titles, own)
}
