package main

import (
	"cmp"
	"compress/gzip"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dikin-go/dikin/bench"
	"github.com/dikin-go/dikin/internal/atomicfile"
	"github.com/dikin-go/dikin/internal/memory"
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
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			in := bench.Instance{Seed: seed}
			var errs [3]error
			in.Family, errs[0] = parseNamed[bench.Family](family)
			in.Arcs, errs[1] = parseSize(size)
			in.Cost, errs[2] = parseCost(cost)
			if err := cmp.Or(errs[:]...); err != nil {
				return err
			}
			return generate(in, args[0], cmd.OutOrStdout())
		},
	}
	f := cmd.Flags()
	f.StringVar(&family, "family", "random", join(bench.Families(), ", "))
	f.StringVar(&size, "arcs", "10k", "its size, such as 4096, 50k or 1M")
	f.StringVar(&cost, "cost", "quadratic", join(bench.Costs(), ", "))
	f.Uint64Var(&seed, "seed", 1, "its seed")
	return cmd
}

// checkSize refuses an instance that is out of range, or whose mere data would not fit in memory.
func checkSize(in bench.Instance) error {
	const bytesPerArc = 80 // the network, and the generator's draft of it
	if err := in.Validate(); err != nil {
		return errors.New(strings.TrimPrefix(err.Error(), "bench: "))
	}
	if need, free := int64(in.Arcs)*bytesPerArc, memory.Available(); need > free {
		return fmt.Errorf("%d arcs take about %d MB to generate, and %d MB are free", in.Arcs, need/1e6, free/1e6)
	}
	return nil
}

// networkFile is a file to write, and the function that fills it.
type networkFile struct {
	path  string
	write func(io.Writer, *network.Network) error
}

func generate(in bench.Instance, path string, stdout io.Writer) error {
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
		if err := f.save(net, stdout); err != nil {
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

func (f networkFile) save(net *network.Network, stdout io.Writer) error {
	if f.path == "-" {
		return f.write(stdout, net)
	}
	return atomicfile.Write(f.path, func(w io.Writer) error {
		if !strings.HasSuffix(f.path, ".gz") {
			return f.write(w, net)
		}
		zipped := gzip.NewWriter(w)
		return errors.Join(f.write(zipped, net), zipped.Close())
	})
}

// A csv.Writer keeps its first error, so these two check only at the end.

func writeArcs(w io.Writer, net *network.Network) error {
	out := csv.NewWriter(w)
	_ = out.Write([]string{"from", "to", "capacity", "cost", "function", "weight", "exponent"})
	_, arcs := net.Dims()
	for j := range arcs {
		a := net.Arc(j)
		_ = out.Write([]string{
			net.NodeName(a.From), net.NodeName(a.To), numberUnless(a.Capacity, math.Inf(1)), number(a.Cost),
			a.Curve.Kind.String(), numberUnless(a.Curve.Weight, 0), numberUnless(a.Curve.Exponent, 0),
		})
	}
	out.Flush()
	return out.Error()
}

func writeNodes(w io.Writer, net *network.Network) error {
	out := csv.NewWriter(w)
	_ = out.Write([]string{"node", "supply"})
	nodes, _ := net.Dims()
	for i := range nodes {
		_ = out.Write([]string{net.NodeName(i), number(net.Supply(i))})
	}
	out.Flush()
	return out.Error()
}

func number(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// numberUnless gives an empty cell for the value that stands for none.
func numberUnless(v, none float64) string {
	if v == none {
		return ""
	}
	return number(v)
}
