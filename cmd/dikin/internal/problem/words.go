package problem

import (
	"math"
	"strconv"
	"strings"
	"time"
)

// Figure formats a number with as many digits as the default tolerance makes good.
func Figure(v float64) string { return Digits(v, 7) }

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

// Count returns a count and its noun, such as "1 arc" or "2,048 arcs".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Grouped(n) + " " + noun
}

// Duration formats a time to about three digits.
func Duration(d time.Duration) string {
	if d < time.Second {
		return Digits(float64(d.Microseconds())/1e3, 3) + " ms"
	}
	return Digits(d.Seconds(), 3) + " s"
}

// roughly formats a number of which only the size matters.
func roughly(r float64) string {
	if r == 0 {
		return "0"
	}
	return strconv.FormatFloat(r, 'e', 1, 64)
}

// maxNamed is the number of names at which a sentence cuts a list short.
const maxNamed = 5

// nameList joins the names of the first few items, and counts the rest.
func nameList[T any](items []T, name func(T) string) string {
	var names []string
	for _, item := range items[:min(len(items), maxNamed)] {
		names = append(names, name(item))
	}
	list := strings.Join(names, ", ")
	if rest := len(items) - len(names); rest > 0 {
		list += " and " + Grouped(rest) + " more"
	}
	return list
}
