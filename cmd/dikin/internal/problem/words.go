package problem

import (
	"strconv"
	"time"

	"github.com/dikin-go/dikin/internal/words"
)

// Figure formats a number with as many digits as the default tolerance makes good.
func Figure(v float64) string { return Digits(v, 7) }

// Digits formats a number to so many significant digits.
func Digits(v float64, digits int) string { return words.Digits(v, digits) }

// Grouped formats a count with commas between thousands.
func Grouped(n int) string { return words.Grouped(n) }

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

const maxNamed = words.MaxNamed

func nameList[T any](items []T, name func(T) string) string { return words.List(items, name) }
