package suite

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/dikin-go/dikin/bench"
	"github.com/dikin-go/dikin/bench/peer"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr"
)

func verdicts(records []Record) (all []Verdict) {
	for _, r := range records {
		all = append(all, r.Verdict)
	}
	return all
}

func TestJudge(t *testing.T) {
	optimum := func(v float64) Answer { return Answer{tr.Optimal, v} }
	infeasible, late := Answer{Status: tr.Infeasible}, Answer{Status: tr.TimeLimit}
	for i, c := range []struct {
		reference *Answer
		answers   []Answer
		want      []Verdict
	}{
		{
			&Answer{tr.Optimal, -1000},
			[]Answer{optimum(-1000.0009), optimum(-1000.0011), optimum(math.NaN()), infeasible, late, {}},
			[]Verdict{Right, Wrong, Wrong, Wrong, Missed, Missed},
		},
		{&Answer{tr.Optimal, 0}, []Answer{optimum(9e-7), optimum(2e-6)}, []Verdict{Right, Wrong}},
		{&infeasible, []Answer{infeasible, optimum(0), {Status: tr.Unbounded}}, []Verdict{Right, Wrong, Wrong}},
		{nil, []Answer{late, optimum(1)}, []Verdict{Missed, Unchecked}},
		{nil, []Answer{optimum(1), optimum(2)}, []Verdict{Differs, Differs}},
		{nil, []Answer{optimum(1), infeasible, optimum(1)}, []Verdict{Agrees, Differs, Agrees}},
	} {
		var records []Record
		for _, a := range c.answers {
			records = append(records, Record{Answer: a})
		}
		judge(records, c.reference)
		if !slices.Equal(verdicts(records), c.want) {
			t.Errorf("case %d: got %v, want %v", i, verdicts(records), c.want)
		}
	}
}

func TestMedian(t *testing.T) {
	for _, c := range []struct {
		status  tr.Status
		repeats int
		want    [2]int // the time and the count
	}{{tr.Optimal, 3, [2]int{7, 3}}, {tr.Optimal, 5, [2]int{4, 5}}, {tr.TimeLimit, 5, [2]int{9, 1}}} {
		times := []time.Duration{9, 1, 7, 4, 2}
		s := solver{solve: func(_ context.Context, _ *Problem, r *Record) error {
			r.Status, r.Time, r.Times.Factor, times = c.status, times[0], times[0], times[1:]
			return nil
		}}
		r, err := s.median(t.Context(), nil, c.repeats)
		if err != nil || [2]int{int(r.Time), r.Repeats} != c.want || r.Times.Factor != r.Time {
			t.Errorf("%+v: got %+v and the error %v", c, r, err)
		}
	}
}

func TestRunAppliesEachSetting(t *testing.T) {
	runner := Runner{Repeats: 2, Settings: []tr.Settings{
		{Threads: 1, Projection: precond.Direct},
		{Threads: 3, Projection: precond.Jacobi, Method: tr.Affine},
		{Threads: 1, MaxIterations: 1},
	}}
	in := bench.Instance{Family: bench.Grid2, Arcs: 400, Cost: network.KindQuadratic}
	records, err := runner.Run(t.Context(), []Case{Generated(in), Generated(bench.Instance{})})
	want := []Verdict{Agrees, Agrees, Missed, Failed, Failed, Failed}
	if err != nil || !slices.Equal(verdicts(records), want) {
		t.Fatalf("got %v and the error %v, want %v", verdicts(records), err, want)
	}
	direct, jacobi := records[0], records[1]
	if direct.Solver != "primal-dual/direct/1" || jacobi.Solver != "affine/jacobi/3" ||
		direct.Stats.Projection != "direct" || jacobi.Stats.Projection != "jacobi" {
		t.Errorf("the settings were mixed up: %+v and %+v", direct, jacobi)
	}
	if r := direct; r.Case != "grid2-400-quadratic-0" || r.Series != "grid2 quadratic" || r.Rows != 100 ||
		r.Columns != 360 || r.Repeats != 2 || r.Time < r.Times.Total || r.PeakBytes <= 0 {
		t.Errorf("got %+v", r)
	}
}

func TestCancellingKeepsWhatWasFinished(t *testing.T) {
	var cases []Case
	for seed := range uint64(4) {
		cases = append(cases, Generated(bench.Instance{Arcs: 100, Seed: seed}))
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	runner := Runner{Progress: func(c Case, _ string) {
		if c.Name == cases[2].Name {
			cancel()
		}
	}}
	records, err := runner.Run(ctx, cases)
	if !errors.Is(err, context.Canceled) || !slices.Equal(verdicts(records), []Verdict{Unchecked, Unchecked}) {
		t.Errorf("got %v and the error %v", verdicts(records), err)
	}
}

func TestPeakMemoryIsEachSolvesOwn(t *testing.T) {
	const size = 64 << 20
	peak := watchMemory()
	runtime.KeepAlive(make([]byte, size))
	large := peak()
	if small := watchMemory()(); large-small < size*9/10 || large-small > size*3/2 {
		t.Errorf("the peak is %d with %d bytes taken, and then %d with none", large, size, small)
	}
}

func TestANilPeerIsAnError(t *testing.T) {
	if _, err := (&Runner{Peers: []*peer.Peer{nil}}).Run(t.Context(), nil); err == nil {
		t.Error("got no error")
	}
}

func TestACaseWithoutAProblemFails(t *testing.T) {
	empty := func(context.Context) (Problem, error) { return Problem{}, nil }
	records, err := new(Runner).Run(t.Context(), []Case{{}, {Load: empty}})
	if err != nil || !slices.Equal(verdicts(records), []Verdict{Failed, Failed}) {
		t.Errorf("got %v and the error %v", verdicts(records), err)
	}
}
