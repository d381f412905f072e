package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/dikin-go/dikin/bench"
	"github.com/dikin-go/dikin/bench/suite"
	"github.com/dikin-go/dikin/cmd/internal/argv"
	"github.com/dikin-go/dikin/cmd/internal/output"
	"github.com/dikin-go/dikin/internal/atomicfile"
	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/dimacs"
	"github.com/dikin-go/dikin/model/mps"
	"github.com/dikin-go/dikin/model/network"
)

func generateCommand(stdout io.Writer) *cli.Command {
	in := bench.Instance{Family: bench.Random, Arcs: 10_000, Cost: network.KindQuadratic, Seed: 1}
	var copies int
	return &cli.Command{
		Name: "generate", ArgsUsage: "FILE",
		Usage: "Write a generated network to a file",
		Description: `Write a generated network as DIMACS to NAME.min, or to standard output if FILE is -. That format holds
linear and quadratic costs. NAME.csv holds any, and its supplies go to NAME-nodes.csv, or its demands to
NAME-demands.csv. NAME.mps also holds budgets, gains and the planning families. A further .gz compresses.`,
		UsageText: `bench generate --family grid2 --arcs 1M --cost linear grid.min.gz
bench generate --family transport --cost entropy plan.csv`,
		Flags: argv.Flags([]argv.Flag{
			{Name: "family", Value: "NAME", Set: single(&in.Family, parseFamily),
				Usage: "the network's shape", Choices: namesOf(knownFamilies()), Default: in.Family.String()},
			{Name: "arcs", Value: "N", Set: single(&in.Arcs, parseSize),
				Usage: "its size, such as 4096, 50k or 1M", Default: "10k"},
			{Name: "cost", Value: "NAME", Set: single(&in.Cost, parseCost),
				Usage: "its kind of cost", Choices: namesOf(bench.Costs()), Default: in.Cost.String()},
			{Name: "seed", Value: "N", Set: single(&in.Seed, parseSeed), Usage: "its seed", Default: "1"},
			copiesFlag(&copies),
		}...),
		Action: func(ctx context.Context, c *cli.Command) error {
			return generate(ctx, in, copies, c.Args().First(), stdout)
		},
	}
}

func copiesFlag(copies *int) argv.Flag {
	return argv.Flag{Name: "copies", Value: "N", Set: single(copies, parseCopies),
		Usage: "the hours or scenarios of a planning family, among which the arcs are shared", Default: "√arcs"}
}

func parseCopies(text string) (int, error) {
	copies, err := strconv.Atoi(text)
	if err != nil || copies < 1 {
		return 0, fmt.Errorf("%q is not a number of copies", text)
	}
	return copies, nil
}

// networkFile is a file to write, and the function that fills it.
type networkFile struct {
	path  string
	write func(io.Writer, suite.Problem) error
}

func generate(ctx context.Context, in bench.Instance, copies int, path string, stdout io.Writer) error {
	c, err := generatedCase(in, copies)
	if err != nil {
		return err
	}
	files, err := filesFor(in, path)
	if err != nil {
		return err
	}
	for _, f := range files {
		if path == "-" {
			break
		}
		if err := atomicfile.Check(f.path); err != nil {
			return err
		}
	}
	p, err := c.Load(ctx)
	if err != nil {
		return err
	}
	for _, f := range files {
		if err := f.save(ctx, p, stdout); err != nil {
			return fault{err}
		}
	}
	return nil
}

func writeDIMACS(w io.Writer, p suite.Problem) error { return dimacs.Write(w, p.Network) }

func writeMPS(w io.Writer, p suite.Problem) (err error) {
	if p.Program == nil {
		if p.Program, err = p.Network.Program(); err != nil {
			return err
		}
	}
	return mps.Write(w, p.Program)
}

// table adapts a writer of CSV, which takes a network with its demands if it has any.
func table(write func(io.Writer, *commodity.Problem) error) func(io.Writer, suite.Problem) error {
	return func(w io.Writer, p suite.Problem) error {
		return write(w, cmp.Or(p.Commodities, &commodity.Problem{Network: p.Network}))
	}
}

func filesFor(in bench.Instance, path string) ([]networkFile, error) {
	plain, cost := strings.TrimSuffix(path, ".gz"), in.Cost
	switch format := extension(plain); {
	case format == "mps" && in.Family != bench.Multicommodity && cost <= network.KindQuadratic:
		return []networkFile{{path, writeMPS}}, nil
	case format == "mps":
		return nil, errors.New("MPS is written only for one commodity, with linear or quadratic costs")
	case in.Family >= bench.RandomBudget:
		return nil, fmt.Errorf("the family %v is not a plain network: write a .mps file", in.Family)
	case format == "csv":
		stem := len(plain) - len(".csv")
		if in.Family == bench.Multicommodity {
			return []networkFile{{path, table(writeArcs)}, {path[:stem] + "-demands" + path[stem:], table(writeDemands)}}, nil
		}
		return []networkFile{{path, table(writeArcs)}, {path[:stem] + "-nodes" + path[stem:], table(writeNodes)}}, nil
	case in.Family == bench.Multicommodity:
		return nil, fmt.Errorf("DIMACS cannot hold the family %v: write a .csv file", in.Family)
	case format != "min" && format != "dmx" && path != "-":
		return nil, fmt.Errorf("%s: want the extension .min or .csv, or .mps", path)
	case cost != network.KindLinear && cost != network.KindQuadratic:
		return nil, fmt.Errorf("DIMACS cannot hold %v costs: write a .csv file", cost)
	}
	return []networkFile{{path, writeDIMACS}}, nil
}

func (f networkFile) save(ctx context.Context, p suite.Problem, stdout io.Writer) error {
	fill := output.Fill(func(w io.Writer) error { return f.write(w, p) })
	if f.path == "-" {
		return fill.Until(ctx)(stdout)
	}
	if strings.HasSuffix(f.path, ".gz") {
		fill = fill.Gzipped()
	}
	return atomicfile.Write(f.path, fill.Until(ctx))
}
