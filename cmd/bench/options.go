package main

import (
	"runtime"
	"time"

	"github.com/dikin-go/dikin/bench"
	"github.com/dikin-go/dikin/bench/peer"
	"github.com/dikin-go/dikin/bench/suite"
	"github.com/dikin-go/dikin/cmd/internal/argv"
	"github.com/dikin-go/dikin/cmd/internal/input"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr"
)

// options are the flags of the run command.
type options struct {
	families list[bench.Family]
	sizes    list[int]
	costs    list[network.Kind]
	copies   int
	seeds    list[uint64]
	match    string
	reading  input.Options
	// readingFlag is the name of a flag that set one of those options, if any did.
	readingFlag string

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
		repeats: 1, shared: tr.Settings{TimeLimit: time.Minute},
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

func (o *options) flags() []argv.Flag {
	return append([]argv.Flag{
		o.families.flag("family", "networks to generate"),
		o.sizes.flag("arcs", "their sizes, such as 4096,50k,1M"),
		o.costs.flag("cost", "their costs"),
		o.seeds.flag("seed", "their seeds"),
		copiesFlag(&o.copies),
		{Name: "match", Value: "TEXT", Set: argv.Text(&o.match),
			Usage: "run only the problems whose names contain this"},

		o.methods.flag("method", "methods"),
		o.preconditioners.flag("preconditioner", "linear algebra"),
		o.threads.flag("threads", "numbers of threads"),
		argv.Tolerance(&o.shared.Tolerance),
		{Name: "no-vertex", Set: argv.Switch(&o.shared.NoVertex), Usage: "keep the interior point, and do not pivot"},
		{Name: "time-limit", Value: "TIME", Set: o.setTimeLimit, Usage: "limit on each solve, or 0 for none", Default: "1m"},
		o.peers.flag("peers", "solvers to compare with"),
		{Name: "repeat", Value: "N", Set: argv.Count(&o.repeats),
			Usage: "solve so many times and report the median", Default: "1"},

		{Name: "out", Short: "o", Value: "FILE", Set: argv.Append(&o.out),
			Usage: "write the results to a .csv or .json file; repeatable"},
		{Name: "plot-scaling", Value: "FILE", Set: argv.Text(&o.scalingPlot),
			Usage: "plot time against size in a .svg or .png file"},
		{Name: "plot-performance", Value: "FILE", Set: argv.Text(&o.performancePlot),
			Usage: "plot performance profiles in a .svg or .png file"},
		{Name: "profile", Value: "KIND", Set: argv.Text(&o.profileKind),
			Usage: "record a profile", Choices: []string{"cpu", "mem", "block", "trace"}},
		{Name: "profile-dir", Value: "FOLDER", Set: argv.Text(&o.profileFolder),
			Usage: "where the profile goes", Default: "the current folder"},
		{Name: "quiet", Short: "q", Set: argv.Switch(&o.quiet), Usage: "print no progress"},
	}, o.readingFlags()...)
}

func (o *options) setTimeLimit(value string) error {
	if value == "0" {
		o.shared.TimeLimit = 0
		return nil
	}
	return argv.Duration(&o.shared.TimeLimit)(value)
}

func (o *options) readingFlags() []argv.Flag {
	flags := o.reading.Flags()
	for k, f := range flags {
		flags[k].Set = func(value string) error {
			o.readingFlag = f.Name
			return f.Set(value)
		}
	}
	return flags
}

// runner returns a runner with every combination of the settings, and no peers.
func (o *options) runner() *suite.Runner {
	r := &suite.Runner{Repeats: o.repeats}
	s := o.shared
	for _, s.Method = range o.methods.values {
		for _, s.Projection = range o.preconditioners.values {
			for _, s.Threads = range o.threads.values {
				r.Settings = append(r.Settings, s)
			}
		}
	}
	return r
}
