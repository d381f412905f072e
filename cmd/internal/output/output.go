// Package output wraps the functions that fill a command's files.
package output

import (
	"compress/gzip"
	"context"
	"io"
)

// Fill writes a file's content.
type Fill func(io.Writer) error

// Gzipped compresses what f writes.
func (f Fill) Gzipped() Fill {
	return func(w io.Writer) error {
		zipped := gzip.NewWriter(w)
		if err := f(zipped); err != nil {
			return err
		}
		return zipped.Close()
	}
}

// Until makes f's writes fail once ctx is done.
func (f Fill) Until(ctx context.Context) Fill {
	return func(w io.Writer) error { return f(cancellable{ctx, w}) }
}

type cancellable struct {
	ctx context.Context
	w   io.Writer
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(p)
}
