package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/cmd/dikin/internal/report"
	"github.com/dikin-go/dikin/cmd/internal/argv"
	"github.com/dikin-go/dikin/cmd/internal/input"
	"github.com/dikin-go/dikin/cmd/internal/output"
	"github.com/dikin-go/dikin/internal/atomicfile"
	"github.com/dikin-go/dikin/model/solution"
)

// outputFile is a file to be written.
type outputFile struct {
	path string
	fill output.Fill
}

// outputs returns the files that the flags ask for. They are filled from r, once it has its answer.
func (s *solver) outputs(r *report.Run) ([]outputFile, error) {
	var outputs []outputFile
	for _, path := range s.solutions {
		write := solution.WriteJSON
		if extension := strings.ToLower(filepath.Ext(path)); extension == ".csv" {
			write = solution.WriteCSV
		} else if extension == ".xlsx" {
			write = solution.WriteXLSX
		} else if extension != ".json" {
			return nil, argv.Usagef("--solution %s: the name must end in .json, .csv or .xlsx, which selects the format", path)
		}
		outputs = append(outputs, outputFile{path, func(w io.Writer) error { return write(w, r.Answer.File) }})
	}
	lists, err := s.listOutputs(r)
	if err != nil {
		return nil, err
	}
	outputs = append(outputs, lists...)
	if s.report == "-" {
		return nil, argv.Usagef("--report needs a file, since standard output has the summary")
	}
	if s.report == "" && s.coordinates != "" {
		return nil, argv.Usagef("--coordinates is for the drawing in a report; give --report too")
	}
	if s.report != "" {
		outputs = append(outputs, outputFile{s.report, r.WriteHTML})
	}
	return outputs, nil
}

// checkOutputs adds the conflicts that only a solve has.
func (s *solver) checkOutputs(outputs []outputFile, problemPath string) error {
	inputs := slices.Concat([]string{problemPath, s.reader.Nodes}, s.reader.Demands, s.reader.Trips)
	if err := checkOutputs(outputs, inputs...); err != nil {
		return err
	}
	for _, o := range outputs {
		if sameFile(o.path, os.Stdout.Name()) {
			return fmt.Errorf("cannot write %s: standard output goes there, with the summary", o.path)
		}
	}
	// A solution may replace the warm start, so that one file can carry a series of runs.
	for _, path := range append(s.listPaths(), s.report) {
		if err := checkNotInput(path, []string{s.warmStart}); err != nil {
			return err
		}
	}
	return nil
}

// checkOutputs finds, before any work is done, the outputs that could not be written or would destroy something.
func checkOutputs(outputs []outputFile, inputs ...string) error {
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

// write tries every output, whatever happens to the others. It goes on when ctx is done, until the run is aborted.
func (l *loader) write(ctx context.Context, outputs []outputFile) error {
	var failures []error
	for _, o := range outputs {
		stop := l.log.Progress(func() string {
			if ctx.Err() != nil {
				return "still writing " + o.path + "; Ctrl-C again abandons it"
			}
			return "writing " + o.path
		})
		err := atomicfile.Write(o.path, o.fill.Until(l.aborted))
		stop()
		failures = append(failures, err)
		if err == nil {
			l.log.Printf("Wrote %s", o.path)
		}
	}
	return errors.Join(failures...)
}
