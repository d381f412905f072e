package problem

import (
	"math"
	"slices"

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

// ranking keeps the items with the greatest scores, in memory that does not grow with their number.
type ranking[T any] struct {
	limit, count int
	best         []scored[T]
}

type scored[T any] struct {
	item  T
	score float64
}

// ranked returns the ranking of a whole list.
func ranked[T any](items []T, limit int, score func(T) float64) *ranking[T] {
	r := &ranking[T]{limit: limit}
	for _, item := range items {
		r.add(item, score(item))
	}
	return r
}

// inOrder is the score that keeps a list's own order.
func inOrder[T any](T) float64 { return 0 }

func (r *ranking[T]) add(item T, score float64) {
	r.count++
	k := len(r.best)
	for k > 0 && r.best[k-1].score < score {
		k--
	}
	if k < r.limit {
		r.best = slices.Insert(r.best, k, scored[T]{item, score})
		r.best = r.best[:min(len(r.best), r.limit)]
	}
}

// fill returns t with a row for each item that was kept, or nothing if there is none.
func (r *ranking[T]) fill(t Table, row func(T) []string) []Table {
	if r.count == 0 {
		return nil
	}
	for _, entry := range r.best {
		t.Rows = append(t.Rows, row(entry.item))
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

func withFigures(row []string, numbers ...float64) []string {
	for _, v := range numbers {
		row = append(row, Figure(v))
	}
	return row
}
