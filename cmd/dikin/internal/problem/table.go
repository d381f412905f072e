package problem

import (
	"math"
	"slices"
	"strconv"

	"github.com/dikin-go/dikin/internal/vec"
)

// Table is a list for people to read.
type Table struct {
	Title, Note string
	Header      []string
	// Labels is the number of columns, from the left, that hold text. The others hold numbers.
	Labels int
	Rows   [][]string
	// Omitted counts the rows beyond the limit.
	Omitted int
}

// ranking keeps the indices with the greatest scores, in memory that does not grow with their number.
type ranking struct {
	limit, count int
	best         []ranked
}

type ranked struct {
	index int
	score float64
}

func (r *ranking) add(index int, score float64) {
	r.count++
	k := len(r.best)
	for k > 0 && r.best[k-1].score < score {
		k--
	}
	if k < r.limit {
		r.best = slices.Insert(r.best, k, ranked{index, score})
		r.best = r.best[:min(len(r.best), r.limit)]
	}
}

// fill returns t with a row for each index that was kept, or nothing if there is none.
func (r *ranking) fill(t Table, row func(index int) []string) []Table {
	if r.count == 0 {
		return nil
	}
	for _, entry := range r.best {
		t.Rows = append(t.Rows, row(entry.index))
	}
	t.Omitted = r.count - len(r.best)
	return []Table{t}
}

// binds reports whether a bound holds and has a price. At an interior-point solution the product of the distance and
// the multiplier is tiny, so the one that is relatively larger is the one that is not zero in the limit.
func binds(value, bound, price, largestPrice float64) bool {
	const (
		nearBound = 1e-4 // relative distance, beyond which a bound does not hold
		noPrice   = 1e-7 // share of the largest price, below which a price is the solver's error
	)
	distance, share := math.Abs(value-bound)/(1+math.Abs(bound)), math.Abs(price)/max(largestPrice, 1)
	return vec.Finite(bound) && distance <= nearBound && share > max(distance, noPrice)
}

func largest(v []float64) (size float64) {
	for _, entry := range v {
		if vec.Finite(entry) {
			size = max(size, math.Abs(entry))
		}
	}
	return size
}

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
