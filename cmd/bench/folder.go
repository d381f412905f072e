package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/bench/suite"
	"github.com/dikin-go/dikin/cmd/internal/argv"
	"github.com/dikin-go/dikin/cmd/internal/input"
	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/tr"
)

// folderCases returns the cases that a folder's optima.tsv lists, with their references.
//
// That file's cells are separated by tabs, and its header names the columns file, status and objective, and perhaps
// flags for reading, whose relative paths start from the file's folder. A status is optimal, infeasible,
// unbounded, or NA if it is not known. A file with NA whose extension is not a problem's is passed over.
func folderCases(ctx context.Context, folder string) ([]suite.Case, error) {
	path := filepath.Join(folder, "optima.tsv")
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	lines, err := text.NewScanner(ctx, f, path)
	if err != nil {
		return nil, err
	}
	var (
		header []string
		cases  []suite.Case
	)
	for lines.Scan() {
		line := text.Name(lines.Line())
		switch {
		case strings.TrimSpace(line) == "":
		case header == nil:
			header, err = readHeader(line)
		default:
			cases, err = appendCase(cases, folder, header, strings.Split(line, "\t"))
		}
		if err != nil {
			return nil, lines.Errorf("%w", err)
		}
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	if len(cases) == 0 {
		return nil, fmt.Errorf("%s: no problem is listed", path)
	}
	return cases, nil
}

func readHeader(line string) ([]string, error) {
	header := strings.Split(strings.ToLower(strings.ReplaceAll(line, " ", "")), "\t")
	for _, column := range []string{"file", "status", "objective"} {
		if !slices.Contains(header, column) {
			return nil, fmt.Errorf("the header has no column %q; columns are separated by tabs", column)
		}
	}
	return header, nil
}

func appendCase(cases []suite.Case, folder string, header, cells []string) ([]suite.Case, error) {
	cell := func(column string) string {
		if i := slices.Index(header, column); i >= 0 && i < len(cells) {
			return strings.TrimSpace(cells[i])
		}
		return ""
	}
	if cell("file") == "" {
		return nil, errors.New("the file's name is empty")
	}
	path := filepath.Join(folder, cell("file"))
	if cell("status") == "NA" && input.FormatOfName(path) == input.Auto {
		return cases, nil
	}
	var reading input.Options
	if err := argv.SetFlags(reading.Flags(), strings.Fields(cell("flags"))); err != nil {
		return nil, err
	}
	files := []*string{&reading.Nodes}
	for _, list := range [][]string{reading.Demands, reading.Trips} {
		for k := range list {
			files = append(files, &list[k])
		}
	}
	for _, beside := range files {
		if *beside != "" && !filepath.IsAbs(*beside) {
			*beside = filepath.Join(filepath.Dir(path), *beside)
		}
	}
	c, err := fileCase(path, reading)
	if err != nil {
		return nil, err
	}
	if absolute, err := filepath.Abs(folder); err == nil { // "." is no name
		folder = absolute
	}
	c.Series = filepath.Base(folder)
	c.Name = c.Series + "/" + cell("file")
	if status := cell("status"); status != "NA" {
		c.Reference, err = readAnswer(status, cell("objective"))
	}
	return append(cases, c), err
}

func readAnswer(status, objective string) (*suite.Answer, error) {
	var a suite.Answer
	claims := []tr.Status{tr.Optimal, tr.Infeasible, tr.Unbounded}
	if a.Status.UnmarshalText([]byte(status)) != nil || !slices.Contains(claims, a.Status) {
		return nil, fmt.Errorf("the status is %q, want optimal, infeasible, unbounded or NA", status)
	}
	if a.Status == tr.Optimal {
		var err error
		if a.Objective, err = text.ParseFloat([]byte(objective)); err != nil || math.IsInf(a.Objective, 0) {
			return nil, fmt.Errorf("the objective of an optimum is %q, want a finite number", objective)
		}
	}
	return &a, nil
}
