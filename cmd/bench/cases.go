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
	if !o.families.given && o.copies != 0 {
		return nil, errors.New("--copies needs --family")
	}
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
				for _, in.Seed = range o.seeds.values {
					c, err := generatedCase(in, o.copies)
					if err != nil {
						return nil, err
					}
					cases = append(cases, c)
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

// generatedCase refuses an instance that is out of range, or whose mere data would not fit in memory.
func generatedCase(in bench.Instance, copies int) (suite.Case, error) {
	const networkBytes, planBytes = 80, 1500 // for each arc, with the generator's draft
	c, err, bytesPerArc := suite.Generated(in), in.Validate(), int64(networkBytes)
	if slices.Contains(bench.PlanningFamilies(), in.Family) {
		plan := bench.Plan{Family: in.Family, Arcs: in.Arcs, Copies: copies, Cost: in.Cost, Seed: in.Seed}
		c, err, bytesPerArc = suite.Planned(plan), plan.Validate(), planBytes
	} else if copies != 0 {
		return c, fmt.Errorf("--copies is for the planning families, not %v", in.Family)
	}
	if err != nil {
		return c, errors.New(strings.TrimPrefix(err.Error(), "bench: "))
	}
	if need, free := int64(in.Arcs)*bytesPerArc, memory.Available(); need > free {
		return c, fmt.Errorf("%d arcs take about %d MB to generate, and %d MB are free", in.Arcs, need/1e6, free/1e6)
	}
	return c, nil
}
