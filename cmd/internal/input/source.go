package input

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"sync/atomic"

	"github.com/dikin-go/dikin/internal/archive"
)

// hdf5 starts a file in that format.
const hdf5 = "\x89HDF"

// with opens and unpacks path for as long as read takes.
func (r *Reader) with(ctx context.Context, path string, read func(io.Reader) error) error {
	s := &source{name: Name(path), in: r.Stdin}
	if path != Stdin {
		file, size, err := open(path)
		if err != nil {
			return fmt.Errorf("cannot open %s: %w", path, err)
		}
		defer file.Close()
		s.in, s.size = file, size
	} else if slices.Contains(r.Paths, Stdin) {
		return errors.New("only one file can come from standard input")
	}
	r.Paths = append(r.Paths, path)
	r.current.Store(s)
	raw := bufio.NewReader(s)
	if head, _ := raw.Peek(len(hdf5)); string(head) == hdf5 {
		return fmt.Errorf("%s: this is OMX, or another HDF5 file, which Dikin does not read. Export each matrix as CSV, "+
			"with the zones in its first row and column: in Python, f = openmatrix.open_file(FILE); z = f.map_entries(MAPPING); "+
			"pandas.DataFrame(f[MATRIX][:], index=z, columns=z).to_csv(\"trips.csv\")", s.name)
	}
	in, err := archive.Open(ctx, raw)
	if err != nil {
		return fmt.Errorf("%s: %w", s.name, err)
	}
	if _, ok := in.(*archive.Workbook); ok {
		r.workbooks++
	}
	return withFlags(read(in))
}

// open gives the size 0 if it is not known. Its errors leave out the path.
func open(path string) (file *os.File, size int64, err error) {
	if info, err := os.Stat(path); err == nil {
		if info.IsDir() {
			return nil, 0, errors.New("it is a folder, and has no link.csv as one in GMNS does")
		}
		size = info.Size()
	}
	file, err = os.Open(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return file, size, err
}

// source counts the bytes that are read from a file.
type source struct {
	name string
	in   io.Reader
	size int64 // 0 if unknown
	done atomic.Int64
}

func (s *source) Read(p []byte) (int, error) {
	n, err := s.in.Read(p)
	s.done.Add(int64(n))
	return n, err
}

// Status describes the reading for a line of progress. It may be called from any goroutine.
func (r *Reader) Status() string {
	s := r.current.Load()
	if s == nil {
		return "opening"
	}
	done := s.done.Load()
	if s.size == 0 {
		return fmt.Sprintf("reading %s: %.1f MB", s.name, float64(done)/1e6)
	}
	return fmt.Sprintf("reading %s: %d%% of %.1f MB", s.name, 100*done/s.size, float64(s.size)/1e6)
}
