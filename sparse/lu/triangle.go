package lu

import (
	"math"
	"math/bits"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
)

type entry struct {
	index int32
	next  int32 // of a late entry: the one before it in its line, counted from 1
	value float64
}

// triangle is a triangular matrix without its diagonal, by rows or by columns.
type triangle struct {
	start   []int32
	entries []entry
	// Updates add late entries to lines that are complete. last has each line's latest, counted from 1.
	last []int32
	late []entry
	// first is the number of lines before any update.
	first int
}

func (t *triangle) reset() {
	t.start, t.entries, t.last = append(t.start[:0], 0), t.entries[:0], t.last[:0]
}

func (t *triangle) endLine() {
	t.start, t.last = append(t.start, int32(len(t.entries))), append(t.last, 0)
}

func (t *triangle) truncate(lines int) {
	t.start, t.entries, t.late, t.first = t.start[:lines+1], t.entries[:t.start[lines]], t.late[:0], lines
	t.last = vec.Resize(t.last, lines)
	clear(t.last)
}

// cross adds an entry to the new line, at place, of one triangle, and so to line p of its transpose.
func cross(t, transpose *triangle, p, place int32, value float64) {
	t.entries = append(t.entries, entry{index: p, value: value})
	transpose.late = append(transpose.late, entry{place, transpose.last[p], value})
	transpose.last[p] = int32(len(transpose.late))
}

func (t *triangle) transpose(of *triangle, lines int) {
	t.start, t.entries = vec.Resize(t.start, lines+1), slices.Grow(t.entries[:0], len(of.entries))[:len(of.entries)]
	clear(t.start)
	for _, e := range of.entries {
		t.start[e.index]++
	}
	for p := range lines {
		t.start[p+1] += t.start[p]
	}
	for p := lines - 1; p >= 0; p-- {
		for _, e := range of.entries[of.start[p]:of.start[p+1]] {
			t.start[e.index]--
			t.entries[t.start[e.index]] = entry{index: int32(p), value: e.value}
		}
	}
}

// sweep is a vector on its way through the triangles. A bit marks each entry that may not be zero, so the marks give
// the order of elimination with no search of the graph. Between solves all are zero.
type sweep struct {
	value []float64
	marks []uint64
	// work counts entries, and updateWork those that updates have added.
	work, updateWork int64
}

// Work is counted in entries. A line costs as much as lineWork of them, and wordsPerWork words of marks as one.
const lineWork, wordsPerWork = 4, 4

func (s *sweep) resize(n int) {
	words := (n + 63) / 64
	s.value = slices.Grow(s.value[:min(n, len(s.value))], max(n-len(s.value), 0))[:n]
	s.marks = slices.Grow(s.marks[:min(words, len(s.marks))], max(words-len(s.marks), 0))[:words]
}

func (s *sweep) load(index []int32, value []float64, place []int32) {
	for k, i := range index {
		if v := value[k]; v != 0 {
			p := place[i]
			s.value[p] = v
			s.marks[p>>6] |= 1 << (p & 63)
		}
	}
}

// eliminate subtracts v times a line.
func (s *sweep) eliminate(t *triangle, p int, v float64) {
	value, marks := s.value, s.marks
	line := t.entries[t.start[p]:t.start[p+1]]
	for _, e := range line {
		value[e.index] -= v * e.value
		marks[e.index>>6] |= 1 << (e.index & 63)
	}
	s.work += int64(len(line)) + lineWork
	if p >= t.first {
		s.updateWork += int64(len(line)) + lineWork
	}
	for k := t.last[p]; k != 0; {
		e := &t.late[k-1]
		value[e.index] -= v * e.value
		marks[e.index>>6] |= 1 << (e.index & 63)
		k = e.next
		s.work, s.updateWork = s.work+2, s.updateWork+2
	}
}

// ascend solves with a lower triangle by columns, whose pivots are 1 or have the given inverses. The solution stays in
// the sweep, and is copied to dst.
func (s *sweep) ascend(dst *Vector, t *triangle, inverse []float64, drop float64) {
	dst.Reset()
	for word := range s.marks {
		for pending := s.marks[word]; pending != 0; {
			bit := bits.TrailingZeros64(pending)
			p := word<<6 | bit
			v := s.value[p]
			if math.Abs(v) <= drop {
				v = 0
			} else if inverse != nil {
				v *= inverse[p]
			}
			if s.value[p] = v; v != 0 {
				dst.Append(int32(p), v)
				s.eliminate(t, p, v)
			}
			pending = s.marks[word] & (^uint64(1) << bit)
		}
	}
	s.work += int64(2 * len(s.marks) / wordsPerWork)
}

// descend solves with an upper triangle by columns, and moves the solution to dst under the positions' names. It leaves
// out the positions that have none. With a nil dst it only empties the sweep.
func (s *sweep) descend(dst *Vector, t *triangle, inverse []float64, names []int32, drop float64) {
	if dst == nil {
		dst, drop = &Vector{}, math.Inf(1)
	}
	dst.Reset()
	marks := s.marks
	for word := len(marks) - 1; word >= 0; word-- {
		for marks[word] != 0 {
			bit := 63 - bits.LeadingZeros64(marks[word])
			marks[word] &^= 1 << bit
			p := word<<6 | bit
			v := s.value[p]
			if s.value[p] = 0; math.Abs(v) <= drop {
				continue
			}
			if inverse != nil {
				if v *= inverse[p]; v == 0 {
					continue
				}
			}
			if s.eliminate(t, p, v); p < len(names) {
				dst.Append(names[p], v)
			}
		}
	}
}

// dot returns the product of two vectors by position, and the sum of the sizes of its terms.
func (s *sweep) dot(a, b *Vector) (sum, size float64) {
	for k, p := range a.Index {
		s.value[p] = a.Value[k]
	}
	for k, p := range b.Index {
		term := s.value[p] * b.Value[k]
		sum, size = sum+term, size+math.Abs(term)
	}
	for _, p := range a.Index {
		s.value[p] = 0
	}
	return sum, size
}
