package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v3"

	"github.com/dikin-go/dikin/cmd/dikin/internal/console"
	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
	"github.com/dikin-go/dikin/cmd/dikin/internal/report"
	"github.com/dikin-go/dikin/cmd/internal/argv"
	"github.com/dikin-go/dikin/cmd/internal/input"
	"github.com/dikin-go/dikin/model/loaded"
	"github.com/dikin-go/dikin/model/sweep"
)

type sweeper struct {
	// solver reads the base case, and has the settings of each solve.
	solver  solver
	plan    sweep.Settings
	changes string
	report  string
}

func newSweep(std process) *cli.Command {
	s := &sweeper{solver: solver{loader: loader{process: std}}}
	return s.solver.command(cli.Command{
		Name: "sweep", ArgsUsage: "FILE [PART.csv]...",
		Usage: "Solve a base case, and then a table of what-ifs",
		Description: `Solve the problem in FILE, and then each scenario from that answer, one to a thread.

The table of changes has the columns scenario,what,name,from,to,value,factor. What is cost, capacity,
lower, supply, demand, rhs or close. A line names a node, row or column, or gives the ends of an arc or
pair, or else applies to all. The lines of a scenario apply together.

Each result is kept in --out as it ends, so the same command goes on after a kill. Any PART.csv holds the
results of a --part, and is joined; whatever the parts lack is solved.

The exit status is 0 if each scenario is optimal, infeasible or unbounded, 1 if not, and 2 for bad input.`,
		UsageText: `dikin sweep arcs.csv --nodes nodes.csv --changes whatif.csv --out results.csv
dikin sweep city_net.tntp --close-each --out closures.csv --report closures.html
dikin sweep plan.mps --changes whatif.csv --part 3/20 --out part-3.csv
dikin sweep plan.mps --changes whatif.csv --out results.csv part-*.csv`,
		Flags: argv.Flags(s.flags()...),
		Action: func(ctx context.Context, c *cli.Command) error {
			s.plan.Join = c.Args().Tail()
			return s.run(ctx, c.Args().First())
		},
	})
}

func (s *sweeper) flags() []argv.Flag {
	// What describes one answer in full is for solve alone.
	ofSolve := slices.DeleteFunc(s.solver.flags(), func(f argv.Flag) bool {
		return strings.HasPrefix(f.Value, "FILE") && f.Name != "warm-start" || f.Name == "ranges"
	})
	return append([]argv.Flag{
		{Name: "changes", Value: "FILE", Set: argv.Path(&s.changes), Usage: "the table of scenarios"},
		{Name: "close-each", Set: argv.Switch(&s.plan.CloseEach), Usage: "close each arc that carries flow, in turn"},
		{Name: "out", Short: "o", Value: "FILE", Set: argv.Path(&s.plan.File),
			Usage: "keep the results in a .csv file, and go on from those that it has"},
		{Name: "fresh", Set: argv.Switch(&s.plan.Fresh), Usage: "replace whatever --out has"},
		{Name: "part", Value: "K/N", Set: s.setPart, Usage: "solve only the K-th of N shares of the scenarios"},
		{Name: "report", Value: "FILE", Set: argv.Path(&s.report), Usage: "write the ranking to an HTML file"},
	}, ofSolve...)
}

func (s *sweeper) setPart(value string) error {
	k, n, _ := strings.Cut(value, "/")
	part, errPart := strconv.Atoi(k)
	parts, errParts := strconv.Atoi(n)
	if errPart != nil || errParts != nil || part < 1 || part > parts {
		return errors.New("want K/N with K from 1 to N, such as 3/20")
	}
	s.plan.Part, s.plan.Parts = part, parts
	return nil
}

func (s *sweeper) checkUsage() error {
	switch extension := strings.ToLower(filepath.Ext(s.plan.File)); {
	case s.changes == "" && !s.plan.CloseEach:
		return argv.Usagef("sweep needs --changes TABLE or --close-each")
	case s.plan.File == "" && s.plan.Parts > 0:
		return argv.Usagef("--part needs --out, or there would be nothing to join")
	case s.plan.File == "-" || s.report == "-":
		return argv.Usagef("--out and --report need files, since standard output has the summary")
	case slices.Contains([]string{".json", ".xlsx", ".html", ".gz"}, extension):
		return argv.Usagef("--out %s: the results are plain CSV; give a name that ends in .csv", s.plan.File)
	}
	return nil
}

func (s *sweeper) run(ctx context.Context, path string) error {
	if err := s.checkUsage(); err != nil {
		return err
	}
	r := &report.Sweep{File: input.Name(path), Version: argv.Version(), Part: s.plan.Part, Parts: s.plan.Parts}
	base, scenarios, err := s.load(ctx, r, path)
	if err != nil {
		return err
	}
	var outputs []outputFile
	if s.report != "" {
		outputs = append(outputs, outputFile{s.report, r.WriteHTML})
	}
	if err := s.checkOutputs(outputs); err != nil {
		return err
	}
	if err := s.solve(ctx, r, base, scenarios); err != nil {
		return err
	}
	if err := errors.Join(s.summarize(r), s.solver.write(ctx, outputs)); err != nil {
		return err
	}
	unproved := slices.ContainsFunc(r.Results, func(r sweep.Result) bool { return !r.Proved() })
	if unproved || r.Left > 0 || !r.Base.Proved() || s.lacksClosings(r) {
		return errNotShown
	}
	return nil
}

// load reads the base case and the table.
func (s *sweeper) load(ctx context.Context, r *report.Sweep, path string) (loaded.Problem, []sweep.Scenario, error) {
	// A scenario may change which of supply and demand is the larger.
	reader := &s.solver.reader
	s.plan.Unbalanced, reader.Unbalanced = reader.Unbalanced, false
	p, err := s.solver.load(ctx, path)
	if err != nil {
		return loaded.Problem{}, nil, err
	}
	r.Problem = p.String()
	s.solver.log.Printf("%s: %s", r.File, r.Problem)
	base := problem.Model(p)
	switch {
	case s.plan.Unbalanced && base.Network == nil:
		err = fmt.Errorf("%s: --unbalanced is for a network of one commodity", r.File)
	case s.plan.CloseEach && (base.Program != nil || base.Smooth != nil):
		err = fmt.Errorf("%s: --close-each is for networks, and this file is read as %s", r.File, reader.Detected)
	}
	if err != nil || s.changes == "" {
		return base, nil, err
	}
	scenarios, err := await(ctx, &s.solver.loader, func() ([]sweep.Scenario, error) { return reader.Changes(ctx, s.changes) })
	return base, scenarios, err
}

func (s *sweeper) checkOutputs(outputs []outputFile) error {
	if err := checkNotInput(s.report, s.plan.Join); err != nil {
		return err
	}
	if s.plan.File != "" {
		outputs = append(slices.Clip(outputs), outputFile{path: s.plan.File})
	}
	for _, o := range outputs {
		if sameFile(o.path, os.Stdout.Name()) {
			return fmt.Errorf("cannot write %s: standard output goes there, with the summary", o.path)
		}
	}
	return checkOutputs(outputs, s.solver.reader.Paths...)
}

func (s *sweeper) solve(ctx context.Context, r *report.Sweep, base loaded.Problem, scenarios []sweep.Scenario) (err error) {
	log, started := s.solver.log, time.Now()
	countdown := &console.Countdown{Log: log}
	s.plan.Solve, s.plan.Progress = s.solver.settings, countdown.Add
	stop := log.Progress(func() string {
		if ctx.Err() != nil {
			return "stopping; Ctrl-C again exits at once"
		}
		return countdown.Status()
	})
	r.Outcome, err = sweep.Run(ctx, base, scenarios, &s.plan)
	stop()
	r.Time = time.Since(started)
	if foreign, ok := errors.AsType[*sweep.ForeignError](err); ok && s.isOut(foreign.File) {
		return fmt.Errorf("%w; name another --out, or give --fresh to replace it", err)
	} else if err != nil {
		return err
	}
	if s.lacksClosings(r) && ctx.Err() == nil {
		log.Warn("the base case has no optimal flow, so no arc was closed")
	}
	if r.Left > 0 && s.plan.File != "" {
		log.Printf("The same command goes on from %s", s.plan.File)
	} else if s.plan.File != "" && ctx.Err() == nil {
		log.Printf("Wrote %s", s.plan.File)
	}
	return nil
}

func (s *sweeper) isOut(path string) bool {
	return path == s.plan.File && !slices.Contains(s.plan.Join, path)
}
