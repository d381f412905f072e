package solution

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dikin-go/dikin/internal/archive"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/internal/xlsx"
)

const summarySheet = "summary"

// WriteXLSX writes s as an Excel workbook. It holds what [WriteCSV] writes, on the sheets summary, arcs or columns,
// nodes or rows, and constraints. A list that is too long for a sheet goes on in "arcs 2" and so on.
func WriteXLSX(w io.Writer, s *File) error {
	rows, columns, err := s.dims()
	if err != nil {
		return fmt.Errorf("solution: %w", err)
	}
	words := s.words()
	fields, nodes := s.fields(words), rows-s.Constraints
	summary := xlsx.Table{Name: summarySheet, Header: []string{kindColumn, "value"}, Rows: slices.Values([][]xlsx.Cell{
		{{Text: "status"}, {Text: s.Status.String()}},
		{{Text: "objective"}, numberCell(s.Objective)},
		{{Text: "version"}, numberCell(Version)},
	})}
	return xlsx.Write(w, slices.Concat([]xlsx.Table{summary},
		sheetsOf(words.column, 0, columns, fields, func(f *field) cells { return f.onColumn }),
		sheetsOf(words.row, 0, nodes, fields, func(f *field) cells { return f.onRow }),
		sheetsOf(constraintKind, nodes, rows, fields, func(f *field) cells { return f.onConstraint }),
		sheetsOf(demandKind, 0, len(s.Unmet), fields, onDemand)))
}

// sheetsOf numbers its lines in a first column, so that they can be sorted in a spreadsheet and still be read.
func sheetsOf(kind string, first, end int, fields []field, pick func(*field) cells) (sheets []xlsx.Table) {
	header, lists := []string{kind}, []cells{}
	for k := range fields {
		if list := pick(&fields[k]); !list.empty() {
			header, lists = append(header, fields[k].heading), append(lists, list)
		}
	}
	const perSheet = xlsx.MaxRows - 1
	for start := first; start < end; start += perSheet {
		name := kind + "s"
		if start > first {
			name += " " + strconv.Itoa(len(sheets)+1)
		}
		sheets = append(sheets, xlsx.Table{Name: name, Header: header, Rows: func(yield func([]xlsx.Cell) bool) {
			var row []xlsx.Cell
			for i := start; i < min(start+perSheet, end); i++ {
				row = append(row[:0], numberCell(float64(i-first+1)))
				for _, list := range lists {
					row = append(row, list.cell(i))
				}
				if !yield(row) {
					return
				}
			}
		}})
	}
	return sheets
}

func (c cells) cell(i int) xlsx.Cell {
	switch {
	case i < c.names.Len:
		return xlsx.Cell{Text: c.names.At(i)}
	case i < len(c.numbers):
		return numberCell(c.numbers[i])
	}
	return xlsx.Cell{}
}

func numberCell(v float64) xlsx.Cell {
	if !vec.Finite(v) {
		return xlsx.Cell{}
	}
	return xlsx.NumberCell(v)
}

// readWorkbook tells the sheets by their first heading, and passes over any that the user has added.
func readWorkbook(ctx context.Context, book *archive.Workbook, name string) (*File, error) {
	sheets, err := xlsx.Read(ctx, book.Parts)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	t := &table{objective: math.NaN()}
	network, program := networkWords(), programWords()
	kinds := []string{kindColumn, network.column, network.row, program.column, program.row, constraintKind, demandKind}
	counts := map[string]int{}
	for _, sheet := range sheets {
		if len(sheet.Rows) == 0 || !slices.Contains(kinds, keyword(sheet.Rows[0].Cells[0].Text)) {
			continue
		}
		if line, err := t.addSheet(sheet.Rows, counts); err != nil && !(t.version > Version) {
			return nil, fmt.Errorf("%s[%s]:%d: %w", name, sheet.Name, line, err)
		}
	}
	return t.finish(name)
}

// addSheet turns a sheet's rows into the lines of a CSV solution. Counts has the lines of each kind so far.
func (t *table) addSheet(rows []xlsx.Row, counts map[string]int) (line int, err error) {
	header, rows := rows[0].Cells, rows[1:]
	kind := keyword(header[0].Text)
	t.place, t.width = map[string]int{kindColumn: 0, nameColumn: 1}, max(len(header), 2)
	if kind != kindColumn {
		t.place[nameColumn], t.width = len(header), len(header)+1 // an empty cell, unless the sheet has names
		for k, cell := range header {
			t.placeHeading(cell.Text, k)
		}
		t.place[kindColumn] = 0
		slices.SortStableFunc(rows, func(a, b xlsx.Row) int { return lineNumber(a) - lineNumber(b) })
	}
	record := make([]string, t.width)
	for _, row := range rows {
		clear(record)
		for k, cell := range row.Cells[:min(len(row.Cells), len(header))] {
			record[k] = cell.Text
		}
		if kind != kindColumn {
			if counts[kind]++; lineNumber(row) != counts[kind] {
				return row.Number, fmt.Errorf("want the %s numbered %d; a row has been added or removed", kind, counts[kind])
			}
			record[0] = kind
			for _, heading := range []string{nameColumn, fromColumn, toColumn} {
				if k, ok := t.place[heading]; ok { // a workbook's names need no mark, so they keep any that they have
					record[k] = textMark + record[k]
				}
			}
		}
		if err := t.add(record); err != nil {
			return row.Number, err
		}
	}
	return 0, nil
}

// lineNumber is 0 for a row without one.
func lineNumber(row xlsx.Row) int {
	number, err := strconv.ParseUint(strings.TrimSpace(row.Cells[0].Text), 10, 31)
	if err != nil {
		return 0
	}
	return int(number)
}
