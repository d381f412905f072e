package table

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/dikin-go/dikin/internal/archive"
	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/internal/xlsx"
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
	f := &source{ctx: ctx, taken: map[string]bool{}}
	if opts != nil {
		f.opts = *opts
	}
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

// open returns the table of a kind, ready for its first row.
func (f *source) open(l *layout) (s *sheet, err error) {
	if f.text != nil {
		s = f.newSheet(l, f.name())
		s.Scanner, err = text.NewScanner(f.ctx, f.text, s.name)
	} else {
		s, err = f.choose(l)
	}
	if err != nil {
		return nil, err
	}
	if err := s.findHeader(); err != nil {
		return nil, err
	}
	if err := s.readHeader(); err != nil {
		return nil, err
	}
	s.lookAhead()
	return s, nil
}

func (f *source) newSheet(l *layout, name string) *sheet {
	return &sheet{
		name: name, layout: l, opts: f.opts, numbers: numbers{mark: byte(f.opts.Decimal), shownBy: "--decimal says"},
	}
}
