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

	kind, style, value string // the current cell's
	formula, hasValue  bool
	inline             richText
}

func (r *reader) readRows(part string) ([]Row, error) {
	s := &sheetReader{reader: r}
	err := r.walk(part, s.start, s.end)
	return s.rows, err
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
		s.row, s.column = Row{Number: number, Hidden: isTrue(attribute(e, "hidden"))}, 0
	case "c":
		column := s.column + 1
		if given := attribute(e, "r"); given != "" {
			column, _ = place(given)
		}
		if column <= s.column || column > maxColumns {
			return fmt.Errorf("a cell in row %d is out of order, or beyond the limit of %d columns", s.row.Number, maxColumns)
		}
		s.column, s.kind, s.style = column, attribute(e, "t"), attribute(e, "s")
		s.value, s.inCell, s.formula, s.hasValue = "", true, false, false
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
		s.rows, s.row.Cells, s.inCell = append(s.rows, s.row), nil, false
	case !s.inCell:
	case name == "v":
		s.value, s.hasValue = string(content), true
	case name == "f":
		s.formula = true
	case name == "c":
		s.inCell = false
		cell, err := s.cell()
		if err != nil {
			return fmt.Errorf("cell %s: %w", Reference(s.column-1, s.row.Number), err)
		}
		if cell.Text != "" {
			return s.put(&s.row, s.column, cell)
		}
	default:
		return s.inline.end(name, content)
	}
	return nil
}

func (s *sheetReader) cell() (Cell, error) {
	inline, value := s.inline.take(), strings.TrimSpace(s.value)
	switch {
	case s.kind == "inlineStr":
		return Cell{Text: cmp.Or(inline, s.value)}, nil
	case s.kind == "str" && s.hasValue, s.kind == "d":
		return Cell{Text: unescape(s.value)}, nil
	case value == "" && s.formula:
		return Cell{"a formula with no saved value", Unknown}, nil
	case value == "":
		return Cell{}, nil
	case s.kind == "e":
		return Cell{"the error " + text.Quote(value), Unknown}, nil
	case s.kind == "b":
		return Cell{Text: strconv.FormatBool(isTrue(value))}, nil
	case s.kind == "s":
		k, err := strconv.Atoi(value)
		if err != nil || k < 0 || k >= len(s.strings) {
			return Cell{}, fmt.Errorf("the workbook has no string %s", text.Quote(value))
		}
		// A long string costs little to repeat here, but its readers copy it each time.
		const bytesPerCell = 64
		return Cell{Text: s.strings[k]}, s.spend(len(s.strings[k]) / bytesPerCell)
	}
	v, err := text.ParseFloat([]byte(value))
	if err != nil {
		return Cell{}, err
	}
	if k, err := strconv.Atoi(s.style); err == nil && k >= 0 && k < len(s.isDate) && s.isDate[k] {
		return Cell{Text: s.date(v)}, nil
	}
	return NumberCell(v), nil
}

// put sets a row's cell in a column, counted from 1.
func (s *sheetReader) put(row *Row, column int, cell Cell) error {
	added := max(column-len(row.Cells), 0)
	if err := s.spend(max(added, 1)); err != nil {
		return err
	}
	row.Cells = append(row.Cells, make([]Cell, added)...)
	row.Cells[column-1] = cell
	return nil
}

// merge marks the cells that a range's first cell covers, which would otherwise pass for empty.
func (s *sheetReader) merge(cells string) error {
	first, last, _ := strings.Cut(cells, ":")
	left, top := place(first)
	right, bottom := place(cmp.Or(last, first))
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
			if column == left && (s.rows[k].Number == top || shown.Kind == Unknown) {
				cell = shown
			} else if column == left {
				cell.Text = shown.Text
			}
			if err := s.put(&s.rows[k], column, cell); err != nil {
				return err
			}
		}
	}
	return nil
}

// place returns the column and the row of a reference such as B7, from 1. Each is 0 if it is malformed.
func place(reference string) (column, row int) {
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
