package table

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/dikin-go/dikin/internal/archive"
	"github.com/dikin-go/dikin/internal/xlsx"
	"github.com/dikin-go/dikin/model/table/internal/grid"
)

// source is a file of text, which has one table, or a workbook, which may have several.
type source struct {
	ctx  context.Context
	opts Options

	text   io.Reader // nil for a workbook
	sheets []xlsx.Sheet
	blocks []*block
	// isSearched says that the whole problem is to be in the workbook, and that only headings tell where its supplies are.
	isSearched bool
	// read has the keys of [Options.Sheets] whose tables have been read.
	read []string
}

func newSource(ctx context.Context, r io.Reader, opts *Options) (*source, error) {
	f := &source{ctx: ctx, opts: *cmp.Or(opts, &Options{})}
	if err := f.opts.check(); err != nil {
		return nil, err
	}
	in, err := archive.Open(ctx, r)
	if book, ok := in.(*archive.Workbook); ok {
		f.sheets, err = xlsx.Read(ctx, book.Parts)
	} else {
		f.text = in
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.name(), err)
	}
	f.findBlocks()
	return f, nil
}

func (f *source) name() string { return cmp.Or(f.opts.Name, "input") }

// open returns the table of a form, ready for its first row.
func (f *source) open(form *form) (*reader, error) {
	if f.text == nil {
		b, err := f.choose(form)
		if err != nil {
			return nil, err
		}
		return f.openBlock(b, form)
	}
	t, err := grid.FromText(f.ctx, f.text, f.name(), byte(f.opts.Delimiter))
	if err != nil {
		return nil, err
	}
	s := &reader{Table: t, form: form, opts: f.opts}
	return s, s.start()
}

// openParts is like open, for the nodes, which a workbook may have in several tables. No two of them give supplies,
// nor demands, nor anything else.
func (f *source) openParts(form *form) (parts []*reader, err error) {
	if f.text != nil {
		s, err := f.open(form)
		return []*reader{s}, err
	}
	blocks, err := f.chooseParts(form)
	for k := 0; k < len(blocks) && err == nil; k++ {
		var s *reader
		s, err = f.openBlock(blocks[k], form)
		parts = append(parts, s)
	}
	return parts, err
}

func (f *source) openBlock(b *block, form *form) (*reader, error) {
	s := f.readerOn(b, form)
	if err := s.start(); err != nil {
		return nil, err
	}
	f.read = append(f.read, form.sheet)
	if b.header = s.header.Line; len(f.opts.Header) > 0 {
		b.header = b.Top()
	}
	for _, k := range slices.Concat(s.columns.Names, s.columns.Numbers) {
		if column := s.header.SheetColumn(k); column < len(b.sheet.HiddenColumns) && b.sheet.HiddenColumns[column] {
			s.Warn("the column of %s is hidden, and is read like the others", s.header.Reference(k))
		}
	}
	return s, nil
}
