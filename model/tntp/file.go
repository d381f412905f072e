package tntp

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
)

// maxRecords is the limit on a file's links, and on its trips.
const maxRecords = 1_000_000_000

// Options control reading. A nil *Options means the defaults.
type Options struct {
	// Name is the file's name, for messages.
	Name string
	// Warn is told of anything that is read but may be a mistake.
	Warn func(message string)
}

// The tags that are read. Others are passed over.
const (
	tagZones    = "NUMBER OF ZONES"
	tagNodes    = "NUMBER OF NODES"
	tagLinks    = "NUMBER OF LINKS"
	tagThru     = "FIRST THRU NODE"
	tagTotal    = "TOTAL OD FLOW"
	tagToll     = "TOLL FACTOR"
	tagDistance = "DISTANCE FACTOR"
	tagOriginal = "ORIGINAL HEADER"
	tagEnd      = "END OF METADATA"
)

// file reads what both kinds of file share: a header of <TAG> value lines, and comments that start with ~.
type file struct {
	*text.Scanner
	tags    map[string]tag
	unknown bool   // a tag that is not one of ours has been met
	comment []byte // the last whole-line comment before the data
	data    []byte // the current line, without its comment
	started bool   // a line of data has been read
	err     error
}

type tag struct {
	value []byte
	line  int
}

func open(ctx context.Context, r io.Reader, opts *Options) (*file, error) {
	opts = cmp.Or(opts, &Options{})
	s, err := text.NewScanner(ctx, r, opts.Name)
	if err != nil {
		return nil, err
	}
	s.Warn = opts.Warn
	return &file{Scanner: s, tags: map[string]tag{}}, nil
}

// next moves to the next line of data. When it returns false, f.err tells whether the file was read to its end.
func (f *file) next() bool {
	for f.err == nil && f.Scan() {
		data, comment, commented := bytes.Cut(f.Line(), []byte("~"))
		switch f.data = bytes.TrimSpace(data); {
		case len(f.data) == 0:
			if commented && !f.started {
				f.comment = append(f.comment[:0], comment...)
			}
		case f.data[0] == '<':
			f.err = f.readTag()
		default:
			f.started = true
			return true
		}
		f.PassOver()
	}
	if f.err == nil {
		f.err = f.Err()
	}
	return false
}

func (f *file) readTag() error {
	name, value, closed := bytes.Cut(f.data[1:], []byte(">"))
	if !closed {
		return f.Errorf("the tag %s has no closing >", text.Quote(f.data))
	}
	if f.started {
		return f.Errorf("the tag %s comes after the data", text.Quote(name))
	}
	switch key := strings.ToUpper(string(bytes.Join(text.Fields(nil, name), []byte(" ")))); key {
	case tagZones, tagNodes, tagLinks, tagThru, tagTotal, tagToll, tagDistance:
		if first, repeated := f.tags[key]; repeated {
			return f.Errorf("<%s> is already given on line %d", key, first.line)
		}
		f.tags[key] = tag{bytes.Clone(bytes.TrimSpace(value)), f.Number()}
	case tagOriginal, tagEnd:
	default:
		if !f.unknown {
			f.unknown = true
			f.WarnAt(f.Number(), "the tag %s is not known, and is passed over, as are any like it", text.Quote(name))
		}
	}
	return nil
}

// count returns a tag's whole number, or -1 if the file lacks the tag.
func (f *file) count(name string) (int, error) {
	t, ok := f.tags[name]
	if !ok {
		return -1, nil
	}
	n, err := text.ParseInt(t.value)
	if err != nil {
		return 0, f.ErrorAt(t.line, "<%s>: %w", name, err)
	}
	if n < 0 {
		return 0, f.ErrorAt(t.line, "<%s> is negative", name)
	}
	if name != tagThru && n > maxRecords {
		return 0, f.ErrorAt(t.line, "<%s> is %d, above the limit of %d", name, n, maxRecords)
	}
	return n, nil
}

// amount returns a tag's number, or 0 if the file lacks the tag.
func (f *file) amount(name string) (float64, error) {
	t, ok := f.tags[name]
	if !ok {
		return 0, nil
	}
	v, err := parseAmount(t.value)
	if err != nil {
		return 0, f.ErrorAt(t.line, "<%s>: %w", name, err)
	}
	return v, nil
}

func parseAmount(field []byte) (float64, error) {
	v, err := text.ParseFloat(field)
	if err == nil && (v < 0 || math.IsInf(v, 1)) {
		err = fmt.Errorf("%s is not a finite number of 0 or more", text.Quote(field))
	}
	return v, err
}

func parseNode(what string, field []byte) (int, error) {
	number, err := text.ParseInt(field)
	if err != nil {
		return 0, fmt.Errorf("the %s: %w", what, err)
	}
	if number < 0 {
		return 0, fmt.Errorf("the %s has the negative number %d", what, number)
	}
	return number, nil
}
