package grid

import (
	"bytes"

	"github.com/dikin-go/dikin/internal/xlsx"
)

// sheetSource goes through rows of a workbook's sheet.
type sheetSource struct {
	log  *Log
	rows []xlsx.Row
	last int
}

// FromSheet returns the table in some rows of a sheet.
func FromSheet(rows []xlsx.Row, name string) *Table {
	t := &Table{Log: Log{Name: name}}
	t.source = &sheetSource{log: &t.Log, rows: rows}
	return t
}

func (s *sheetSource) line() int { return s.last }

func (s *sheetSource) seek(row *Row, accept Accept) (found bool, err error) {
	for range maxTitleLines {
		if found, err := s.next(row, 0); !found {
			return false, err
		}
		var cells [][]byte
		for k := range min(row.Width(), maxListed) {
			cells = append(cells, row.Cell(k))
		}
		if accept(row, bytes.Join(cells, []byte(","))) {
			return true, nil
		}
	}
	return false, nil
}

func (s *sheetSource) first(row *Row, width int) (found bool, err error) { return s.next(row, width) }

func (s *sheetSource) next(row *Row, width int) (found bool, err error) {
	for len(s.rows) > 0 {
		from := s.rows[0]
		s.rows, s.last = s.rows[1:], from.Number
		row.reset(from.Number)
		for _, cell := range from.Cells {
			row.addCell(cell.Text)
		}
		row.Pad(width)
		if row.cells = from.Cells; row.Width() == 0 || row.Width() == 1 && isRemark(row.Cell(0)) {
			continue
		}
		if from.Hidden {
			s.log.warnAt(row.Line, "the row is hidden, and is read like the others")
		}
		return true, nil
	}
	return false, nil
}
