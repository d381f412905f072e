package presolve

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

// step records one change to the program. Its kind says which fields it uses.
type step struct {
	kind kind
	// gaveLower and gaveUpper say which bounds the change tightened.
	gaveLower, gaveUpper bool
	line, other          int32 // the row or column that it concerns, and a second one
	// The step has so many entries of a line, from index on in its page, and their values from value on.
	// Its other numbers come after those.
	entries, index, value int32
	factor                float64
}

type kind uint8

const (
	fixedColumn kind = iota
	forcingRow
	boundFromRow
	parallelRow
	rowOperation
	absorbedColumn
	mergedColumn
)

// stack holds the steps in the order that they were taken, in pages, so that it grows without being copied.
type stack struct {
	pages []page
	// substituted reports that some column's value depends on others.
	substituted bool
}

// page is some steps with their data. Every vector that passes through its methods has the original numbering, and is
// zero in the lines that a step has yet to bring back.
type page struct {
	steps []step
	ind   []int32
	val   []float64
}

// none is the index of no line.
const none = -1

// push adds a step with a copy of a line, less its entry in the crossing line except. It returns the copy.
func (s *stack) push(t step, ind []int32, val []float64, except int32, numbers ...float64) ([]int32, []float64) {
	p := s.pageFor(len(ind), len(ind)+len(numbers))
	t.index, t.value = int32(len(p.ind)), int32(len(p.val))
	for k, i := range ind {
		if i != except {
			p.ind, p.val = append(p.ind, i), append(p.val, val[k])
		}
	}
	t.entries = int32(len(p.ind)) - t.index
	p.val, p.steps = append(p.val, numbers...), append(p.steps, t)
	return p.entries(&t)
}

// pageFor returns a page with room for a step with so many indices and values.
func (s *stack) pageFor(indices, values int) *page {
	const firstSteps, mostSteps, indicesPerStep, valuesPerStep = 32, 1 << 13, 2, 4
	steps := firstSteps
	if len(s.pages) > 0 {
		p := &s.pages[len(s.pages)-1]
		if len(p.steps) < cap(p.steps) && len(p.ind)+indices <= cap(p.ind) && len(p.val)+values <= cap(p.val) {
			return p
		}
		steps = min(2*cap(p.steps), mostSteps)
	}
	s.pages = append(s.pages, page{
		make([]step, 0, steps), make([]int32, 0, indices+indicesPerStep*steps), make([]float64, 0, values+valuesPerStep*steps),
	})
	return &s.pages[len(s.pages)-1]
}

// forward yields the steps in the order that they were taken.
func (s *stack) forward(yield func(*page, *step) bool) {
	for n := range s.pages {
		p := &s.pages[n]
		for k := range p.steps {
			if !yield(p, &p.steps[k]) {
				return
			}
		}
	}
}

// backward yields them from the last.
func (s *stack) backward(yield func(*page, *step) bool) {
	for n := len(s.pages) - 1; n >= 0; n-- {
		p := &s.pages[n]
		for k := len(p.steps) - 1; k >= 0; k-- {
			if !yield(p, &p.steps[k]) {
				return
			}
		}
	}
}

func (p *page) entries(t *step) ([]int32, []float64) {
	return p.ind[t.index:][:t.entries], p.val[t.value:][:t.entries]
}

func (p *page) number(t *step, k int) float64 { return p.val[int(t.value+t.entries)+k] }

// dot returns the product of a step's entries with v.
func (p *page) dot(t *step, v []float64) float64 {
	var sum, size float64
	ind, val := p.entries(t)
	for k, i := range ind {
		term := val[k] * v[i]
		sum, size = sum+term, size+math.Abs(term)
	}
	return cleaned(sum, size)
}

// subtract takes factor times a step's entries from v.
func (p *page) subtract(t *step, factor float64, v []float64) {
	ind, val := p.entries(t)
	for k, i := range ind {
		term := factor * val[k]
		v[i] = cleaned(v[i]-term, math.Abs(term))
	}
}

// cleaned returns zero for a sum that is only the rounding error of terms of the given size, as certificates need.
func cleaned(sum, size float64) float64 {
	const noise = 1e-14
	if math.Abs(sum) <= noise*size && vec.Finite(size) {
		return 0
	}
	return sum
}
