package lu

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
)

const (
	// searched is the number of lines with an acceptable pivot after which the search settles for the best so far.
	searched = 3
	// noise is the share of its terms below which an entry has cancelled.
	noise = 1e-14
	// workPerLook is how often the context is looked at.
	workPerLook = 1 << 20
)

// kernel is the part of the matrix that Gaussian elimination has yet to reach: its columns with their values, and the
// pattern of its rows.
type kernel struct {
	columns lines[entry]
	rows    lines[int32]
	largest []float64 // in each column
	// multiplier is the pivot's column of L, by row, and visit tells which of those rows a column has.
	multiplier []float64
	visit      []int32
	visits     int32
}

// lines are rows or columns that can grow. Those of the same length are linked, in a list for each.
type lines[T any] struct {
	items []T
	span  []span
	head  []int32 // by length
}

type span struct{ start, length, room, before, after int32 }

func (l *lines[T]) reset(count, longest int) {
	l.items, l.span, l.head = l.items[:0], vec.Resize(l.span, count), filled(l.head, longest+1, none)
	clear(l.span)
}

func (l *lines[T]) of(k int32) []T {
	s := &l.span[k]
	return l.items[s.start : s.start+s.length]
}

// reserve moves a line to the end, with so much room.
func (l *lines[T]) reserve(k, room int32) {
	old, start := l.of(k), len(l.items)
	l.items = slices.Grow(l.items, int(room))[:start+int(room)]
	copy(l.items[start:], old)
	l.span[k].start, l.span[k].room = int32(start), room
}

func (l *lines[T]) add(k int32, item T) {
	s := &l.span[k]
	if s.length == s.room {
		l.reserve(k, 2*s.room+2)
	}
	l.items[s.start+s.length] = item
	s.length++
}

func (l *lines[T]) remove(k int32, at int) {
	s := &l.span[k]
	s.length--
	l.items[int(s.start)+at] = l.items[s.start+s.length]
}

func (l *lines[T]) link(k int32) {
	s := &l.span[k]
	s.before, s.after, l.head[s.length] = none, l.head[s.length], k
	if s.after != none {
		l.span[s.after].before = k
	}
}

func (l *lines[T]) unlink(k int32) {
	s := &l.span[k]
	if s.before == none {
		l.head[s.length] = s.after
	} else {
		l.span[s.before].after = s.after
	}
	if s.after != none {
		l.span[s.after].before = s.before
	}
}

func (k *kernel) load(p *pivots, a *matrix, candidates []int32) {
	longest := max(a.rows, len(candidates))
	k.columns.reset(len(candidates), longest)
	k.rows.reset(a.rows, longest)
	k.largest, k.multiplier = vec.Zeroed(k.largest, len(candidates)), vec.Zeroed(k.multiplier, a.rows)
	k.visit, k.visits = filled(k.visit, a.rows, 0), 0
	for i, place := range p.placeOfRow {
		if place == none {
			k.rows.reserve(int32(i), p.rowCount[i]+2)
		}
	}
	for c := range int32(len(candidates)) {
		if p.placeOfCandidate[c] != none {
			continue
		}
		k.columns.reserve(c, p.count[c]+2)
		rows, values := a.column(candidates[c])
		for t, i := range rows {
			if p.placeOfRow[i] == none && values[t] != 0 {
				k.columns.add(c, entry{index: i, value: values[t]})
				k.rows.add(i, c)
				k.largest[c] = max(k.largest[c], math.Abs(values[t]))
			}
		}
		k.columns.link(c)
	}
	for i, place := range p.placeOfRow {
		if place == none {
			k.rows.link(int32(i))
		}
	}
}

func (k *kernel) eliminate(ctx context.Context, p *pivots, candidates []int32, tolerance float64) error {
	for look := p.work; ; {
		if p.work >= look {
			if err := ctx.Err(); err != nil {
				return err
			}
			if p.work > p.limit {
				return ErrWork
			}
			look = p.work + workPerLook
		}
		i, c := k.choose(p, tolerance)
		if c == none {
			return nil
		}
		p.placeOfCandidate[c] = p.take(i, candidates[c], k.pivot(p, i, c))
	}
}

// choose is Markowitz's rule: among the stable pivots of the shortest lines, it takes the one that can cause least fill.
// It discards the dependent columns that it meets.
func (k *kernel) choose(p *pivots, tolerance float64) (row, column int32) {
	row, column = none, none
	least, share, seen := int64(math.MaxInt64), 0.0, 0
	consider := func(i, c int32, size float64) {
		fill := int64(k.rows.span[i].length-1) * int64(k.columns.span[c].length-1)
		if size > tolerance && size >= threshold*k.largest[c] && (fill < least || fill == least && size > share*k.largest[c]) {
			row, column, least, share = i, c, fill, size/k.largest[c]
		}
	}
	enough := func(length int64) bool {
		seen++
		return column != none && (seen >= searched || least <= (length-1)*(length-1))
	}
	for length := int64(1); length < int64(len(k.columns.head)); length++ {
		for c := k.columns.head[length]; c != none; {
			next := k.columns.span[c].after
			if !(k.largest[c] > tolerance) {
				k.discard(c)
			} else {
				for _, e := range k.columns.of(c) {
					consider(e.index, c, math.Abs(e.value))
				}
				if p.work += length; enough(length) {
					return row, column
				}
			}
			c = next
		}
		for i := k.rows.head[length]; i != none; i = k.rows.span[i].after {
			for _, c := range k.rows.of(i) {
				if line := k.columns.of(c); (length-1)*int64(len(line)-1) < least {
					consider(i, c, math.Abs(line[find(line, i)].value))
					p.work += int64(len(line))
				}
			}
			if enough(length) {
				return row, column
			}
		}
	}
	return row, column
}

func find(line []entry, i int32) int {
	at := 0
	for line[at].index != i {
		at++
	}
	return at
}

func (k *kernel) discard(c int32) {
	k.columns.unlink(c)
	for _, e := range k.columns.of(c) {
		k.rows.unlink(e.index)
		k.leaveRow(e.index, c)
		k.rows.link(e.index)
	}
}

func (k *kernel) leaveRow(i, c int32) { k.rows.remove(i, slices.Index(k.rows.of(i), c)) }

// pivot writes a column of L and a row of U, and subtracts their product from the kernel.
func (k *kernel) pivot(p *pivots, row, column int32) float64 {
	k.columns.unlink(column)
	line, first := k.columns.of(column), len(p.lower.entries)
	pivot := line[find(line, row)].value
	for _, e := range line {
		k.rows.unlink(e.index)
		p.work += int64(k.rows.span[e.index].length) + 4*lineWork
		if k.leaveRow(e.index, column); e.index != row {
			k.multiplier[e.index] = e.value / pivot
			p.lower.entries = append(p.lower.entries, entry{index: e.index, value: e.value / pivot})
		}
	}
	below := p.lower.entries[first:]
	for t := range k.rows.span[row].length {
		c := k.rows.of(row)[t] // the rows may move as others grow
		k.columns.unlink(c)
		line := k.columns.of(c)
		at := find(line, row)
		u := line[at].value
		k.columns.remove(c, at)
		p.above.entries = append(p.above.entries, entry{index: c, value: u})
		p.work += int64(2*len(line)+len(below)) + 4*lineWork
		k.subtract(c, u, below)
		k.columns.link(c)
	}
	p.above.endLine()
	for _, e := range below {
		k.multiplier[e.index] = 0
		k.rows.link(e.index)
	}
	return pivot
}

// subtract takes u times the multipliers from a column.
func (k *kernel) subtract(c int32, u float64, below []entry) {
	k.visits++
	line, multiplier, largest, missing := k.columns.of(c), k.multiplier, 0.0, len(below)
	for t := len(line) - 1; t >= 0; t-- {
		e := &line[t]
		if l := multiplier[e.index]; l != 0 {
			term := l * u
			e.value, k.visit[e.index], missing = e.value-term, k.visits, missing-1
			if math.Abs(e.value) <= noise*math.Abs(term) {
				k.leaveRow(e.index, c)
				k.columns.remove(c, t)
				continue
			}
		}
		if size := math.Abs(e.value); size > largest {
			largest = size
		}
	}
	for t := 0; missing > 0; t++ {
		if e := below[t]; k.visit[e.index] != k.visits {
			v := -e.value * u
			k.columns.add(c, entry{index: e.index, value: v})
			k.rows.add(e.index, c)
			if missing--; math.Abs(v) > largest {
				largest = math.Abs(v)
			}
		}
	}
	k.largest[c] = largest
}
