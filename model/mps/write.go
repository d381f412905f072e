package mps

import (
	"bufio"
	"bytes"
	"cmp"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/sparse"
)

// noBound is how MPS files write an infinite right-hand side.
const noBound = 1e30

// Write writes p as an MPS file, from which [Read] recovers every number exactly. Fields keep to the fixed form's
// columns for as long as they fit. A name that the format cannot hold, or that repeats another, is changed: blanks
// become underscores, one goes before a name that other readers take for a mark, and a number is appended.
// [Caveats] tells which programs cannot read the file.
func Write(w io.Writer, p *model.Program) error {
	if err := p.Validate(); err != nil {
		return err
	}
	wr := &writer{out: bufio.NewWriter(w), p: p}
	wr.chooseNames()
	wr.writeHead()
	wr.writeRows()
	wr.writeColumns()
	wr.writeSides()
	wr.writeBounds()
	wr.writeQuadratic()
	wr.header("ENDATA")
	return wr.out.Flush()
}

type writer struct {
	out *bufio.Writer // keeps its first error for Flush
	p   *model.Program

	objective                  string
	rows, columns              []string
	rhsSet, rangeSet, boundSet string
	free                       bool // a name is too long for the fixed form

	pending      string // a section's keyword, written before its first line so that an empty section is left out
	line, digits []byte
}

func (w *writer) header(line string) { _, _ = w.out.WriteString(line + "\n") }

// record writes a line of data. number may be empty.
func (w *writer) record(kind, first, second string, number []byte) {
	if w.pending != "" {
		w.header(w.pending)
		w.pending = ""
	}
	line := append(append(w.line[:0], ' '), kind...)
	line = append(pad(line, secondField), first...)
	line = append(pad(line, thirdField), second...)
	line = append(pad(line, numberField), number...)
	w.line = append(bytes.TrimRight(line, " "), '\n')
	_, _ = w.out.Write(w.line)
}

// pad adds blanks up to a column, and at least one.
func pad(line []byte, column int) []byte {
	line = append(line, ' ')
	for len(line) < column {
		line = append(line, ' ')
	}
	return line
}

// number returns the shortest text that reads back as v. It is valid until the next call.
func (w *writer) number(v float64) []byte {
	w.digits = strconv.AppendFloat(w.digits[:0], v, 'g', -1, 64)
	return w.digits
}

func (w *writer) writeHead() {
	title := strings.TrimSpace(strings.Map(func(c rune) rune { return max(c, ' ') }, w.p.Name))
	// Clp and GLPK keep the title in a field of limited length.
	title = strings.ToValidUTF8(title[:min(len(title), longestInClp/2)], "")
	if w.free {
		title = cmp.Or(title, "UNNAMED") + " FREE" // or else Clp guesses the form of each line
	}
	w.header(strings.TrimSpace("NAME          " + title))
	if w.p.Maximize {
		w.header("OBJSENSE")
		w.record("", "MAX", "", nil)
	}
}

// rowOf returns the type and right-hand side for a range, and whether it needs an entry in RANGES.
func rowOf(lower, upper float64) (kind string, rhs float64, ranged bool) {
	ranged = !math.IsInf(upper-lower, 0)
	switch {
	case lower == upper:
		return "E", lower, false
	case math.Abs(lower) < math.Abs(upper):
		// The end nearer zero is the right-hand side, since it could not be recovered from the farther one.
		return "G", lower, ranged
	}
	return "L", min(upper, noBound), ranged
}

func (w *writer) writeRows() {
	w.pending = "ROWS"
	w.record("N", w.objective, "", nil)
	for i, name := range w.rows {
		kind, _, _ := rowOf(w.p.RowBounds(i))
		w.record(kind, name, "", nil)
	}
}

func (w *writer) isInteger(j int) bool { return j >= 0 && j < len(w.p.Integer) && w.p.Integer[j] }

func (w *writer) writeColumns() {
	w.header("COLUMNS")
	var byColumn *sparse.CSR
	if w.p.A != nil {
		byColumn = w.p.A.Transpose()
	}
	for j, name := range w.columns {
		if w.isInteger(j) && !w.isInteger(j-1) {
			w.record("", "MARKER", "'MARKER'", []byte("               'INTORG'"))
		}
		var rows []int32
		var values []float64
		if byColumn != nil {
			rows, values = byColumn.Row(j)
		}
		if w.p.Cost[j] != 0 || len(rows) == 0 {
			w.record("", name, w.objective, w.number(w.p.Cost[j]))
		}
		for k, i := range rows {
			w.record("", name, w.rows[i], w.number(values[k]))
		}
		if w.isInteger(j) && !w.isInteger(j+1) {
			w.record("", "MARKER", "'MARKER'", []byte("               'INTEND'"))
		}
	}
}

func (w *writer) writeSides() {
	w.header("RHS") // some readers insist on this section
	if w.p.Constant != 0 {
		w.record("", w.rhsSet, w.objective, w.number(-w.p.Constant))
	}
	for i, name := range w.rows {
		if _, rhs, _ := rowOf(w.p.RowBounds(i)); rhs != 0 {
			w.record("", w.rhsSet, name, w.number(rhs))
		}
	}
	w.pending = "RANGES"
	for i, name := range w.rows {
		lower, upper := w.p.RowBounds(i)
		if kind, _, ranged := rowOf(lower, upper); ranged {
			w.record("", w.rangeSet, name, w.span(kind, lower, upper))
		}
	}
}

// span returns a range that leads from the right-hand side exactly to the other bound.
func (w *writer) span(kind string, lower, upper float64) []byte {
	if span := upper - lower; kind == "G" && lower+span == upper || kind == "L" && upper-span == lower {
		return w.number(span)
	}
	const decimals = longestFloat - len("1.e+00") + 1 // the fewest that ask Read for extra precision
	span := new(big.Float).SetPrec(extraPrecision).Sub(big.NewFloat(upper), big.NewFloat(lower))
	return span.Append(nil, 'e', decimals)
}

// writeBounds relies on no default on which solvers disagree.
func (w *writer) writeBounds() {
	w.pending = "BOUNDS"
	for j, name := range w.columns {
		lower, upper := w.p.Bounds(j)
		switch {
		case lower == upper:
			w.record("FX", w.boundSet, name, w.number(lower))
			continue
		case math.IsInf(lower, 0) && math.IsInf(upper, 0):
			w.record("FR", w.boundSet, name, nil)
			continue
		case math.IsInf(lower, 0):
			w.record("MI", w.boundSet, name, nil)
		case lower != 0:
			w.record("LO", w.boundSet, name, w.number(lower))
		}
		if !math.IsInf(upper, 0) {
			w.record("UP", w.boundSet, name, w.number(upper))
		} else if w.isInteger(j) {
			w.record("PL", w.boundSet, name, nil)
		}
	}
}

func (w *writer) writeQuadratic() {
	if w.p.Quadratic == nil {
		return
	}
	w.pending = "QUADOBJ"
	w.p.Quadratic.DoNonZero(func(i, j int, v float64) {
		if j >= i {
			w.record("", w.columns[i], w.columns[j], w.number(v))
		}
	})
}
