package main

import (
	"context"
	"io"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/dikin-go/dikin/cmd/internal/argv"
	"github.com/dikin-go/dikin/cmd/internal/input"
	"github.com/dikin-go/dikin/cmd/internal/output"
)

type converter struct {
	loader
	to input.Format
}

func newConvert(std process) *cli.Command {
	v := &converter{loader: loader{process: std}, to: input.Auto}
	return v.command(cli.Command{
		Name: "convert", ArgsUsage: "IN OUT",
		Usage: "Write a problem as MPS or DIMACS",
		Description: `Write the problem in IN to OUT, or to standard output if OUT is -.

OUT's extension selects the format: .mps or .qps for MPS, and .min, .max or .dmx for DIMACS, each with
or without .gz. Rows and columns, or nodes and arcs, keep their order. A problem that the format cannot
hold is refused. A warning names any of GLPK, Clp, lp_solve and LEMON that will not read the file rightly.
MPS is written in its free form.`,
		UsageText: `dikin convert plan.lp plan.mps
dikin convert arcs.csv --nodes nodes.csv network.min.gz
dikin convert network.min - --to mps`,
		Flags: argv.Flags(argv.Choice("to", "the format to write", v.to.Set, "auto", "mps", "dimacs")),
		Action: func(ctx context.Context, c *cli.Command) error {
			return v.run(ctx, c.Args().First(), c.Args().Get(1))
		},
	})
}

func (v *converter) run(ctx context.Context, from, to string) error {
	if v.to == input.Auto {
		v.to = input.FormatOfName(to)
	}
	extension := strings.ToLower(filepath.Ext(to))
	if v.to != input.MPS && v.to != input.DIMACS {
		return argv.Usagef("convert writes MPS or DIMACS: end OUT in .mps or .min, or give --to mps or --to dimacs")
	} else if extension == ".bz2" {
		return argv.Usagef("bzip2 is read but not written; end OUT in .gz")
	} else if extension == ".xz" || extension == ".zst" || extension == ".zip" {
		return argv.Usagef("xz, zstd and zip are read but not written; end OUT in .gz")
	}
	const stdout = "-"
	if to != stdout {
		if err := checkOutputs([]outputFile{{path: to}}, from); err != nil {
			return err
		}
	}
	p, err := v.loadProblem(ctx, from)
	if err != nil {
		return err
	}
	write := p.WriteMPS
	if v.to == input.DIMACS {
		write = p.WriteDIMACS
	}
	fill := output.Fill(func(w io.Writer) error { return write(w, v.log.Warn) })
	if extension == ".gz" {
		fill = fill.Gzipped()
	}
	fill = fill.Until(ctx)
	if to == stdout {
		return fill(v.out)
	}
	if err := checkNotInput(to, v.reader.Paths); err != nil {
		return err
	}
	return v.write(ctx, []outputFile{{to, fill}})
}
