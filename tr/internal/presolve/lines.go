package presolve

import (
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/sparse"
)

// lines holds a matrix by rows or by columns, in no order within a line. Removing a line only marks it, and the lines
// that cross it shed their entries when they are next read.
type lines struct {
	extents  []extent
	gone     []bool
	given    []int32 // where each line began in the original matrix
	ind      []int32
	val      []float64
	crossing *lines
	pending  worklist
}

// extent is a line's place in the storage. It has length entries there, of which count are in lines that are left.
type extent struct{ start, length, room, count int32 }

// init copies the rows of a, and puts them all on the work list.
func (l *lines) init(a *sparse.CSR, crossing *lines) {
	ptr, ind, val := a.Raw()
	n, room := len(ptr)-1, len(ind)+len(ind)/2 // for the lines that grow, and move to the end
	*l = lines{
		extents: memory.Make[extent](n), gone: make([]bool, n), given: ptr, crossing: crossing, pending: newWorklist(n),
		ind: append(memory.Make[int32](room)[:0], ind...), val: append(memory.Make[float64](room)[:0], val...),
	}
	for i := range l.extents {
		length := ptr[i+1] - ptr[i]
		l.extents[i] = extent{ptr[i], length, length, length}
		l.pending.add(int32(i), length)
	}
}

func (l *lines) count(i int32) int { return int(l.extents[i].count) }

// entries returns line i. The slices last until an entry is inserted or deleted.
func (l *lines) entries(i int32) ([]int32, []float64) {
	e := &l.extents[i]
	if e.count != e.length {
		l.shed(e)
	}
	return l.ind[e.start:][:e.count], l.val[e.start:][:e.count]
}

// shed drops a line's entries in the lines that are gone.
func (l *lines) shed(e *extent) {
	ind, val := l.ind[e.start:][:e.length], l.val[e.start:][:e.length]
	kept, gone := 0, l.crossing.gone
	for k, j := range ind {
		if !gone[j] {
			ind[kept], val[kept] = j, val[k]
			kept++
		}
	}
	e.length = e.count
}

// touch puts line i on the work list.
func (l *lines) touch(i int32) {
	if !l.pending.has[i] {
		l.pending.add(i, l.extents[i].count)
	}
}

// touchIf puts the lines that pass the test on the work list.
func (l *lines) touchIf(test func(i int32) bool) {
	for i, gone := range l.gone {
		if !gone && test(int32(i)) {
			l.touch(int32(i))
		}
	}
}

// touchCrossing puts the lines that cross line i on their work list.
func (l *lines) touchCrossing(i int32) {
	ind, _ := l.entries(i)
	for _, j := range ind {
		l.crossing.touch(j)
	}
}

func (l *lines) remove(i int32) {
	ind, _ := l.entries(i)
	for _, j := range ind {
		l.crossing.extents[j].count--
		l.crossing.touch(j)
	}
	l.gone[i] = true
}

// find returns the place in the storage of entry j of line i, or -1.
func (l *lines) find(i, j int32) int {
	e := l.extents[i]
	if k := slices.Index(l.ind[e.start:e.start+e.length], j); k >= 0 {
		return int(e.start) + k
	}
	return -1
}

// at returns the entry where line i crosses j. It searches the shorter of the two.
func (l *lines) at(i, j int32) float64 {
	if l.crossing.extents[j].length < l.extents[i].length {
		l, i, j = l.crossing, j, i
	}
	if k := l.find(i, j); k >= 0 {
		return l.val[k]
	}
	return 0
}

// replace changes an entry that exists, here but not in the crossing lines. Zero deletes it.
func (l *lines) replace(i, j int32, v float64) {
	k := l.find(i, j)
	if l.val[k] = v; v == 0 {
		e := &l.extents[i]
		e.length, e.count = e.length-1, e.count-1
		l.ind[k], l.val[k] = l.ind[e.start+e.length], l.val[e.start+e.length]
	}
}

// insert adds an entry, here but not in the crossing lines.
func (l *lines) insert(i, j int32, v float64) {
	e := &l.extents[i]
	if e.length == e.room {
		// A line stays only if a share of its room is now free, so that the passes over it are few.
		if ind, val := l.entries(i); e.length+e.length/8 >= e.room {
			e.start, e.room = int32(len(l.ind)), e.length+e.length/4+2
			end := len(l.ind) + int(e.room)
			l.ind, l.val = slices.Grow(l.ind, int(e.room))[:end], slices.Grow(l.val, int(e.room))[:end]
			copy(l.ind[e.start:], ind)
			copy(l.val[e.start:], val)
		}
	}
	l.ind[e.start+e.length], l.val[e.start+e.length] = j, v
	e.length, e.count = e.length+1, e.count+1
}

// transposed returns the matrix whose rows are the given crossing lines, and whose columns are the given lines.
func (l *lines) transposed(own, crossing []int32) (*sparse.CSR, error) {
	ptr, next := make([]int32, len(crossing)+1), make([]int32, len(l.crossing.gone))
	for k, j := range crossing {
		next[j], ptr[k+1] = ptr[k], ptr[k]+l.crossing.extents[j].count
	}
	ind, val := memory.Make[int32](int(ptr[len(crossing)])), memory.Make[float64](int(ptr[len(crossing)]))
	for place, i := range own {
		others, vals := l.entries(i)
		for k, j := range others {
			ind[next[j]], val[next[j]] = int32(place), vals[k]
			next[j]++
		}
	}
	return sparse.NewCSR(len(crossing), len(own), ptr, ind, val)
}

// overwrite gives line i's entries new values, here but not in the crossing lines. Zeros are deleted.
func (l *lines) overwrite(i int32, values []float64) {
	ind, val := l.entries(i)
	var kept int32
	for k, v := range values {
		if v != 0 {
			ind[kept], val[kept] = ind[k], v
			kept++
		}
	}
	l.extents[i].length, l.extents[i].count = kept, kept
}
