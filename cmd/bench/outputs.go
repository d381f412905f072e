package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/dikin-go/dikin/bench/suite"
	"github.com/dikin-go/dikin/cmd/bench/internal/report"
	"github.com/dikin-go/dikin/internal/atomicfile"
)

type resultFile struct {
	path  string
	write func(io.Writer, []suite.Record) error
}

// outputs returns the files that the flags ask for, once it is sure that they can be written.
func (o *options) outputs() ([]resultFile, error) {
	var outputs []resultFile
	for _, path := range o.out {
		switch extension(path) {
		case "csv":
			if holdsOtherData(path) {
				return nil, fmt.Errorf("%s is not a file of results, so it is not replaced; it may be a problem", path)
			}
			outputs = append(outputs, resultFile{path, report.CSV})
		case "json":
			outputs = append(outputs, resultFile{path, report.JSON})
		default:
			return nil, fmt.Errorf("%s: want the extension .csv or .json", path)
		}
	}
	for _, plot := range []struct {
		path string
		draw func(io.Writer, []suite.Record, string) error
	}{{o.scalingPlot, report.ScalingPlot}, {o.performancePlot, report.PerformancePlot}} {
		if plot.path == "" {
			continue
		}
		format := extension(plot.path)
		if format != "svg" && format != "png" {
			return nil, fmt.Errorf("%s: want the extension .svg or .png", plot.path)
		}
		outputs = append(outputs, resultFile{plot.path, func(w io.Writer, records []suite.Record) error {
			return plot.draw(w, records, format)
		}})
	}
	seen := map[string]bool{}
	for _, out := range outputs {
		if seen[filepath.Clean(out.path)] {
			return nil, fmt.Errorf("%s: named for two outputs", out.path)
		}
		seen[filepath.Clean(out.path)] = true
		if err := atomicfile.Check(out.path); err != nil {
			return nil, err
		}
	}
	return outputs, nil
}

// holdsOtherData reports a file that an earlier run did not write. Problems are CSV files too.
func holdsOtherData(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	return !report.IsCSV(f)
}

func extension(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}
