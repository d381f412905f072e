package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/urfave/cli/v3"

	"github.com/dikin-go/dikin/internal/defaults"

	"github.com/dikin-go/dikin/cmd/dikin/internal/console"
	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
	"github.com/dikin-go/dikin/cmd/dikin/internal/report"
	"github.com/dikin-go/dikin/cmd/internal/argv"
	"github.com/dikin-go/dikin/cmd/internal/input"
	"github.com/dikin-go/dikin/model/table"
	"github.com/dikin-go/dikin/tr"
)

type solver struct {
	loader
	settings  tr.Settings
	warmStart string
	json      bool
	solutions []string
	report    string
	lists

	// coordinates is the file of the places, if one is named.
	coordinates string
	places      []table.Place
}

func newSolve(std process) *cli.Command {
	s := &solver{loader: loader{process: std}}
	return s.command(cli.Command{
		Name: "solve", ArgsUsage: "FILE",
		Usage: "Solve the problem in a file",
		Description: `Solve the problem in FILE, or on standard input if FILE is -. The format is found by content.

The log goes to standard error, and the summary to standard output. Ctrl-C ends the solve with the best
point so far and still writes the outputs. A second Ctrl-C exits at once.

The exit status is 0 for an optimum, 1 for any other status, and 2 for bad input or usage.`,
		UsageText: `dikin solve network.min
dikin solve arcs.csv --nodes nodes.csv --solution flows.csv --report run.html
dikin solve arcs.csv --nodes nodes.csv --unbalanced --limit co2=2500
dikin solve pipes.csv --undirected --source Well --sink Town
dikin solve arcs.csv --demands demands.csv --routes routes.csv
dikin solve links.csv --trips trips.csv --size truck=2.5 --skims skims.csv
dikin solve plan.mps.gz --relax --time-limit 5m --json
dikin solve today.min --warm-start yesterday.json --solution today.json
dikin solve model.nl --hessian lbfgs
dikin solve city_net.tntp --toll-weight 0.02`,
		Flags: argv.Flags(slices.Insert(s.flags(), 1, s.listFlags()...)...),
		Action: func(ctx context.Context, c *cli.Command) error {
			return s.run(ctx, c.Args().First())
		},
	})
}

func (s *solver) flags() []argv.Flag {
	settings := &s.settings
	return []argv.Flag{
		{Name: "solution", Short: "o", Value: "FILE", Set: argv.Append(&s.solutions),
			Usage: "write the solution to a .json, .csv or .xlsx file; repeatable"},
		{Name: "report", Value: "FILE", Set: argv.Path(&s.report), Usage: "write a report to an HTML file"},
		{Name: "coordinates", Value: "FILE", Set: argv.Path(&s.coordinates),
			Usage: "draw the report's nodes at the places in a table or a TNTP node file"},
		{Name: "json", Set: argv.Switch(&s.json), Usage: "print the summary as one JSON object"},
		argv.Choice("method", "the method", settings.Method.UnmarshalText, "primal-dual", "affine"),
		argv.Tolerance(&settings.Tolerance),
		{Name: "time-limit", Value: "TIME", Set: argv.Duration(&settings.TimeLimit),
			Usage: "stop solving after so long, such as 90s or 5m"},
		{Name: "max-iter", Value: "N", Set: argv.Count(&settings.MaxIterations),
			Usage: "stop after so many iterations", Default: fmt.Sprint(defaults.Iterations)},
		{Name: "threads", Value: "N", Set: argv.Count(&settings.Threads),
			Usage: "use so many threads", Default: "GOMAXPROCS"},
		{Name: "starts", Value: "N", Set: argv.Count(&settings.Starts),
			Usage: "if the objective is not known to be convex, keep the best optimum from so many starts", Default: "1"},
		{Name: "warm-start", Value: "FILE", Set: argv.Path(&s.warmStart),
			Usage: "start from the solution of a similar problem"},
		{Name: "vertex", Set: argv.Switch(&settings.Vertex),
			Usage: "finish a linear or quadratic program exactly on its bounds, whatever that costs"},
		{Name: "no-vertex", Set: argv.Switch(&settings.NoVertex), Usage: "keep the interior point, and do not pivot"},
		{Name: "ranges", Set: argv.Switch(&settings.Ranges),
			Usage: "find how far each cost, bound and right-hand side of a linear program can move"},
		{Name: "no-presolve", Set: argv.Switch(&settings.NoPresolve),
			Usage: "solve without first removing rows and columns"},
		argv.Choice("hessian", "NL: the source of second derivatives", s.setHessian, "exact", "differences", "lbfgs"),
		argv.Choice("preconditioner", "the linear algebra", settings.Projection.UnmarshalText,
			"auto", "direct", "jacobi", "forest", "tree", "approx-cholesky", "incomplete-cholesky"),
	}
}

func (s *solver) setHessian(name []byte) error {
	s.settings.Curvature = map[string]tr.Curvature{"differences": tr.Differences, "lbfgs": tr.LBFGS}[string(name)]
	return nil
}

func (s *solver) run(ctx context.Context, path string) error {
	r, outputs, err := s.prepare(path)
	if err != nil {
		return err
	}
	if err := s.fill(ctx, r, path); err != nil {
		return err
	}
	if err := errors.Join(s.summarize(r), s.write(ctx, outputs)); err != nil {
		return err
	}
	if r.Answer.Status != tr.Optimal {
		return errNotShown
	}
	return nil
}

// prepare returns an empty run and the outputs that the flags ask for. It checks those, and any others.
func (s *solver) prepare(path string, others ...outputFile) (*report.Run, []outputFile, error) {
	r := &report.Run{
		File: input.Name(path), Version: argv.Version(), Method: s.settings.Method, Tolerance: s.settings.Tolerance,
	}
	if s.settings.NoVertex && (s.settings.Vertex || s.settings.Ranges) {
		return nil, nil, argv.Usagef("--no-vertex does not combine with --vertex or --ranges")
	}
	outputs, err := s.outputs(r)
	if err != nil {
		return nil, nil, err
	}
	return r, outputs, s.checkOutputs(slices.Concat(outputs, others), path)
}

// fill reads the problem and solves it.
func (s *solver) fill(ctx context.Context, r *report.Run, path string) error {
	started := time.Now()
	p, err := s.load(ctx, path)
	if err != nil {
		return err
	}
	r.Problem, r.ReadTime = p.String(), time.Since(started)
	r.Places = project(s.places)

	started = time.Now()
	s.log.Printf("%s: %s", r.File, r.Problem)
	if r.Answer, r.History, err = s.solve(ctx, p); err != nil {
		return fmt.Errorf("%s: %w", r.File, err)
	}
	r.SolveTime = time.Since(started)
	for _, fact := range problem.Presolved(r.Answer.Removals) {
		s.log.Printf("%-8s  %s", fact.Label, fact.Text)
	}
	return nil
}

// load reads the problem and the warm start.
func (s *solver) load(ctx context.Context, path string) (problem.Problem, error) {
	p, err := s.loadWithPlaces(ctx, path)
	if err != nil {
		return nil, err
	}
	if s.settings.Curvature != tr.AutoCurvature && s.reader.Detected != input.NL {
		return nil, fmt.Errorf("%s: --hessian is for the nl format, and this file is read as %s",
			input.Name(path), s.reader.Detected)
	}
	if err := s.prepareLists(p); err != nil {
		return nil, fmt.Errorf("%s: %w", input.Name(path), err)
	}
	// Only now are the files known that were found beside the problem.
	for _, output := range slices.Concat([]string{s.report}, s.listPaths(), s.solutions) {
		if err := checkNotInput(output, s.reader.Paths); err != nil {
			return nil, err
		}
	}
	if s.warmStart != "" {
		earlier, err := s.loadSolution(ctx, s.warmStart, p)
		if err != nil {
			return nil, err
		}
		if s.settings.WarmStart, err = p.WarmStart(earlier); err != nil {
			return nil, fmt.Errorf("%s: %w", input.Name(s.warmStart), err)
		}
	}
	readyHeap()
	return p, nil
}

func (s *solver) solve(ctx context.Context, p problem.Problem) (*problem.Answer, []tr.Iteration, error) {
	var history []tr.Iteration
	lines := &console.Iterations{Log: s.log, Method: s.settings.Method}
	s.settings.Callback = func(it tr.Iteration) {
		it.X = nil // it would keep the solver's memory alive
		history = append(history, it)
		lines.Add(it)
	}
	defer s.log.Progress(func() string {
		if ctx.Err() != nil {
			return "stopping; Ctrl-C again exits at once"
		}
		return lines.Status()
	})()
	answer, err := p.Solve(ctx, &s.settings)
	return answer, history, err
}
