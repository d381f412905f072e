package xlsx

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
)

type sheetReader struct {
	*reader
	rows   []Row
	row    Row
	column int // of the current cell, from 1
	inCell bool

	stored stored // the current cell
	inline richText
	hidden []bool // for each column
}

func (r *reader) readSheet(sheet *Sheet, part string) error {
	if err := r.foresee(part, "</c>"); err != nil {
		return err
	}
	s := &sheetReader{reader: r}
	err := r.walk(part, s.start, s.end)
	sheet.Rows, sheet.HiddenColumns = s.rows, s.hidden
	return err
}

func (s *sheetReader) start(e xml.StartElement) error {
	switch e.Name.Local {
	case "row":
		number := s.row.Number + 1
		if given := attribute(e, "r"); given != "" {
			number, _ = strconv.Atoi(given) // a mistake gives a number that is refused below
		}
		if number <= s.row.Number || number > MaxRows {
			return fmt.Errorf("the row after row %d is out of order, or beyond the limit of %d", s.row.Number, MaxRows)
		}
		s.row, s.column = Row{Number: number, Cells: s.row.Cells[:0], Hidden: isTrue(attribute(e, "hidden"))}, 0
	case "c":
		column := s.column + 1
		if given := attribute(e, "r"); given != "" {
			column, _ = Place(given)
		}
		if column <= s.column || column > maxColumns {
			return fmt.Errorf("a cell in row %d is out of order, or beyond the limit of %d columns", s.row.Number, maxColumns)
		}
		s.column, s.inCell, s.stored = column, true, stored{kind: attribute(e, "t"), style: attribute(e, "s")}
	case "col":
		if isTrue(attribute(e, "hidden")) {
			return s.hide(attribute(e, "min"), attribute(e, "max"))
		}
	case "mergeCell":
		return s.merge(attribute(e, "ref"))
	default:
		s.inline.start(e.Name.Local)
	}
	return nil
}

func (s *sheetReader) end(name string, content []byte) error {
	switch {
	case name == "row" && len(s.row.Cells) > 0:
		s.rows = append(s.rows, Row{s.row.Number, slices.Clone(s.row.Cells), s.row.Hidden})
		s.row.Cells, s.inCell = s.row.Cells[:0], false
		return s.spend(0, 2*cellBytes)
	case !s.inCell:
	case name == "v":
		s.stored.value, s.stored.hasValue = string(content), true
	case name == "f":
		s.stored.isFormula = true
	case name == "c":
		s.inCell, s.stored.inline = false, s.inline.take()
		if cell := s.cellOf(&s.stored); cell.Text != "" {
			// A long shared string costs little to repeat here, but its readers copy it each time.
			const bytesPerCell, shortText = 64, 8
			return cmp.Or(s.spend(len(cell.Text)/bytesPerCell, max(len(cell.Text)-shortText, 0)), s.put(&s.row, s.column, cell))
		}
	default:
		return s.inline.end(name, content)
	}
	return nil
}

// put sets a row's cell in a column, counted from 1.
func (s *sheetReader) put(row *Row, column int, cell Cell) error {
	added := max(column-len(row.Cells), 0)
	if err := s.spend(max(added, 1), added*cellBytes); err != nil {
		return err
	}
	row.Cells = append(row.Cells, make([]Cell, added)...)
	row.Cells[column-1] = cell
	return nil
}

func (s *sheetReader) hide(first, last string) error {
	left, _ := strconv.Atoi(first) // a mistake hides nothing
	right, _ := strconv.Atoi(last)
	if s.hidden == nil {
		s.hidden = make([]bool, maxColumns)
	}
	for column := max(left, 1); column <= min(right, maxColumns); column++ {
		s.hidden[column-1] = true
	}
	const columnsPerCell = 256 // by the time that they take
	return s.spend(maxColumns/columnsPerCell, 0)
}

// merge marks the cells that a range's first cell covers, which would otherwise pass for empty.
func (s *sheetReader) merge(cells string) error {
	first, last, _ := strings.Cut(cells, ":")
	left, top := Place(first)
	right, bottom := Place(cmp.Or(last, first))
	if left < 1 || right < left || right > maxColumns {
		return fmt.Errorf("%s is not a range of cells", text.Quote(cells))
	}
	k, found := slices.BinarySearchFunc(s.rows, top, func(r Row, number int) int { return r.Number - number })
	if !found || left > len(s.rows[k].Cells) || s.rows[k].Cells[left-1].Text == "" {
		return nil
	}
	for shown := s.rows[k].Cells[left-1]; k < len(s.rows) && s.rows[k].Number <= bottom; k++ {
		for column := left; column <= right; column++ {
			cell := Cell{Kind: Merged}
			if column == left && (s.rows[k].Number == top || shown.Kind >= Unknown) {
				cell = shown
			} else if column == left {
				cell.Text, cell.Format = shown.Text, shown.Format
			}
			if err := s.put(&s.rows[k], column, cell); err != nil {
				return err
			}
		}
	}
	return nil
}

// Place returns the column and the row of a reference such as B7, from 1. Each is 0 if it is malformed.
func Place(reference string) (column, row int) {
	for reference != "" && 'A' <= reference[0] && reference[0] <= 'Z' && column <= maxColumns {
		column, reference = 26*column+int(reference[0]-'A')+1, reference[1:]
	}
	row, _ = strconv.Atoi(reference)
	return column, row
}

// Reference names the cell in a column, counted from 0, and the row with a number.
func Reference(column, row int) string {
	name := strconv.Itoa(row)
	for column++; column > 0; column = (column - 1) / 26 {
		name = string(rune('A'+(column-1)%26)) + name
	}
	return name
}
