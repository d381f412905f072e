// Package input opens the files that a command names, finds their format, and reads them as a problem.
package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	"github.com/dikin-go/dikin/internal/archive"
	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/dimacs"
	"github.com/dikin-go/dikin/model/loaded"
	"github.com/dikin-go/dikin/model/lp"
	"github.com/dikin-go/dikin/model/mps"
	"github.com/dikin-go/dikin/model/nl"
	"github.com/dikin-go/dikin/model/solution"
	"github.com/dikin-go/dikin/model/table"
	"github.com/dikin-go/dikin/model/tntp"
	"github.com/dikin-go/dikin/model/traffic"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// Options are the flags that say how to read a problem.
type Options struct {
	Format Format
	Relax  bool
	// Maximize is nil to keep the sense that the file gives.
	Maximize *bool

	Nodes string
	// The files of Demands add up, as do those of Trips.
	Demands []string
	Table   table.Options

	Unbalanced, Undirected bool
	Source, Sink           string

	Trips []string
	// The weights are nil to keep those that the file gives.
	TollWeight, DistanceWeight *float64
	SystemOptimum              bool
}

// Reader reads the files of one command.
type Reader struct {
	Options
	Stdin io.Reader
	Warn  func(message string)
	// Explain, if it is not nil, is told how each table was read.
	Explain func(message string)

	// Detected is the problem's format, and Paths are the files that were opened.
	Detected Format
	Paths    []string
	// NL is the problem's file if that is its format. It can write the solution that AMPL expects.
	NL *nl.File

	workbooks int // among the files that were opened
	current   atomic.Pointer[source]
}

// Name returns what messages call a path.
func Name(path string) string {
	if path == Stdin {
		return "standard input"
	}
	return path
}

// Problem reads the problem at path, with its nodes, demands or trips.
func (r *Reader) Problem(ctx context.Context, path string) (p loaded.Problem, err error) {
	err = r.with(ctx, path, func(raw io.Reader) error {
		in, err := r.identify(raw, path)
		if err == nil {
			err = r.checkFlags()
		}
		if err != nil {
			return fmt.Errorf("%s: %w", Name(path), err)
		}
		if p, err = r.read(ctx, in, path); err != nil || p.Network == nil {
			return err
		}
		if err := r.extend(p.Network); err != nil {
			return fmt.Errorf("%s: %w", Name(path), err)
		}
		return nil
	})
	if err == nil && r.Demands != nil {
		c := &commodity.Problem{Network: p.Network}
		p = loaded.Problem{Commodities: c}
		c.Demands, err = gather(ctx, r, r.Demands, func(in io.Reader, path string) ([]commodity.Demand, error) {
			return table.ReadDemands(ctx, in, c.Network, r.tableOptions(path))
		})
	}
	if err == nil && len(r.Table.Sheets) > 0 && r.workbooks == 0 {
		err = fmt.Errorf("%s: --sheet is for workbooks, and no file is one", Name(path))
	}
	return p, err
}

// identify sets r.Detected, and returns the file's text, or else the workbook that it is.
func (r *Reader) identify(raw io.Reader, path string) (io.Reader, error) {
	_, isWorkbook := raw.(*archive.Workbook)
	if r.Detected = r.Format; r.Format == Auto && (isWorkbook || len(r.Table.Header) > 0) {
		r.Detected = CSV
	}
	if isWorkbook && r.Detected == CSV {
		return raw, nil
	}
	in, err := text.Decode(raw)
	if err == nil && r.Detected == Auto {
		r.Detected, in, err = detect(in, r.hint(path))
	}
	return in, err
}

// Routes reads a table of routes.
func (r *Reader) Routes(ctx context.Context, path string) (routes []solution.Route, err error) {
	err = r.with(ctx, path, func(in io.Reader) error {
		routes, err = solution.ReadRoutes(ctx, in, Name(path))
		return err
	})
	return routes, err
}

// Solution reads a solution file.
func (r *Reader) Solution(ctx context.Context, path string) (s *solution.File, err error) {
	err = r.with(ctx, path, func(in io.Reader) error {
		s, err = solution.Read(ctx, in, Name(path))
		return err
	})
	return s, err
}

// hint returns the format that the flags or the file's name suggest, or Auto.
func (r *Reader) hint(path string) Format {
	if r.Nodes != "" || r.Table.Delimiter != 0 {
		return CSV
	}
	return FormatOfName(path)
}

// checkFlags refuses a flag that the format would ignore, since the user then has another problem in mind.
func (r *Reader) checkFlags() error {
	if r.Demands != nil && r.Nodes != "" {
		return errors.New("--nodes does not combine with --demands, which says where each flow starts and ends")
	}
	if err := cmp.Or(r.checkSense(), r.checkNetworkFlags()); err != nil {
		return err
	}
	// The flags for tables then serve the demands.
	tables := CSV
	if r.Demands != nil && r.Detected == DIMACS {
		tables = DIMACS
	}
	for _, f := range []struct {
		flag   string
		set    bool
		format Format
	}{
		{"nodes", r.Nodes != "", CSV}, {"limit", len(r.Table.Limits) > 0, CSV},
		{"header", len(r.Table.Header) > 0, CSV}, {"blank-cost", r.Table.BlankCost != nil, CSV},
		{"column", len(r.Table.Columns) > 0, tables},
		{"delimiter", r.Table.Delimiter != 0, tables}, {"decimal", r.Table.Decimal != 0, tables},
		{"demands", r.Demands != nil, tables}, {"trips", r.Trips != nil, TNTP}, {"system-optimum", r.SystemOptimum, TNTP},
		{"toll-weight", r.TollWeight != nil, TNTP}, {"distance-weight", r.DistanceWeight != nil, TNTP},
	} {
		if f.set && f.format != r.Detected {
			return fmt.Errorf("--%s is for the %s format, and this file is read as %s", f.flag, f.format, r.Detected)
		}
	}
	return nil
}

func (r *Reader) read(ctx context.Context, in io.Reader, path string) (loaded.Problem, error) {
	switch name := Name(path); r.Detected {
	case DIMACS:
		net, err := dimacs.Read(ctx, in, &dimacs.Options{Name: name, Warn: r.Warn})
		return loaded.Problem{Network: net}, err
	case MPS:
		return r.program(mps.Read(ctx, in, &mps.Options{Name: name, Warn: r.Warn, Maximize: r.Maximize}))
	case LP:
		return r.program(lp.Read(ctx, in, &lp.Options{Name: name, Warn: r.Warn}))
	case NL:
		return r.smooth(ctx, in, path)
	case CSV:
		return r.tables(ctx, in, path)
	}
	return r.traffic(ctx, in, path)
}

func (r *Reader) program(p *model.Program, err error) (loaded.Problem, error) {
	if err == nil && r.Maximize != nil {
		p.Maximize = *r.Maximize
	}
	if err == nil && r.Relax {
		p = p.Relaxed()
	}
	return loaded.Problem{Program: p}, err
}

func (r *Reader) traffic(ctx context.Context, in io.Reader, path string) (loaded.Problem, error) {
	net, err := tntp.Read(ctx, in, &tntp.Options{Name: Name(path), Warn: r.Warn})
	if err != nil {
		return loaded.Problem{}, err
	}
	net.SystemOptimum = r.SystemOptimum
	if r.TollWeight != nil {
		net.TollWeight = *r.TollWeight
	}
	if r.DistanceWeight != nil {
		net.DistanceWeight = *r.DistanceWeight
	}
	trips := r.Trips
	if trips == nil {
		beside, err := tripsBeside(path)
		if err != nil {
			return loaded.Problem{}, fmt.Errorf("%s: %w; name the trips file with --trips", Name(path), err)
		}
		trips = []string{beside}
	}
	net.Trips, err = gather(ctx, r, trips, func(in io.Reader, path string) ([]traffic.Trip, error) {
		return tntp.ReadTrips(ctx, in, &tntp.Options{Name: Name(path), Warn: r.Warn})
	})
	return loaded.Problem{Traffic: net}, err
}

// gather joins the lists in several files.
func gather[T any](ctx context.Context, r *Reader, paths []string, read func(io.Reader, string) ([]T, error)) (all []T, err error) {
	for _, path := range paths {
		err := r.with(ctx, path, func(in io.Reader) error {
			more, err := read(in, path)
			if all == nil {
				all, more = more, nil
			}
			all = append(all, more...)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}
