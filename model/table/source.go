package table

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/dikin-go/dikin/internal/archive"
	"github.com/dikin-go/dikin/internal/xlsx"
	"github.com/dikin-go/dikin/model/table/internal/grid"
	"github.com/dikin-go/dikin/model/table/internal/numbers"
)

// source is a file of text, which has one table, or a workbook, which may have several.
type source struct {
	ctx  context.Context
	opts Options

	text   io.Reader // nil for a workbook
	sheets []xlsx.Sheet
	taken  map[string]bool // the sheets that have been read, by name
}

func newSource(ctx context.Context, r io.Reader, opts *Options) (*source, error) {
	f := &source{ctx: ctx, opts: *cmp.Or(opts, &Options{}), taken: map[string]bool{}}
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
	return f, nil
}

func (f *source) name() string { return cmp.Or(f.opts.Name, "input") }

// open returns the table of a form, ready for its first row.
func (f *source) open(form *form) (s *reader, err error) {
	s = &reader{form: form, opts: f.opts}
	if f.text != nil {
		s.Table, err = grid.FromText(f.ctx, f.text, f.name(), byte(f.opts.Delimiter))
	} else {
		s.Table, err = f.choose(form)
	}
	if err != nil {
		return nil, err
	}
	if err := s.findHeader(); err != nil {
		return nil, err
	}
	if err := s.assignColumns(); err != nil {
		return nil, err
	}
	s.numbers = numbers.NewReader(s.Table, byte(f.opts.Decimal), s.columns.Numbers)
	return s, nil
}
