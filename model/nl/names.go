package nl

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
)

// readNames reads a name from each line. A file whose length is not from least to most is left over from another
// problem, and is ignored.
func (r *reader) readNames(ctx context.Context, in io.Reader, extension string, least, most int) (names []string) {
	if in == nil || !r.ok() {
		return nil
	}
	file := strings.TrimSuffix(strings.TrimSuffix(r.name, ".gz"), ".bz2")
	file = strings.TrimSuffix(file, filepath.Ext(file)) + extension
	lines, err := text.NewScanner(ctx, in, file)
	if err != nil {
		r.err = err
		return nil
	}
	for len(names) <= most && lines.Scan() {
		if name := bytes.TrimSpace(lines.Line()); len(name) > 0 {
			names = append(names, text.Name(name))
		} else {
			lines.PassOver()
		}
	}
	if r.err = lines.Err(); len(names) >= least && len(names) <= most {
		return names
	}
	if r.warn != nil && r.ok() {
		r.warn(fmt.Sprintf("%s: its number of names does not fit the problem, so it is ignored", file))
	}
	return nil
}
