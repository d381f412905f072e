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
	SystemOptimum, CloseZones  bool

	// These go by the names of classes.
	Sizes, TollWeights, DistanceWeights map[string]float64
	GreatestShare, SkipUnrouted         bool
	fileClasses                         []string // of the Demands or the Trips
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

	classes   []commodity.Class // of the arcs' columns
	workbooks int               // among the files that were opened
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
	if isGMNS(path) {
		p.Traffic, err = r.folder(ctx, path)
	} else {
		p, err = r.file(ctx, path)
	}
	switch {
	case err != nil:
	case p.Traffic != nil:
		p, err = r.withTrips(ctx, path, p.Traffic)
	case p.Commodities != nil || r.Demands != nil:
		p, err = r.withDemands(ctx, path, p)
	default:
		if err = r.checkNoDemands(); err != nil {
			err = fmt.Errorf("%s: %w", Name(path), err)
		}
	}
	if err == nil && len(r.Table.Sheets) > 0 && r.workbooks == 0 {
		err = fmt.Errorf("%s: --sheet is for workbooks, and no file is one", Name(path))
	}
	return p, err
}

func (r *Reader) file(ctx context.Context, path string) (p loaded.Problem, err error) {
	err = r.with(ctx, path, func(raw io.Reader) error {
		in, err := r.identify(raw, path)
		if err == nil {
			err = r.checkFlags()
		}
		if err != nil {
			return fmt.Errorf("%s: %w", Name(path), err)
		}
		if p, err = r.read(ctx, in, path); err != nil {
			return err
		}
		net := p.Network
		if p.Commodities != nil {
			net = p.Commodities.Network
		}
		if err := r.extend(net); err != nil {
			return fmt.Errorf("%s: %w", Name(path), err)
		}
		return nil
	})
	if errors.Is(err, table.ErrRoads) {
		err = fmt.Errorf("%w. For traffic, name the trips with --trips", err)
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
	if r.Demands != nil && r.Trips != nil {
		return errors.New("--demands does not combine with --trips: the first is for arcs with limits, and the second for roads")
	}
	if err := cmp.Or(r.checkSense(), r.checkNetworkFlags()); err != nil {
		return err
	}
	// The flags for tables may serve the demands or the trips.
	arcs, roads := r.Detected == CSV && !r.isTraffic(), r.isTraffic()
	tables := r.Detected == CSV || r.Detected == GMNS || r.Demands != nil && r.Detected == DIMACS || r.Trips != nil && roads
	const forTables, forRoads = "the csv format", "the tntp format, gmns, and csv with --trips"
	for _, f := range []struct {
		flag       string
		set, taken bool
		by         string
	}{
		{"nodes", r.Nodes != "", tables || roads, forTables}, {"limit", len(r.Table.Limits) > 0, arcs, forTables},
		{"header", len(r.Table.Header) > 0, r.Detected == CSV, forTables}, {"blank-cost", r.Table.BlankCost != nil, arcs, forTables},
		{"column", len(r.Table.Columns) > 0, tables, forTables},
		{"delimiter", r.Table.Delimiter != 0, tables, forTables}, {"decimal", r.Table.Decimal != 0, tables, forTables},
		{"demands", r.Demands != nil, tables && !roads, forTables}, {"trips", r.Trips != nil, roads, forRoads},
		{"system-optimum", r.SystemOptimum, roads, forRoads}, {"close-zones", r.CloseZones, roads, forRoads},
		{"toll-weight", r.TollWeight != nil || r.TollWeights != nil, roads, forRoads},
		{"distance-weight", r.DistanceWeight != nil || r.DistanceWeights != nil, roads, forRoads},
		{"greatest-share", r.GreatestShare, !roads, "--demands"},
	} {
		if f.set && !f.taken && r.Detected == CSV && roads {
			return fmt.Errorf("--%s does not combine with --trips", f.flag)
		} else if f.set && !f.taken {
			return fmt.Errorf("--%s is for %s, and this file is read as %s", f.flag, f.by, r.Detected)
		}
	}
	return nil
}

// checkNoDemands refuses what only demands or trips have a use for.
func (r *Reader) checkNoDemands() error {
	switch {
	case r.GreatestShare:
		return errors.New("--greatest-share is for --demands")
	case r.Sizes != nil || r.SkipUnrouted:
		return errors.New("--size and --skip-unrouted are for --demands and traffic")
	case r.classes != nil:
		return fmt.Errorf("the class %q has its own costs, and only --demands can have classes", r.classes[0].Name)
	}
	return nil
}

func (r *Reader) read(ctx context.Context, in io.Reader, path string) (loaded.Problem, error) {
	if r.isTraffic() {
		net, err := r.roads(ctx, in, path)
		return loaded.Problem{Traffic: net}, err
	}
	switch name := Name(path); r.Detected {
	case DIMACS:
		net, err := dimacs.Read(ctx, in, &dimacs.Options{Name: name, Warn: r.Warn})
		if err != nil {
			return loaded.Problem{}, err
		}
		return loaded.Problem{Network: net}, r.readNodes(ctx, net)
	case MPS:
		return r.program(mps.Read(ctx, in, &mps.Options{Name: name, Warn: r.Warn, Maximize: r.Maximize}))
	case LP:
		return r.program(lp.Read(ctx, in, &lp.Options{Name: name, Warn: r.Warn}))
	case NL:
		return r.smooth(ctx, in, path)
	}
	return r.tables(ctx, in, path)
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
