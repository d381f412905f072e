package nl

import (
	"encoding/binary"

	"github.com/dikin-go/dikin/model/internal/dag"
)

const (
	// maxCount is the limit on each count in a header, and on the operators and operands of all expressions.
	// Memory is taken as data arrives, and never on a header's word.
	maxCount = dag.MaxOperands / 2
	// maxOptions is the most that AMPL's own library takes.
	maxOptions = 9
)

// header is the first ten lines.
type header struct {
	options options

	columns, rows, objectives int
	logical                   int
	entries, gradientEntries  int
	defined                   int
	integers                  [4][2]int // ranges of columns
}

// options are numbers that the writer of the file wants back in the solution.
type options struct {
	values []int
	// boundTolerance is present only if the second value is 3.
	boundTolerance float64
}

func (o options) hasTolerance() bool { return len(o.values) > 1 && o.values[1] == 3 }

func (s *source) readHeader() (h header) {
	if !s.advance() {
		s.failf("the file is empty")
	}
	form := s.character()
	if form != 'g' && form != 'b' {
		s.failf("this is not a .nl file, which starts with g for text or b for binary")
	}
	h.options = s.readOptions()

	sizes := s.counts(3)
	h.columns, h.rows, h.objectives, h.logical = sizes[0], sizes[1], sizes[2], sizes[5]
	if h.columns == 0 {
		s.failf("the file has no variables")
	} else if h.logical > 0 {
		s.failf("logical constraints are not supported, and the file has %d", h.logical)
	}
	s.counts(2) // of nonlinear constraints, which are refused by name when they come
	s.counts(2)
	nonlinear := s.counts(2)
	machine := s.counts(2)
	order := s.byteOrder(form, machine[2])
	h.integers = s.integerRanges(h.columns, nonlinear, s.counts(2))
	nonzeros := s.counts(2)
	h.entries, h.gradientEntries = nonzeros[0], nonzeros[1]
	s.counts(2)
	for _, count := range s.counts(3) {
		h.defined = min(h.defined+count, maxCount)
	}
	s.order = order
	return h
}

func (s *source) readOptions() (o options) {
	if s.hasField() {
		for range s.count("options", maxOptions) {
			o.values = append(o.values, s.integer())
		}
	}
	if o.hasTolerance() && s.hasField() {
		o.boundTolerance = s.finite("the tolerance on bounds")
	}
	s.rest = nil
	return o
}

// counts reads a line of the header. Later versions of the format have added to the least that a line holds.
func (s *source) counts(least int) (counts [6]int) {
	s.record()
	for k := 0; k < least || k < len(counts) && s.hasField(); k++ {
		counts[k] = s.count("items", maxCount)
	}
	s.rest = nil
	return counts
}

func (s *source) byteOrder(form byte, arithmetic int) binary.ByteOrder {
	switch {
	case form != 'b':
		return nil
	case arithmetic == 2:
		return binary.BigEndian
	case arithmetic > 2:
		s.failf("the file's numbers are of kind %d, and not IEEE; write it as text", arithmetic)
	}
	return binary.LittleEndian
}

// integerRanges finds the integer variables, which come last in each of four groups: nonlinear in both the constraints
// and the objectives, in the constraints, in the objectives, and linear.
func (s *source) integerRanges(columns int, nonlinear, integers [6]int) (ranges [4][2]int) {
	inRows, inObjectives, inBoth := nonlinear[0], nonlinear[1], nonlinear[2]
	ends := [4]int{inBoth, inRows, max(inRows, inObjectives), columns}
	for k, count := range [4]int{integers[2], integers[3], integers[4], integers[0] + integers[1]} {
		if count > 0 && (count > ends[k] || ends[k] > columns) {
			s.failf("the numbers of integer variables do not fit the numbers of variables")
		} else if count > 0 {
			ranges[k] = [2]int{ends[k] - count, ends[k]}
		}
	}
	return ranges
}
