package presolve

import (
	"math"
	"math/bits"

	"github.com/dikin-go/dikin/internal/vec"
)

// twins finds lines that are multiples of one another.
type twins struct {
	slots     []slot    // a hash table
	spread    []float64 // zero but while a line is compared
	nearTwins [][2]int32
}

// slot has part of a line's hash, and one more than its index.
type slot struct {
	tag  uint32
	line int32
}

// reset empties the table, and makes room for n lines.
func (t *twins) reset(n int) {
	if n += n/2 + 1; n > cap(t.slots) {
		t.slots = make([]slot, n)
	} else {
		t.slots = t.slots[:n]
		clear(t.slots)
	}
}

// first returns the first line that came with this hash and is still there, which is i if there is none.
func (t *twins) first(l *lines, hash uint64, i int32) int32 {
	for k, _ := bits.Mul64(hash, uint64(len(t.slots))); ; k++ {
		if int(k) == len(t.slots) {
			k = 0
		}
		at := &t.slots[k]
		if at.line == 0 || at.tag == uint32(hash) && l.gone[at.line-1] {
			*at = slot{uint32(hash), i + 1}
		}
		if at.tag == uint32(hash) {
			return at.line - 1
		}
	}
}

// hash gives multiples of a line the same hash, whatever the order of their entries. lead is the entry that it has
// taken as the unit, of a line that must have one.
func (l *lines) hash(i int32) (hash uint64, lead float64) {
	ind, val := l.entries(i)
	least := 0
	for k, j := range ind {
		if j < ind[least] {
			least = k
		}
	}
	unit := 1 / val[least]
	for k, j := range ind {
		hash += hashEntry(j, val[k]*unit)
	}
	return hash, val[least]
}

// hashEntry looks only at the leading digits of v.
func hashEntry(j int32, v float64) uint64 {
	const odd, droppedBits = 0x9e3779b97f4a7c15, 9
	h := (uint64(j+2)<<32 | uint64((math.Float32bits(float32(v))+1<<(droppedBits-1))>>droppedBits)) * odd
	h = (h ^ h>>32) * odd
	return h ^ h>>32
}

// ratio returns the r for which line i is r times line twin, but for a relative difference.
func (t *twins) ratio(l *lines, i, twin int32) (r, difference float64) {
	ind, val := l.entries(i)
	twinInd, twinVal := l.entries(twin)
	if len(ind) != len(twinInd) || len(ind) == 0 {
		return 0, math.Inf(1)
	}
	if n := len(l.crossing.gone); len(t.spread) < n {
		t.spread = make([]float64, n)
	}
	for k, j := range twinInd {
		t.spread[j] = twinVal[k]
	}
	r = val[0] / t.spread[ind[0]]
	for k, j := range ind {
		difference = max(difference, math.Abs((val[k]-r*t.spread[j])/val[k]))
	}
	for _, j := range twinInd {
		t.spread[j] = 0
	}
	if !vec.Finite(r) {
		return 0, math.Inf(1)
	}
	return r, difference
}
