package grid

import (
	"bytes"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/internal/xlsx"
)

// sheetSource goes through the rows of a block.
type sheetSource struct {
	log   *Log
	block Block
	done  int // the number of rows that have been read
}

// FromBlock returns the table in a block of a sheet.
func FromBlock(block Block, name string) *Table {
	t := &Table{Log: Log{Name: name}}
	t.source = &sheetSource{log: &t.Log, block: block}
	return t
}

func (s *sheetSource) line() int {
	if s.done == 0 {
		return 0
	}
	return s.block.Rows[s.done-1].Number
}

func (s *sheetSource) seek(row *Row, accept Accept) (found bool, err error) {
	accepts := func() bool {
		var cells [][]byte
		for k := range min(row.Width(), maxListed) {
			cells = append(cells, row.Cell(k))
		}
		return accept(row, bytes.Join(cells, []byte(",")))
	}
	for range maxTitleLines {
		if found, err := s.next(row, 0); !found {
			return false, err
		}
		if accepts() || s.extendFromAbove(row) && accepts() {
			return true, nil
		}
	}
	return false, nil
}

// extendFromAbove adds a last heading that stands a row higher than the others, as Supply may beside Destination.
func (s *sheetSource) extendFromAbove(row *Row) bool {
	if s.done < 2 {
		return false
	}
	above, own, width := s.block.Rows[s.done-2], s.block.Rows[s.done-1], row.Width()
	if above.Number != own.Number-1 || contentOf(above, width) != word {
		return false
	}
	own.Cells = append(slices.Clip(own.Cells[:width]), above.Cells[width])
	row.load(own, s.block.Left)
	return true
}

func (s *sheetSource) first(row *Row, width int) (found bool, err error) { return s.next(row, width) }

func (s *sheetSource) next(row *Row, width int) (found bool, err error) {
	for s.done < len(s.block.Rows) {
		from := s.block.Rows[s.done]
		s.done++
		row.load(from, s.block.Left)
		if row.Pad(width); row.Width() == 0 || row.Width() == 1 && isRemark(row.Cell(0)) {
			continue
		}
		if from.Hidden {
			s.log.warnAt(row.Line, "the row is hidden, and is read like the others")
		}
		return true, nil
	}
	return false, nil
}

// Above returns the row just above the header of a sheet's table, or nil.
func (t *Table) Above() *Row {
	s, ok := t.source.(*sheetSource)
	if !ok {
		return nil
	}
	if above := s.block.Above(t.headerLine); len(above.Rows) > 0 && above.Bottom() == t.headerLine-1 {
		return above.Row(len(above.Rows) - 1)
	}
	return nil
}

// HoldsSums reports whether the current row ends a sheet's table, and has only the sums of the cells above it.
func (t *Table) HoldsSums() bool {
	s, ok := t.source.(*sheetSource)
	if !ok || t.Row.Line != s.block.Bottom() {
		return false
	}
	const rounding = 1e-9
	for column, c := range s.block.Rows[len(s.block.Rows)-1].Cells {
		if !isFilled(c) || c.Kind == xlsx.Unknown {
			continue
		}
		var sum, size float64
		for _, row := range s.block.Rows[s.block.search(t.headerLine+1) : len(s.block.Rows)-1] {
			if contentOf(row, column) == number {
				v, _ := text.ParseFloat([]byte(row.Cells[column].Text)) // a sum leaves text out
				sum, size = sum+v, size+math.Abs(v)
			}
		}
		if v, err := text.ParseFloat([]byte(c.Text)); err != nil || !(math.Abs(v-sum) <= rounding*size) {
			return false
		}
	}
	return true
}
