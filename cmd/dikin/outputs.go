package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/dikin-go/dikin/cmd/dikin/internal/input"
	"github.com/dikin-go/dikin/cmd/dikin/internal/report"
	"github.com/dikin-go/dikin/cmd/internal/cli"
	"github.com/dikin-go/dikin/internal/atomicfile"
	"github.com/dikin-go/dikin/model/solution"
)

// output is a file to be written.
type output struct {
	path string
	fill func(io.Writer) error
}

// outputs returns the files that the flags ask for. They are filled from r, once it has its answer.
func (s *solver) outputs(r *report.Run) ([]output, error) {
	var outputs []output
	for _, path := range s.solutions {
		write := solution.WriteJSON
		if extension := strings.ToLower(filepath.Ext(path)); extension == ".csv" {
			write = solution.WriteCSV
		} else if extension != ".json" {
			return nil, cli.Usagef("--solution %s: the name must end in .json or .csv, which selects the format", path)
		}
		outputs = append(outputs, output{path, func(w io.Writer) error { return write(w, r.Answer.File) }})
	}
	if s.report != "" {
		outputs = append(outputs, output{s.report, r.WriteHTML})
	}
	return outputs, nil
}

// checkOutputs finds, before any work is done, the outputs that could not be written or would destroy something.
func checkOutputs(outputs []output, inputs ...string) error {
	for k, o := range outputs {
		if err := checkNotInput(o.path, inputs); err != nil {
			return err
		}
		for _, earlier := range outputs[:k] {
			if sameFile(o.path, earlier.path) {
				return fmt.Errorf("cannot write %s: it is named for two outputs", o.path)
			}
		}
		if err := atomicfile.Check(o.path); err != nil {
			return err
		}
	}
	return nil
}

func checkNotInput(path string, inputs []string) error {
	for _, in := range inputs {
		if in == input.Stdin {
			in = os.Stdin.Name() // which the shell may have joined to a file
		}
		if path != "" && in != "" && sameFile(path, in) {
			return fmt.Errorf("cannot write %s: it is an input", path)
		}
	}
	return nil
}

// sameFile reports whether two paths lead to one regular file, or would once it is made.
func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	if errFirst == nil && errSecond == nil {
		return first.Mode().IsRegular() && os.SameFile(first, second)
	}
	first, errFirst = os.Stat(filepath.Dir(a))
	second, errSecond = os.Stat(filepath.Dir(b))
	return errFirst == nil && errSecond == nil && os.SameFile(first, second) && filepath.Base(a) == filepath.Base(b)
}

// write tries every output, whatever happens to the others.
func (l *loader) write(outputs []output) error {
	var failures []error
	for _, o := range outputs {
		stop := l.log.Progress(func() string { return "writing " + o.path })
		err := atomicfile.Write(o.path, func(w io.Writer) error { return o.fill(cancellable{l.aborted, w}) })
		stop()
		failures = append(failures, err)
		if err == nil {
			l.log.Printf("Wrote %s", o.path)
		}
	}
	return errors.Join(failures...)
}

// cancellable is a writer that fails once its context is done.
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
