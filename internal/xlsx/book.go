// Package xlsx reads and writes the values in Excel workbooks (ECMA-376).
package xlsx

import (
	"archive/zip"
	"context"
	"encoding/xml"
	"errors"
	"fmt"

	"github.com/dikin-go/dikin/internal/text"
)

// MaxRows and maxColumns are Excel's limits on a sheet.
const (
	MaxRows    = 1 << 20
	maxColumns = 1 << 14
)

// Kind says what a cell holds.
type Kind uint8

// A date is Text, since its number is never the one that was typed.
const (
	Text Kind = iota
	Number
	Merged  // covered by a cell above it, whose text it repeats, or by one to its left
	Unknown // its text says why it has no value, and what to do

	zeroFormula // a formula whose value is 0, until the whole workbook has been read
)

// Cell is a cell's value. A Number's text has a decimal point in every language.
type Cell struct {
	Text string
	Kind Kind
	// Format is nil unless a number's format adds to its meaning.
	Format *Format
}

// Row is a row that is not empty.
type Row struct {
	Number int // from 1
	Cells  []Cell
	Hidden bool
}

// Sheet is a worksheet.
type Sheet struct {
	Name   string
	Hidden bool
	Rows   []Row
	// HiddenColumns says which columns, from 0, are hidden. It is nil if none is.
	HiddenColumns []bool
}

// reader holds what the sheets share.
type reader struct {
	budget
	ctx      context.Context
	parts    map[string]*zip.File
	strings  []string
	formats  []*Format // for each style
	from1904 bool
	// recalculates says that the program that wrote the workbook left its formulas to the next one to open it.
	recalculates bool
	// calculated says that some formula has a value other than 0.
	calculated bool
}

// Read returns a workbook's worksheets in their order.
func Read(ctx context.Context, archive *zip.Reader) ([]Sheet, error) {
	r := &reader{budget: newBudget(), ctx: ctx, parts: indexParts(archive)}
	workbook, err := r.findWorkbook()
	if err != nil {
		return nil, err
	}
	sheets, ids, err := r.readIndex(workbook)
	if err != nil {
		return nil, err
	}
	links, err := r.readShared(workbook)
	if err != nil {
		return nil, err
	}
	var worksheets []Sheet
	for k, s := range sheets {
		l, ok := links[ids[k]]
		if !ok {
			return nil, fmt.Errorf("the workbook is damaged: the sheet %s is missing", text.Quote(s.Name))
		}
		if l.kind != "worksheet" { // a chart
			continue
		}
		if err := r.readSheet(&s, l.target); err != nil {
			return nil, fmt.Errorf("sheet %s: %w", text.Quote(s.Name), err)
		}
		worksheets = append(worksheets, s)
	}
	r.settleZeros(worksheets)
	return worksheets, nil
}

// readShared reads the shared strings and the styles. It returns the workbook's links by their ids.
func (r *reader) readShared(workbook string) (map[string]link, error) {
	links, err := r.linksOf(workbook)
	byID := map[string]link{}
	for _, l := range links {
		switch byID[l.id] = l; {
		case err != nil:
		case l.kind == "sharedStrings" && r.strings == nil:
			err = r.readStrings(l.target)
		case l.kind == "styles" && r.formats == nil:
			err = r.readStyles(l.target)
		}
	}
	return byID, err
}

func (r *reader) readIndex(workbook string) (sheets []Sheet, ids []string, err error) {
	err = r.walk(workbook, func(e xml.StartElement) error {
		switch e.Name.Local {
		case "workbookPr":
			r.from1904 = r.from1904 || isTrue(attribute(e, "date1904"))
		case "calcPr":
			r.recalculates = isTrue(attribute(e, "fullCalcOnLoad"))
		case "sheet":
			state := attribute(e, "state")
			sheets = append(sheets, Sheet{Name: attribute(e, "name"), Hidden: state != "" && state != "visible"})
			ids = append(ids, attribute(e, "id"))
			if len(sheets) > maxSheets {
				return fmt.Errorf("the workbook passes the limit of %d sheets", maxSheets)
			}
			return r.spend(1, len(attribute(e, "name"))+len(attribute(e, "id")))
		}
		return nil
	}, nil)
	if err == nil && len(sheets) == 0 {
		err = errors.New("the file has no sheets, so it is not a workbook")
	}
	return sheets, ids, err
}

func (r *reader) readStrings(part string) error {
	if err := r.foresee(part, "</si>"); err != nil {
		return err
	}
	var s richText
	return r.walk(part, func(e xml.StartElement) error {
		s.start(e.Name.Local)
		return nil
	}, func(name string, content []byte) error {
		if name != "si" {
			return s.end(name, content)
		}
		shared := s.take()
		r.strings = append(r.strings, shared)
		return r.spend(1, cellBytes+len(shared))
	})
}
