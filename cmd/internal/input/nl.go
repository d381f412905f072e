package input

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/dikin-go/dikin/model/loaded"
	"github.com/dikin-go/dikin/model/nl"
)

// Stub returns the path of a .nl file without its extensions. AMPL names the files that go with it after that.
func Stub(path string) string {
	if unpacked := unpackedName(path); strings.EqualFold(filepath.Ext(unpacked), ".nl") {
		return strings.TrimSuffix(unpacked, filepath.Ext(unpacked))
	}
	return path
}

// smooth reads a .nl file, with any names that lie beside it.
func (r *Reader) smooth(ctx context.Context, in io.Reader, path string) (p loaded.Problem, err error) {
	opts := &nl.Options{Name: Name(path), Warn: r.Warn}
	for _, names := range []struct {
		path string
		dst  *io.Reader
	}{{Stub(path) + ".row", &opts.RowNames}, {Stub(path) + ".col", &opts.ColumnNames}} {
		if path == Stdin {
			break
		}
		if file, _, err := open(names.path); err == nil {
			defer file.Close()
			*names.dst, r.Paths = file, append(r.Paths, names.path)
		} else if !errors.Is(err, fs.ErrNotExist) {
			r.Warn(fmt.Sprintf("cannot open %s: %v; its names are not used", names.path, err))
		}
	}
	if r.NL, err = nl.Read(ctx, in, opts); err != nil {
		return p, err
	}
	if p.Smooth = r.NL.Program; r.Relax {
		p.Smooth.Base = p.Smooth.Base.Relaxed()
	}
	return p, nil
}
