package main

import (
	"fmt"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/dikin-go/dikin/bench"
	"github.com/dikin-go/dikin/bench/peer"
	"github.com/dikin-go/dikin/bench/suite"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr"
)

// options are the flags of the run command.
type options struct {
	families     list[bench.Family]
	sizes        list[int]
	costs        list[network.Kind]
	seeds        list[uint64]
	match, nodes string
	relax        bool

	methods         list[tr.Method]
	preconditioners list[precond.Kind]
	threads         list[int]
	shared          tr.Settings
	peers           list[string]
	repeats         int

	out                          []string
	scalingPlot, performancePlot string
	profileKind, profileFolder   string
	quiet                        bool
}

func newOptions() *options {
	return &options{
		families: list[bench.Family]{parse: parseFamily, all: bench.Families()},
		sizes:    list[int]{values: []int{10_000, 100_000}, parse: parseSize},
		costs: list[network.Kind]{
			values: []network.Kind{network.KindQuadratic}, parse: parseCost, all: bench.Costs(),
		},
		seeds: list[uint64]{values: []uint64{1}, parse: parseSeed},
		methods: list[tr.Method]{
			values: []tr.Method{tr.PrimalDual}, parse: parseNamed[tr.Method],
			all: []tr.Method{tr.PrimalDual, tr.Affine},
		},
		preconditioners: list[precond.Kind]{
			values: []precond.Kind{precond.Auto}, parse: parseNamed[precond.Kind],
			all: []precond.Kind{
				precond.Auto, precond.Direct, precond.Jacobi, precond.Forest, precond.SpanningTree,
				precond.ApproxCholesky, precond.IncompleteCholesky,
			},
		},
		threads: list[int]{values: []int{runtime.GOMAXPROCS(0)}, parse: parseThreads},
		peers:   list[string]{parse: oneOf("peer", peer.Names()), all: peer.Names()},
	}
}

func (o *options) register(cmd *cobra.Command) {
	f := cmd.Flags()
	f.SortFlags = false
	f.Var(&o.families, "family", "networks to generate: "+o.families.choices())
	f.Var(&o.sizes, "arcs", "their sizes, such as 4096,50k,1M")
	f.Var(&o.costs, "cost", "their costs: "+o.costs.choices())
	f.Var(&o.seeds, "seed", "their seeds")
	f.StringVar(&o.match, "match", "", "run only the problems whose names contain this `text`")
	f.BoolVar(&o.relax, "relax", false, "take the integer variables of an MPS or LP FILE as continuous")
	f.StringVar(&o.nodes, "nodes", "", "the `file` of supplies for a CSV FILE")

	f.Var(&o.methods, "method", o.methods.choices())
	f.Var(&o.preconditioners, "preconditioner", o.preconditioners.choices())
	f.Var(&o.threads, "threads", "numbers of threads")
	f.Float64Var(&o.shared.Tolerance, "tol", tr.DefaultTolerance, "relative tolerance")
	f.BoolVar(&o.shared.NoVertex, "no-vertex", false, "keep the interior point of a linear network")
	f.DurationVar(&o.shared.TimeLimit, "time-limit", time.Minute, "limit on each solve, or 0 for none")
	f.Var(&o.peers, "peers", "solvers to compare with: "+o.peers.choices())
	f.IntVar(&o.repeats, "repeat", 1, "solve so many times and report the median")

	f.StringArrayVarP(&o.out, "out", "o", nil, "write the results to a .csv or .json `file`; may be repeated")
	f.StringVar(&o.scalingPlot, "plot-scaling", "", "plot time against size in a .svg or .png `file`")
	f.StringVar(&o.performancePlot, "plot-performance", "", "plot performance profiles in a .svg or .png `file`")
	f.StringVar(&o.profileKind, "profile", "", "record a profile of this `kind`: cpu, mem, block or trace")
	f.StringVar(&o.profileFolder, "profile-dir", "", "`folder` for that profile (default the current one)")
	f.BoolVarP(&o.quiet, "quiet", "q", false, "print no progress")
}

// runner returns a runner with every combination of the settings, and no peers.
func (o *options) runner() (*suite.Runner, error) {
	switch {
	case o.repeats < 1:
		return nil, fmt.Errorf("--repeat is %d, want 1 or more", o.repeats)
	case o.shared.TimeLimit < 0:
		return nil, fmt.Errorf("--time-limit is %v, want 0 or more", o.shared.TimeLimit)
	case !(o.shared.Tolerance > 0 && o.shared.Tolerance < 1):
		return nil, fmt.Errorf("--tol is %g, want a number between 0 and 1", o.shared.Tolerance)
	}
	r := &suite.Runner{Repeats: o.repeats}
	s := o.shared
	for _, s.Method = range o.methods.values {
		for _, s.Projection = range o.preconditioners.values {
			for _, s.Threads = range o.threads.values {
				r.Settings = append(r.Settings, s)
			}
		}
	}
	return r, nil
}
