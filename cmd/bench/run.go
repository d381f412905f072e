package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/urfave/cli/v3"

	"github.com/dikin-go/dikin/bench/suite"
	"github.com/dikin-go/dikin/cmd/bench/internal/report"
	"github.com/dikin-go/dikin/cmd/internal/argv"
	"github.com/dikin-go/dikin/internal/atomicfile"
)

func runCommand(stdout, log io.Writer) *cli.Command {
	o := newOptions()
	return &cli.Command{
		Name: "run", ArgsUsage: "[FILE | FOLDER]...",
		Usage: "Time and check solves of generated networks, files, or folders with an optima.tsv",
		Description: `Solve each problem under every combination of the listed settings, and with each peer.
Ctrl-C ends the run, and still prints and writes what was finished.

The exit status is 1 if an answer is wrong or in dispute, or if a run fails, and 2 for bad usage.`,
		UsageText: `bench run --family grid2,random --arcs 10k,100k,1M --threads 1,2 --plot-scaling scaling.svg
bench run --family all --cost linear --peers lemon --repeat 3 --out linear.csv
bench run netlib/ --method all --peers clp --plot-performance netlib.png
bench run --family grid3 --arcs 1M --profile cpu`,
		Flags: argv.Flags(o.flags()...),
		Action: func(ctx context.Context, c *cli.Command) error {
			return o.run(ctx, c.Args().Slice(), stdout, log)
		},
	}
}

// run checks all that it can before the first solve, since the last may be hours later.
func (o *options) run(ctx context.Context, paths []string, stdout, log io.Writer) error {
	runner := o.runner()
	cases, err := o.cases(ctx, paths)
	if err != nil {
		return err
	}
	outputs, err := o.outputs()
	if err != nil {
		return err
	}
	if runner.Peers, err = findPeers(ctx, o.peers.values, log); err != nil {
		return fault{err}
	}
	if !o.quiet {
		runner.Progress = progress(log, cases)
	}
	stopProfile, err := startProfile(o.profileKind, o.profileFolder, log)
	if err != nil {
		return err
	}
	records, err := runner.Run(ctx, cases)
	stopProfile()
	if err != nil && ctx.Err() != nil {
		err = errInterrupted
	}
	if len(records) > 0 {
		// The files come first, because printing to a closed pipe ends the process.
		for _, out := range outputs {
			err = errors.Join(err, atomicfile.Write(out.path, func(w io.Writer) error { return out.write(w, records) }))
		}
		err = errors.Join(err, report.Table(stdout, records), checkVerdicts(records))
	}
	if err != nil {
		return fault{err}
	}
	return nil
}

func progress(log io.Writer, cases []suite.Case) func(suite.Case, string) {
	place := map[string]int{}
	for i, c := range cases {
		place[c.Name] = i + 1
	}
	return func(c suite.Case, solver string) {
		fmt.Fprintf(log, "[%d/%d] %s: %s\n", place[c.Name], len(cases), c.Name, solver)
	}
}

// checkVerdicts overlooks a peer that fails or contradicts a reference, which is no fault of ours.
func checkVerdicts(records []suite.Record) error {
	bad := 0
	for _, r := range records {
		if r.Verdict == suite.Differs || r.Settings != nil && (r.Verdict == suite.Wrong || r.Verdict == suite.Failed) {
			bad++
		}
	}
	if bad > 0 {
		return fmt.Errorf("%d of %d runs failed, or gave an answer that is wrong or in dispute", bad, len(records))
	}
	return nil
}
