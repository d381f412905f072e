// Package words formats numbers and lists for sentences.
package words

import (
	"math"
	"strconv"
	"strings"
)

// Digits formats a number to so many significant digits, but never cuts the whole part of one that fits a line.
func Digits(v float64, digits int) string {
	const longestWhole = 1e15
	switch size := math.Abs(v); {
	case math.IsInf(v, 1):
		return "inf"
	case math.IsInf(v, -1):
		return "-inf"
	case size >= math.Pow10(digits-1) && size < longestWhole:
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v+0, 'g', digits, 64) // adding 0 turns -0 into 0
}

// Grouped formats a count with commas between thousands.
func Grouped(n int) string {
	digits := strconv.Itoa(n)
	for k := len(digits) - 3; k > 0; k -= 3 {
		digits = digits[:k] + "," + digits[k:]
	}
	return digits
}

// MaxNamed is the number of names at which a sentence cuts a list short.
const MaxNamed = 5

// List joins the names of the first few items, and counts the rest.
func List[T any](items []T, name func(T) string) string {
	var names []string
	for _, item := range items[:min(len(items), MaxNamed)] {
		names = append(names, name(item))
	}
	list := strings.Join(names, ", ")
	if rest := len(items) - len(names); rest > 0 {
		list += " and " + Grouped(rest) + " more"
	}
	return list
}
