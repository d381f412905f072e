package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/bench"
	"github.com/dikin-go/dikin/bench/suite"
	"github.com/dikin-go/dikin/internal/memory"
)

// cases returns the generated cases, and then those of the files and folders.
func (o *options) cases(ctx context.Context, paths []string) ([]suite.Case, error) {
	if o.readingFlag != "" && (len(paths) == 0 || slices.ContainsFunc(paths, isFolder)) {
		return nil, fmt.Errorf("--%s is for files; a folder has the column flags in its optima.tsv", o.readingFlag)
	}
	cases, err := o.generated()
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		more, err := o.casesAt(ctx, path)
		if err != nil {
			return nil, err
		}
		cases = append(cases, more...)
	}
	if len(cases) == 0 {
		return nil, errors.New("nothing to run: name files or folders, or give --family, as in --family grid2")
	}
	cases = slices.DeleteFunc(cases, func(c suite.Case) bool { return !strings.Contains(c.Name, o.match) })
	if len(cases) == 0 {
		return nil, fmt.Errorf("no problem's name contains %q", o.match)
	}
	seen := map[string]bool{}
	for _, c := range cases {
		if seen[c.Name] {
			return nil, fmt.Errorf("two problems are named %s", c.Name)
		}
		seen[c.Name] = true
	}
	return cases, nil
}

func (o *options) generated() ([]suite.Case, error) {
	if !o.families.given && (o.sizes.given || o.costs.given || o.seeds.given) {
		return nil, errors.New("--arcs, --cost and --seed need --family")
	}
	var (
		cases []suite.Case
		in    bench.Instance
	)
	for _, in.Family = range o.families.values {
		for _, in.Cost = range o.costs.values {
			for _, in.Arcs = range o.sizes.values {
				if err := checkSize(in); err != nil {
					return nil, err
				}
				for _, in.Seed = range o.seeds.values {
					cases = append(cases, suite.Generated(in))
				}
			}
		}
	}
	return cases, nil
}

func (o *options) casesAt(ctx context.Context, path string) ([]suite.Case, error) {
	if isFolder(path) {
		return folderCases(ctx, path)
	}
	c, err := fileCase(path, o.reading)
	return []suite.Case{c}, err
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// checkSize refuses an instance that is out of range, or whose mere data would not fit in memory.
func checkSize(in bench.Instance) error {
	const bytesPerArc = 80 // the network, and the generator's draft of it
	if err := in.Validate(); err != nil {
		return errors.New(strings.TrimPrefix(err.Error(), "bench: "))
	}
	if need, free := int64(in.Arcs)*bytesPerArc, memory.Available(); need > free {
		return fmt.Errorf("%d arcs take about %d MB to generate, and %d MB are free", in.Arcs, need/1e6, free/1e6)
	}
	return nil
}
