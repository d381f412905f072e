package main

import (
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dikin-go/dikin/bench"
	"github.com/dikin-go/dikin/internal/atomicfile"
	"github.com/dikin-go/dikin/model/dimacs"
	"github.com/dikin-go/dikin/model/network"
)

func generateCommand() *cobra.Command {
	var (
		family, size, cost string
		seed               uint64
	)
	cmd := &cobra.Command{
		Use:   "generate FILE",
		Short: "Write a generated network to a file",
		Long: "Generate writes DIMACS to NAME.min, or to standard output if FILE is -. That format holds linear and\n" +
			"quadratic costs. NAME.csv holds any, and its supplies go to NAME-nodes.csv. A further .gz compresses.",
		Example: `  bench generate --family grid2 --arcs 1M --cost linear grid.min.gz
  bench generate --family transport --cost entropy plan.csv`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("name one file to write, as in: bench generate network.min")
			}
			in := bench.Instance{Seed: seed}
			var errs [3]error
			in.Family, errs[0] = parseFamily(family)
			in.Arcs, errs[1] = parseSize(size)
			in.Cost, errs[2] = parseCost(cost)
			if err := cmp.Or(errs[:]...); err != nil {
				return err
			}
			return generate(cmd.Context(), in, args[0], cmd.OutOrStdout())
		},
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.StringVar(&family, "family", "random", "the network's `shape`: "+join(bench.Families(), ", "))
	f.StringVar(&size, "arcs", "10k", "its `size`, such as 4096, 50k or 1M")
	f.StringVar(&cost, "cost", "quadratic", "its `kind` of cost: "+join(bench.Costs(), ", "))
	f.Uint64Var(&seed, "seed", 1, "its seed")
	return cmd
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
	if f.path == "-" {
		return f.write(interruptible{ctx, stdout}, net)
	}
	return atomicfile.Write(f.path, func(file io.Writer) error {
		w := interruptible{ctx, file}
		if !strings.HasSuffix(f.path, ".gz") {
			return f.write(w, net)
		}
		zipped := gzip.NewWriter(w)
		return errors.Join(f.write(zipped, net), zipped.Close())
	})
}

// interruptible is a writer that fails once its context has ended.
type interruptible struct {
	ctx context.Context
	w   io.Writer
}

func (i interruptible) Write(p []byte) (int, error) {
	if err := i.ctx.Err(); err != nil {
		return 0, err
	}
	return i.w.Write(p)
}
