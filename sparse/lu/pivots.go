package lu

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

// threshold is the least share of its column's largest entry that a pivot may be.
const threshold = 0.1

// pivots chooses the order of elimination. Singletons come first, as they change no other entry. What is left is the
// kernel.
type pivots struct {
	// These go by position.
	row, column []int32
	value       []float64
	singletons  int

	placeOfRow []int32
	// The next two go by candidate, and count is that of its entries in the rows that have no pivot.
	placeOfCandidate, count []int32
	// lower has the columns of L by row. above has the kernel's rows of U by candidate.
	lower, above, aboveT triangle
	work, limit          int64

	// byRow lists each row's candidates, and rowCount those of them that have no pivot.
	rowStart, byRow, rowCount, queue []int32
	kernel                           kernel
}

func filled(s []int32, n int, v int32) []int32 {
	s = vec.Resize(s, n)
	for k := range s {
		s[k] = v
	}
	return s
}

func (p *pivots) find(ctx context.Context, a *matrix, candidates []int32, tolerance float64) error {
	p.row, p.column, p.value = p.row[:0], p.column[:0], p.value[:0]
	p.placeOfRow, p.placeOfCandidate = filled(p.placeOfRow, a.rows, none), filled(p.placeOfCandidate, len(candidates), none)
	p.lower.reset()
	p.above.reset()
	p.listRows(a, candidates)
	p.takeColumnSingletons(a, candidates, tolerance)
	p.takeRowSingletons(a, candidates, tolerance)
	p.singletons = len(p.row)
	if p.singletons < a.rows {
		p.kernel.load(p, a, candidates)
		if err := p.kernel.eliminate(ctx, p, candidates, tolerance); err != nil {
			return err
		}
	}
	for i, place := range p.placeOfRow {
		if place == none {
			p.take(int32(i), int32(a.cols+i), 1)
		}
	}
	return ctx.Err()
}

// take records a pivot, whose column of L has been written.
func (p *pivots) take(row, column int32, value float64) (place int32) {
	place = int32(len(p.row))
	p.placeOfRow[row] = place
	p.row, p.column, p.value = append(p.row, row), append(p.column, column), append(p.value, value)
	p.lower.endLine()
	return place
}

func (p *pivots) listRows(a *matrix, candidates []int32) {
	p.rowCount, p.count = filled(p.rowCount, a.rows, 0), vec.Resize(p.count, len(candidates))
	for c, j := range candidates {
		rows, _ := a.column(j)
		p.count[c] = int32(len(rows))
		for _, i := range rows {
			p.rowCount[i]++
		}
	}
	p.rowStart = vec.Resize(p.rowStart, a.rows+1)
	var total int32
	for i, count := range p.rowCount {
		total += count
		p.rowStart[i] = total
	}
	p.rowStart[a.rows], p.byRow, p.work = total, vec.Resize(p.byRow, int(total)), 8*int64(total)
	for c, j := range candidates {
		rows, _ := a.column(j)
		for _, i := range rows {
			p.rowStart[i]--
			p.byRow[p.rowStart[i]] = int32(c)
		}
	}
}

func ones(queue, counts []int32) []int32 {
	queue = queue[:0]
	for k, count := range counts {
		if count == 1 {
			queue = append(queue, int32(k))
		}
	}
	return queue
}

func (p *pivots) takeColumnSingletons(a *matrix, candidates []int32, tolerance float64) {
	p.queue = ones(p.queue, p.count)
	for next := 0; next < len(p.queue); next++ {
		c := p.queue[next]
		rows, values := a.column(candidates[c])
		for k, i := range rows {
			if p.placeOfRow[i] != none || !(math.Abs(values[k]) > tolerance) {
				continue
			}
			p.placeOfCandidate[c], p.rowCount[i] = p.take(i, candidates[c], values[k]), 0
			for _, other := range p.byRow[p.rowStart[i]:p.rowStart[i+1]] {
				if p.count[other]--; p.count[other] == 1 {
					p.queue = append(p.queue, other)
				}
			}
		}
	}
}

// takeRowSingletons needs no threshold where every row must have a pivot, and the singleton is its only choice.
func (p *pivots) takeRowSingletons(a *matrix, candidates []int32, tolerance float64) {
	p.queue = ones(p.queue, p.rowCount)
	for next := 0; next < len(p.queue); next++ {
		i := p.queue[next]
		for _, c := range p.byRow[p.rowStart[i]:p.rowStart[i+1]] {
			if p.placeOfCandidate[c] != none {
				continue
			}
			rows, values := a.column(candidates[c])
			var pivot, largest float64
			for k, other := range rows {
				if other == i {
					pivot = values[k]
				} else if size := math.Abs(values[k]); size > largest && p.placeOfRow[other] == none {
					largest = size
				}
			}
			if size := math.Abs(pivot); !(size > tolerance) || size < threshold*largest && len(candidates) != a.rows {
				break
			}
			for k, other := range rows {
				if other != i && p.placeOfRow[other] == none {
					p.lower.entries = append(p.lower.entries, entry{index: other, value: values[k] / pivot})
					if p.rowCount[other]--; p.rowCount[other] == 1 {
						p.queue = append(p.queue, other)
					}
				}
			}
			p.placeOfCandidate[c] = p.take(i, candidates[c], pivot)
			break
		}
	}
}

// lowerTo hands over L by columns and positions.
func (p *pivots) lowerTo(t *triangle) {
	for k, e := range p.lower.entries {
		p.lower.entries[k].index = p.placeOfRow[e.index]
	}
	*t, p.lower = p.lower, *t
}

// upperTo writes U by columns and positions. In the singletons' rows its entries are those of the matrix.
func (p *pivots) upperTo(t *triangle, a *matrix) {
	// The kernel's rows lose their entries in the candidates that were left out.
	kernel, kept := len(p.above.start)-1, int32(0)
	for k := range kernel {
		line := p.above.entries[p.above.start[k]:p.above.start[k+1]]
		p.above.start[k] = kept
		for _, e := range line {
			if place := p.placeOfCandidate[e.index]; place != none {
				p.above.entries[kept] = entry{index: place - int32(p.singletons), value: e.value}
				kept++
			}
		}
	}
	p.above.start[kernel], p.above.entries = kept, p.above.entries[:kept]
	p.aboveT.transpose(&p.above, kernel)

	t.reset()
	for place, j := range p.column {
		rows, values := a.column(j)
		for k, i := range rows {
			if above := p.placeOfRow[i]; int(above) < min(place, p.singletons) {
				t.entries = append(t.entries, entry{index: above, value: values[k]})
			}
		}
		if k := place - p.singletons; k >= 0 && k < kernel {
			for _, e := range p.aboveT.entries[p.aboveT.start[k]:p.aboveT.start[k+1]] {
				t.entries = append(t.entries, entry{index: e.index + int32(p.singletons), value: e.value})
			}
		}
		t.endLine()
	}
}
