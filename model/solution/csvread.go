package solution

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr"
)

// maxUnused is the limit on the lines that hold nothing or are not understood. A spreadsheet may add a million.
const maxUnused = 1 << 22

// table gathers the lines of a CSV solution.
type table struct {
	place  map[string]int // of each heading
	width  int            // of the header
	record []string       // the current line
	unused int            // the lines that gave nothing

	decimalComma bool // a comma in a number is its decimal mark

	columns, rows, from, to                             []string
	x, reducedCosts, travelTimes, ray, rowDuals, farkas []float64
	constraints                                         []string
	prices, constraintWeights                           []float64
	tolls, lengths, supplies                            []float64
	breakdown                                           Breakdown
	basis                                               tableBasis
	classColumns                                        []string
	status                                              *tr.Status
	objective                                           float64
	version                                             float64
}

func readCSV(ctx context.Context, r io.Reader, form csvForm, name string) (*File, error) {
	t := &table{objective: math.NaN(), decimalComma: form.delimiter != ','}
	// The version comes last, and a newer one is the true cause of any line that is not understood.
	if err := t.addAll(ctx, r, form, name); err != nil && !(t.version > Version) {
		return nil, err
	}
	return t.finish(name)
}

func (t *table) finish(name string) (*File, error) {
	if err := checkVersion(t.version); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if t.status == nil {
		return nil, fmt.Errorf("%s: the solution has no status", name)
	}
	return t.solution(), nil
}

// addAll returns the first error, but reads on past a line that is not understood.
func (t *table) addAll(ctx context.Context, r io.Reader, form csvForm, name string) (first error) {
	guarded := &guard{ctx: ctx, r: r, item: "a line"}
	in, line := form.reader(guarded), 0
	for ; t.unused <= maxUnused; guarded.endItem() {
		record, err := in.Read()
		if errors.Is(err, io.EOF) {
			return first
		} else if e, ok := errors.AsType[*csv.ParseError](err); ok {
			return cmp.Or(first, fmt.Errorf("%s:%d: %w", name, e.Line, e.Err))
		} else if err != nil {
			return cmp.Or(first, fmt.Errorf("%s:%d: %w", name, line+1, err))
		}
		line, _ = in.FieldPos(0)
		if err := t.add(record); err != nil {
			t.unused++
			if first == nil {
				first = fmt.Errorf("%s:%d: %w", name, line, err)
			}
		}
	}
	return cmp.Or(first, fmt.Errorf("%s:%d: more empty lines than the limit of %d", name, line, maxUnused))
}

func (t *table) add(record []string) (err error) {
	t.record = record
	if t.place == nil {
		t.readHeader()
		return nil
	}
	if !slices.ContainsFunc(record, func(cell string) bool { return strings.TrimSpace(cell) != "" }) {
		t.unused++
		return nil
	}
	if len(record) < t.width {
		return fmt.Errorf("the line has %d cells, and the header %d", len(record), t.width)
	}
	network, program := networkWords(), programWords()
	switch kind, value := keyword(t.cell(kindColumn)), t.cell(nameColumn); kind {
	case network.column, program.column:
		t.addName(&t.columns, nameColumn)
		t.addName(&t.from, fromColumn)
		t.addName(&t.to, toColumn)
		return cmp.Or(t.breakdown.readArc(t), t.basis.readColumn(t), t.addNumber(&t.x, network.x), t.addNumber(&t.x, program.x),
			t.addNumber(&t.reducedCosts, reducedCostColumn), t.addNumber(&t.travelTimes, travelTimeColumn),
			t.addNumber(&t.tolls, tollColumn), t.addNumber(&t.lengths, lengthColumn), t.addNumber(&t.ray, certificateColumn))
	case network.row, program.row:
		t.addName(&t.rows, nameColumn)
		return cmp.Or(t.basis.rows.read(t), t.addNumber(&t.rowDuals, network.dual), t.addNumber(&t.rowDuals, program.dual),
			t.addNumber(&t.supplies, supplyColumn), t.addNumber(&t.farkas, certificateColumn))
	case constraintKind:
		t.addName(&t.constraints, nameColumn)
		return cmp.Or(t.basis.constraints.read(t), t.addNumber(&t.prices, priceColumn), t.addNumber(&t.constraintWeights, certificateColumn))
	case demandKind:
		return t.addNumber(&t.breakdown.Unmet, unmetColumn)
	case "status":
		t.status = new(tr.Status)
		err = t.status.UnmarshalText([]byte(keyword(value)))
	case "objective":
		t.objective, err = t.number(value)
	case "version":
		t.version, err = t.number(value)
	default:
		err = fmt.Errorf("unknown kind of line %s", text.Quote(kind))
	}
	return err
}

// readHeader takes the current line for the header, unless it is a title above that.
func (t *table) readHeader() {
	if !isHeader(t.record) {
		return
	}
	t.place, t.width = make(map[string]int), len(t.record)
	for k, heading := range t.record {
		t.placeHeading(heading, k)
	}
}

func (t *table) cell(heading string) string { return t.record[t.place[heading]] }

func (t *table) addName(dst *[]string, heading string) {
	if k, ok := t.place[heading]; ok {
		*dst = append(*dst, strings.Clone(nameIn(t.record[k]))) // a clone does not keep the whole line alive
	}
}

func (t *table) addNumber(dst *[]float64, heading string) error {
	k, ok := t.place[heading]
	if !ok {
		return nil
	}
	value, err := t.number(t.record[k])
	if err != nil {
		return fmt.Errorf("%s: %w", heading, err)
	}
	*dst = append(*dst, value)
	return nil
}

func (t *table) number(cell string) (float64, error) {
	if cell = strings.TrimSpace(cell); cell == "" {
		return math.NaN(), nil
	}
	if t.decimalComma {
		cell = strings.Replace(cell, ",", ".", 1)
	}
	return text.ParseFloat([]byte(cell))
}

func (t *table) solution() *File {
	t.rows, t.rowDuals = append(t.rows, t.constraints...), append(t.rowDuals, t.prices...)
	t.farkas = append(t.farkas, t.constraintWeights...)
	s := &File{
		Result: tr.Result{
			Status: *t.status, Objective: t.objective, X: t.x, RowDuals: t.rowDuals, ReducedCosts: t.reducedCosts,
			Residuals: tr.Residuals{Primal: math.NaN(), Dual: math.NaN(), Gap: math.NaN()},
		},
		Rows: unlessBlank(t.rows), Columns: unlessBlank(t.columns), From: namesOf(t.from), To: namesOf(t.to),
		TravelTimes: t.travelTimes, Tolls: t.tolls, ArcLengths: t.lengths, Constraints: len(t.constraints),
		Breakdown: t.breakdown,
	}
	t.basis.setBasis(&s.Result)
	if slices.ContainsFunc(t.supplies, vec.Finite) {
		s.Supplies = t.supplies
	}
	if slices.ContainsFunc(t.ray, vec.Finite) {
		s.Certificate = &tr.Certificate{Ray: t.ray}
	} else if slices.ContainsFunc(t.farkas, vec.Finite) {
		s.Certificate = &tr.Certificate{RowDuals: t.farkas}
	}
	return s
}

func unlessBlank(names []string) Names {
	if !slices.ContainsFunc(names, func(name string) bool { return name != "" }) {
		return Names{}
	}
	return namesOf(names)
}
