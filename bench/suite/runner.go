package suite

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/pprof"
	"slices"
	"time"

	"github.com/dikin-go/dikin/bench/peer"
	"github.com/dikin-go/dikin/tr"
)

// Runner times cases, one solve at a time. Its zero value solves each once, with the default settings.
// Its measure of memory takes in the whole process, so run nothing else meanwhile.
type Runner struct {
	// Settings has an entry for each way of running Dikin. Peers get the first one's tolerance and time limit.
	Settings []tr.Settings
	Peers    []*peer.Peer
	// Repeats is the number of solves to take the median of. A solve that gives no answer is not repeated.
	Repeats int
	// Progress is told of each solver and case before they run.
	Progress func(c Case, solver string)
}

// Run returns a record for each case under each of the settings, and then each of the peers. A solve that fails
// is a record too. If the context ends, its error comes with the records that were finished.
func (r *Runner) Run(ctx context.Context, cases []Case) ([]Record, error) {
	if i := slices.Index(r.Peers, nil); i >= 0 {
		return nil, fmt.Errorf("peer %d is nil", i)
	}
	solvers := r.solvers()
	var all []Record
	for _, c := range cases {
		records := r.runCase(ctx, c, solvers)
		judge(records, c.Reference)
		all = append(all, records...)
		if err := ctx.Err(); err != nil {
			return all, err
		}
	}
	return all, nil
}

// solver fills in a record, which starts as a copy of blank, by solving once.
type solver struct {
	blank Record
	solve func(context.Context, *Problem, *Record) error
}

func (r *Runner) solvers() []solver {
	settings := r.Settings
	if len(settings) == 0 {
		settings = []tr.Settings{{}}
	}
	var solvers []solver
	for _, s := range settings {
		if s.Pool != nil {
			s.Threads = s.Pool.Threads()
		}
		s.Threads = cmp.Or(s.Threads, runtime.GOMAXPROCS(0))
		name := fmt.Sprintf("%v/%v/%d", s.Method, s.Projection, s.Threads)
		solvers = append(solvers, solver{Record{Solver: name, Settings: &s}, solveByDikin})
	}
	for _, p := range r.Peers {
		solvers = append(solvers, solver{Record{Solver: p.Name, Version: p.Version}, solveByPeer(p, &settings[0])})
	}
	return solvers
}

func (r *Runner) runCase(ctx context.Context, c Case, solvers []solver) []Record {
	p, loadErr := load(ctx, c)
	var records []Record
	for _, s := range solvers {
		record, err := s.blank, loadErr
		if err == nil {
			if r.Progress != nil {
				r.Progress(c, s.blank.Solver)
			}
			record, err = s.median(ctx, p, max(1, r.Repeats))
			record.Rows, record.Columns = p.dims()
			record.Note = cmp.Or(record.Note, p.Warning)
		}
		if ctx.Err() != nil {
			break
		}
		record.Case, record.Series = c.Name, c.Series
		if errors.Is(err, peer.ErrUnsupported) {
			record.Verdict, record.Note = Skipped, err.Error()
		} else if err != nil {
			record.Verdict, record.Note = Failed, err.Error()
		}
		records = append(records, record)
	}
	return records
}

// load labels its work, so that profiles can leave it out.
func load(ctx context.Context, c Case) (*Problem, error) {
	var (
		p   Problem
		err error
	)
	if c.Load != nil {
		pprof.Do(ctx, pprof.Labels("phase", "load"), func(ctx context.Context) { p, err = c.Load(ctx) })
	}
	return &p, cmp.Or(err, p.validate())
}

// median returns the run in the middle by time, or the slower of the two there.
func (s solver) median(ctx context.Context, p *Problem, repeats int) (Record, error) {
	var runs []Record
	for len(runs) < repeats {
		run := s.blank
		if err := s.solve(ctx, p, &run); err != nil {
			return s.blank, err
		}
		runs = append(runs, run)
		if !decisive(run.Status) {
			break
		}
	}
	slices.SortFunc(runs, func(a, b Record) int { return cmp.Compare(a.Time, b.Time) })
	middle := runs[len(runs)/2]
	middle.Repeats = len(runs)
	return middle, nil
}

func solveByDikin(ctx context.Context, p *Problem, r *Record) error {
	peak := watchMemory()
	start := time.Now()
	result, err := p.solve(ctx, r.Settings)
	r.Time = max(time.Since(start), time.Nanosecond) // some systems' clocks are coarse
	r.PeakBytes = peak()
	if err != nil {
		return err
	}
	r.Status, r.Times, r.Stats = result.Status, result.Times, result.Stats
	if r.Status == tr.Optimal {
		r.Objective = result.Objective
	} else if !decisive(r.Status) {
		r.Note = result.Reason
	}
	return nil
}

func solveByPeer(other *peer.Peer, settings *tr.Settings) func(context.Context, *Problem, *Record) error {
	return func(ctx context.Context, p *Problem, r *Record) error {
		problem, err := p.forPeers()
		if err != nil {
			return err
		}
		result, err := other.Solve(ctx, problem, settings)
		if err != nil {
			return err
		}
		r.Answer = Answer{result.Status, result.Objective}
		r.Time, r.PeakBytes = max(result.Time, time.Nanosecond), result.PeakBytes
		r.Stats.Iterations = result.Iterations
		if decisive(r.Status) {
			r.Stats.Projection = result.Detail
		} else {
			r.Note = result.Detail
		}
		return nil
	}
}
