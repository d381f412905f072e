package grid

import (
	"slices"
	"strings"
	"unicode"

	"github.com/dikin-go/dikin/internal/xlsx"
)

// IsFigure reports whether a text has digits, and no letters but those of an exponent or a currency's code.
func IsFigure(text string) bool {
	if !strings.ContainsFunc(text, unicode.IsDigit) {
		return false
	}
	letters := strings.TrimFunc(text, func(c rune) bool { return !unicode.IsLetter(c) })
	isCode := len(letters) == len("EUR") && strings.ToUpper(letters) == letters && strings.ContainsAny(text, ".,")
	return letters == "" || isCode || strings.EqualFold(letters, "e") && !unicode.IsLetter(rune(text[0]))
}

// HoldsNumber reports whether a cell has a number, or was probably meant to.
func HoldsNumber(c xlsx.Cell) bool {
	return c.Kind == xlsx.Number || c.Kind == xlsx.Unknown || IsFigure(c.Text)
}

func hasNumber(row xlsx.Row) bool { return slices.ContainsFunc(row.Cells, HoldsNumber) }

// content is a set of the things that cells hold.
type content uint8

const (
	blank content = 1 << iota
	number
	word
)

func contentOf(row xlsx.Row, column int) content {
	switch {
	case column >= len(row.Cells) || !isFilled(row.Cells[column]):
		return blank
	case HoldsNumber(row.Cells[column]):
		return number
	}
	return word
}

// continues reports whether the rows below a gap are more rows of the table above it. In doubt they are not, since rows
// that are left over get noticed, and a second table that is read as more of the first may not.
func continues(table, below Block) bool {
	leastCells := min(2, table.Right-table.Left) // a row with fewer is a title or a note
	body := lastRows(table, leastCells)
	first := below.Rows[0]
	switch {
	case body == nil || filledIn(first) < leastCells:
		return false
	case !hasNumber(body[0]) && hasNumber(first): // there has only been a header
		return true
	case !hasNumber(first) && (len(body) == 1 || !slices.ContainsFunc(body, func(r xlsx.Row) bool { return !hasNumber(r) })):
		return false
	}
	width := 0
	for _, row := range body {
		width = max(width, len(row.Cells))
	}
	// Below names that are numbers, a word may label a whole row at the end, as Demand does, but nothing else.
	if usualIn(body, 0) == number && contentOf(first, 0) == word &&
		(filledIn(first) < width-1 || len(below.Rows) > 1 && contentOf(below.Rows[1], 0) == number) {
		return false
	}
	for _, row := range below.Rows[:min(len(below.Rows), 2)] {
		for column := range min(len(row.Cells), width) {
			if filledIn(row) >= leastCells && clashes(usualIn(body, column), row, column) {
				return false
			}
		}
	}
	return true
}

// lastRows returns a sample of a table's rows below its header, from the last one up. If there are no numbers to tell
// where the header ends, it is among them.
func lastRows(table Block, leastCells int) (body []xlsx.Row) {
	const sample = 16
	numbered := false
	for _, row := range slices.Backward(table.Rows[max(len(table.Rows)-sample, 0):]) {
		if filledIn(row) < leastCells {
			continue
		} else if numbered && !hasNumber(row) {
			break
		}
		body, numbered = append(body, row), numbered || hasNumber(row)
	}
	return body
}

func usualIn(body []xlsx.Row, column int) (usual content) {
	for _, row := range body {
		usual |= contentOf(row, column)
	}
	return usual
}

// clashes reports whether a row's cell is unlike what is usual in its column.
func clashes(usual content, row xlsx.Row, column int) bool {
	switch contentOf(row, column) {
	case blank:
		return column == 0 && usual&blank == 0
	case number:
		return usual&^blank == word
	}
	const longestMark = len("none") // as x, M and inf stand for numbers
	return usual&^blank == number && len(row.Cells[column].Text) > longestMark && column > 0
}
