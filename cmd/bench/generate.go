package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/dikin-go/dikin/bench"
	"github.com/dikin-go/dikin/cmd/internal/cli"
	"github.com/dikin-go/dikin/cmd/internal/output"
	"github.com/dikin-go/dikin/internal/atomicfile"
	"github.com/dikin-go/dikin/model/dimacs"
	"github.com/dikin-go/dikin/model/network"
)

func generateCommand(stdout io.Writer) *cli.Command {
	in := bench.Instance{Family: bench.Random, Arcs: 10_000, Cost: network.KindQuadratic, Seed: 1}
	return &cli.Command{
		Name: "generate", Arguments: []string{"FILE"},
		Summary: "Write a generated network to a file",
		About: `Write a generated network as DIMACS to NAME.min, or to standard output if FILE is -. That format holds
linear and quadratic costs. NAME.csv holds any, and its supplies go to NAME-nodes.csv. A further .gz compresses.`,
		Examples: `bench generate --family grid2 --arcs 1M --cost linear grid.min.gz
bench generate --family transport --cost entropy plan.csv`,
		Flags: []cli.Flag{
			{Name: "family", Value: "NAME", Set: single(&in.Family, parseFamily),
				Usage: "the network's shape", Choices: namesOf(bench.Families()), Default: in.Family.String()},
			{Name: "arcs", Value: "N", Set: single(&in.Arcs, parseSize),
				Usage: "its size, such as 4096, 50k or 1M", Default: "10k"},
			{Name: "cost", Value: "NAME", Set: single(&in.Cost, parseCost),
				Usage: "its kind of cost", Choices: namesOf(bench.Costs()), Default: in.Cost.String()},
			{Name: "seed", Value: "N", Set: single(&in.Seed, parseSeed), Usage: "its seed", Default: "1"},
		},
		Run: func(ctx context.Context, args []string) error { return generate(ctx, in, args[0], stdout) },
	}
}

// networkFile is a file to write, and the function that fills it.
type networkFile struct {
	path  string
	write func(io.Writer, *network.Network) error
}

func generate(ctx context.Context, in bench.Instance, path string, stdout io.Writer) error {
	if err := checkSize(in); err != nil {
		return err
	}
	files, err := filesFor(in.Cost, path)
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
	net, err := in.Network()
	if err != nil {
		return err
	}
	for _, f := range files {
		if err := f.save(ctx, net, stdout); err != nil {
			return fault{err}
		}
	}
	return nil
}

func filesFor(cost network.Kind, path string) ([]networkFile, error) {
	plain := strings.TrimSuffix(path, ".gz")
	switch format := extension(plain); {
	case format == "csv":
		stem := len(plain) - len(".csv")
		return []networkFile{{path, writeArcs}, {path[:stem] + "-nodes" + path[stem:], writeNodes}}, nil
	case format != "min" && format != "dmx" && path != "-":
		return nil, fmt.Errorf("%s: want the extension .min or .csv", path)
	case cost != network.KindLinear && cost != network.KindQuadratic:
		return nil, fmt.Errorf("DIMACS cannot hold %v costs: write a .csv file", cost)
	}
	return []networkFile{{path, dimacs.Write}}, nil
}

func (f networkFile) save(ctx context.Context, net *network.Network, stdout io.Writer) error {
	fill := output.Fill(func(w io.Writer) error { return f.write(w, net) })
	if f.path == "-" {
		return fill.Until(ctx)(stdout)
	}
	if strings.HasSuffix(f.path, ".gz") {
		fill = fill.Gzipped()
	}
	return atomicfile.Write(f.path, fill.Until(ctx))
}
