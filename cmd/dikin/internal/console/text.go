package console

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Printable replaces control characters, so that a name in a file cannot move the cursor or break a line.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, s)
}

// cellsOf returns the number of a terminal's columns that a character takes.
func cellsOf(r rune) int {
	if unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

func cells(s string) (count int) {
	for _, r := range s {
		count += cellsOf(r)
	}
	return count
}

// clip returns as much of s as fits in so many columns.
func clip(s string, room int) string {
	for k, r := range s {
		room -= cellsOf(r)
		if room < 0 {
			return s[:k]
		}
	}
	return s
}
