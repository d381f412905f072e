package solution

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/dikin-go/dikin/internal/archive"
	"github.com/dikin-go/dikin/internal/text"
)

// Read reads a solution in JSON, CSV or a workbook, which may be compressed, and tells them apart by content. A number
// that is missing is read as NaN. Errors cite name, and the line where there is one.
func Read(ctx context.Context, r io.Reader, name string) (*File, error) {
	name = cmp.Or(name, "input")
	in, err := archive.Open(ctx, r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	var s *File
	if book, ok := in.(*archive.Workbook); ok {
		s, err = readWorkbook(ctx, book, name)
	} else {
		s, err = readText(ctx, in, name)
	}
	if err != nil {
		return nil, err
	}
	if rows, columns, err := s.dims(); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	} else if err := basisFits(&s.Result, rows, columns); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return s, nil
}

func readText(ctx context.Context, r io.Reader, name string) (*File, error) {
	decoded, err := text.Decode(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	in := bufio.NewReader(decoded)
	head, err := in.Peek(in.Size())
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if bytes.HasPrefix(bytes.TrimSpace(head), []byte("{")) {
		return readJSON(ctx, in, name)
	}
	if form, ok := findHeader(head); ok {
		return readCSV(ctx, in, form, name)
	}
	return nil, fmt.Errorf("%s: not a solution: want a JSON object, or a table with the columns kind and name", name)
}

func checkVersion(version float64) error {
	if !(version >= 1) {
		return errors.New("there is no format version, so this is not a solution file or not all of one")
	}
	if version > Version {
		return fmt.Errorf("the solution has format version %v, and this release reads up to version %d; "+
			"use a newer Dikin", version, Version)
	}
	return nil
}
