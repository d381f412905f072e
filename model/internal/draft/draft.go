// Package draft holds a program while a file is being read, for the readers of MPS and LP files.
package draft

import (
	"context"
	"io"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/internal/sense"
)

// Draft is a file and the part of its program that has been read. The reader fills in the rows' names and bounds.
type Draft struct {
	*text.Scanner
	Program           model.Program
	ColumnNames       Names
	Columns           []Column
	Linear, Quadratic Entries

	warned map[string]bool
}

// Column is a variable. It starts with the bounds 0 and +∞.
type Column struct {
	Cost, Lower, Upper float64
	// Line is where the variable's bounds were last set, or else where it first appeared.
	Line                        int
	HasLower, HasUpper, Integer bool
}

// New starts to read a file. warn may be nil.
func New(ctx context.Context, r io.Reader, name string, warn func(message string)) (*Draft, error) {
	scanner, err := text.NewScanner(ctx, r, name)
	if err != nil {
		return nil, err
	}
	scanner.Warn = warn
	return &Draft{Scanner: scanner, warned: map[string]bool{}}, nil
}

// Warnf reports something doubtful at a line, unless a warning of the same format has been given.
func (d *Draft) Warnf(line int, format string, args ...any) {
	if !d.warned[format] {
		d.warned[format] = true
		d.WarnAt(line, format, args...)
	}
}

// Column returns a variable's number, and adds the variable if it is new.
func (d *Draft) Column(name []byte, line int) int {
	j, added := d.ColumnNames.Add(name)
	if added {
		if len(d.Columns) == cap(d.Columns) {
			d.Columns = slices.Grow(d.Columns, max(j, 64)) // doubling copies far less than append's growth
		}
		d.Columns = append(d.Columns, Column{Upper: math.Inf(1), Line: line})
	}
	return j
}

// QuoteColumn returns a variable's name for a message.
func (d *Draft) QuoteColumn(j int) string { return text.Quote(d.ColumnNames.At(j)) }

// SetLower sets the lower bound that a line gives.
func (c *Column) SetLower(v float64, line int) {
	c.Lower, c.HasLower, c.Line = sense.Bound(v), true, line
}

// SetUpper sets the upper bound that a line gives.
func (c *Column) SetUpper(v float64, line int) {
	c.Upper, c.HasUpper, c.Line = sense.Bound(v), true, line
}

// Empty reports that no number lies between the bounds, as with two infinities of one sign.
func Empty(lower, upper float64) bool { return number.Crossed(lower, upper) }

// Finish checks and returns the program.
func (d *Draft) Finish() (*model.Program, error) {
	p, n := d.Program, len(d.Columns)
	if n == 0 {
		d.Warnf(d.Number(), "the file has no variables")
	}
	p.ColumnNames = d.ColumnNames.Strings()
	p.Cost, p.Lower, p.Upper = make([]float64, n), make([]float64, n), make([]float64, n)
	for j, c := range d.Columns {
		if Empty(c.Lower, c.Upper) {
			return nil, d.ErrorAt(c.Line,
				"variable %s has crossed bounds: no number lies between lower %v and upper %v",
				d.QuoteColumn(j), c.Lower, c.Upper)
		}
		p.Cost[j], p.Lower[j], p.Upper[j] = c.Cost, c.Lower, c.Upper
		if c.Integer {
			if p.Integer == nil {
				p.Integer = make([]bool, n)
			}
			p.Integer[j] = true
		}
	}
	var err error
	if p.A, err = d.Linear.CSR(len(p.RowNames), n); err == nil && d.Quadratic.count > 0 {
		p.Quadratic, err = d.Quadratic.CSR(n, n)
	}
	if err == nil {
		err = p.Validate()
	}
	if err != nil {
		return nil, d.Errorf("after summing repeated coefficients: %w", err)
	}
	return &p, nil
}
