// Package xlsx reads and writes the values in Excel workbooks (ECMA-376).
package xlsx

import (
	"archive/zip"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"path"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
)

// MaxRows and maxColumns are Excel's limits on a sheet.
const (
	MaxRows    = 1 << 20
	maxColumns = 1 << 14
)

// The limits on a whole workbook, which is held in memory.
const (
	maxUnpacked = 512 << 20
	maxCells    = 1 << 24
	maxSheets   = 1024
)

// Kind says what a cell holds.
type Kind uint8

// A date is Text, since its number is never the one that was typed.
const (
	Text Kind = iota
	Number
	Merged  // covered by a cell above it, whose text it repeats, or by one to its left
	Unknown // an error, or a formula whose value was not saved
)

// Cell is a cell's value. A Number's text has a decimal point in every language.
type Cell struct {
	Text string
	Kind Kind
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
}

// reader holds what the sheets share.
type reader struct {
	ctx      context.Context
	parts    map[string]*zip.File
	strings  []string
	isDate   []bool // for each style
	from1904 bool

	unpacked, cells int
}

// Read returns a workbook's worksheets in their order.
func Read(ctx context.Context, archive *zip.Reader) ([]Sheet, error) {
	r := &reader{ctx: ctx, parts: map[string]*zip.File{}}
	for _, f := range archive.File {
		r.parts[strings.ToLower(f.Name)] = f
	}
	targets, err := r.readRelationships()
	if err != nil {
		return nil, err
	}
	sheets, ids, err := r.readIndex()
	if err != nil {
		return nil, err
	}
	var worksheets []Sheet
	for k, s := range sheets {
		target, ok := targets[ids[k]]
		if !ok {
			return nil, fmt.Errorf("the workbook is damaged: the sheet %s is missing", text.Quote(s.Name))
		}
		if target == "" { // a chart
			continue
		}
		if s.Rows, err = r.readRows(target); err != nil {
			return nil, fmt.Errorf("sheet %s: %w", text.Quote(s.Name), err)
		}
		worksheets = append(worksheets, s)
	}
	return worksheets, nil
}

// readRelationships reads the shared strings and the styles. It returns the part for each worksheet's id, and "" for
// any other id.
func (r *reader) readRelationships() (map[string]string, error) {
	targets := map[string]string{}
	var shared, styles string
	err := r.walk("xl/_rels/workbook.xml.rels", func(e xml.StartElement) error {
		target := attribute(e, "Target")
		if !strings.HasPrefix(target, "/") {
			target = "/xl/" + target
		}
		target = path.Clean(target)[1:]
		switch path.Base(attribute(e, "Type")) {
		case "worksheet":
			targets[attribute(e, "Id")] = target
		case "sharedStrings":
			shared = target
		case "styles":
			styles = target
		default:
			targets[attribute(e, "Id")] = ""
		}
		return r.spend(1)
	}, nil)
	if err == nil && shared != "" {
		err = r.readStrings(shared)
	}
	if err == nil && styles != "" {
		err = r.readStyles(styles)
	}
	return targets, err
}

func (r *reader) readIndex() (sheets []Sheet, ids []string, err error) {
	err = r.walk("xl/workbook.xml", func(e xml.StartElement) error {
		switch e.Name.Local {
		case "workbookPr":
			r.from1904 = r.from1904 || isTrue(attribute(e, "date1904"))
		case "sheet":
			state := attribute(e, "state")
			sheets = append(sheets, Sheet{Name: attribute(e, "name"), Hidden: state != "" && state != "visible"})
			ids = append(ids, attribute(e, "id"))
		}
		if len(sheets) > maxSheets {
			return fmt.Errorf("the workbook passes the limit of %d sheets", maxSheets)
		}
		return nil
	}, nil)
	if err == nil && len(sheets) == 0 {
		err = errors.New("the workbook has no sheets")
	}
	return sheets, ids, err
}

func (r *reader) readStrings(part string) error {
	var s richText
	return r.walk(part, func(e xml.StartElement) error {
		s.start(e.Name.Local)
		return nil
	}, func(name string, content []byte) error {
		if name != "si" {
			return s.end(name, content)
		}
		r.strings = append(r.strings, s.take())
		return r.spend(1)
	})
}

// spend counts cells, and whatever else takes memory or time as they do.
func (r *reader) spend(cells int) error {
	if r.cells += cells; r.cells > maxCells {
		return fmt.Errorf("the workbook passes the limit of %d cells; save its tables as CSV", maxCells)
	}
	return nil
}
