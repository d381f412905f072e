package sweep_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/dikin-go/dikin/model/loaded"
	"github.com/dikin-go/dikin/model/sweep"
	"github.com/dikin-go/dikin/tr"
)

func write(t *testing.T, path string, content []byte) {
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
}

// study is a sweep, and the file that one whole run of it writes.
type study struct {
	problem   loaded.Problem
	scenarios []sweep.Scenario
	folder    string
	whole     []byte
}

func newStudy(t *testing.T) *study {
	s := &study{problem: kinds()[0].problem(2), folder: t.TempDir()}
	s.scenarios, _ = kinds()[0].scenarios(2, 9)
	s.scenarios[3].Name = "a \"name\",\nover two lines"
	run(t, s.problem, s.scenarios, sweep.Settings{File: s.path("whole")})
	s.whole = must(os.ReadFile(s.path("whole")))
	return s
}

func (s *study) path(name string) string { return filepath.Join(s.folder, name+".csv") }

func (s *study) wantWhole(t *testing.T, name string) {
	t.Helper()
	if got := must(os.ReadFile(s.path(name))); !bytes.Equal(got, s.whole) {
		t.Fatalf("got\n%s\nwant\n%s", got, s.whole)
	}
}

func TestGoesOnFromAFileThatWasCutAnywhere(t *testing.T) {
	s := newStudy(t)
	want := exactly(run(t, s.problem, s.scenarios, sweep.Settings{}).Results)
	for size := len(s.whole); size >= 0; size -= 1 + 36*min(len(s.whole)-size, 1) {
		write(t, s.path("cut"), s.whole[:size])
		solved := 0
		o := run(t, s.problem, s.scenarios, sweep.Settings{File: s.path("cut"), Progress: func(p sweep.Progress) {
			// A kill at this point would leave only whole lines.
			content := must(os.ReadFile(s.path("cut")))
			if solved = p.Solved; solved > 0 && (bytes.Count(content, []byte("\n")) != 1+p.Kept+p.Solved || content[len(content)-1] != '\n') {
				t.Errorf("at %+v the file has\n%s", p, content)
			}
		}})
		kept := max(0, bytes.Count(s.whole[:size], []byte("\n"))-1)
		if o.Kept != kept || solved != len(s.scenarios)-kept || !slices.Equal(exactly(o.Results), want) {
			t.Errorf("from %d bytes: kept %d and solved %d, want %d kept\n%s", size, o.Kept, solved, kept, exactly(o.Results))
		}
		s.wantWhole(t, "cut")
	}
}

func TestCancellingKeepsWhatHasEnded(t *testing.T) {
	s := newStudy(t)
	ctx, cancel := context.WithCancel(t.Context())
	settings := sweep.Settings{File: s.path("out"), Solve: tr.Settings{Threads: 1}, Progress: func(p sweep.Progress) {
		if p.Solved == 4 {
			cancel()
		}
	}}
	if o := must(sweep.Run(ctx, s.problem, s.scenarios, &settings)); len(o.Results) != 4 || o.Left != 5 {
		t.Fatalf("got %+v", o)
	}
	if o := must(sweep.Run(ctx, s.problem, s.scenarios, &settings)); o.Left == 0 {
		t.Fatalf("with a context that had ended, got %+v", o)
	}
	if o := run(t, s.problem, s.scenarios, settings); o.Kept != 4 {
		t.Errorf("kept %d", o.Kept)
	}
	s.wantWhole(t, "out")
}

func TestJoiningSolvesWhatThePartsLack(t *testing.T) {
	s := newStudy(t)
	for _, k := range []int{1, 3} {
		run(t, s.problem, s.scenarios, sweep.Settings{Part: k, Parts: 3, File: s.path(fmt.Sprint(k))})
	}
	if o := run(t, s.problem, s.scenarios, sweep.Settings{File: s.path("all"), Join: []string{s.path("3"), s.path("1")}}); o.Kept != 6 {
		t.Errorf("kept %d", o.Kept)
	}
	s.wantWhole(t, "all")
}

func TestPartsCanShareAFile(t *testing.T) {
	if runtime.GOOS != "linux" && runtime.GOOS != "darwin" {
		t.Skip("files may have no locks here")
	}
	s := newStudy(t)
	var parts sync.WaitGroup
	for k := range 4 {
		parts.Go(func() {
			if _, err := sweep.Run(t.Context(), s.problem, s.scenarios, &sweep.Settings{Part: k + 1, Parts: 4, File: s.path("all")}); err != nil {
				t.Error(err)
			}
		})
	}
	parts.Wait()
	s.wantWhole(t, "all")
}

func TestLimitsAreTriedAgain(t *testing.T) {
	k := kinds()[slices.IndexFunc(kinds(), func(k kind) bool { return k.name == "smooth" })]
	scenarios := one(sweep.Change{What: sweep.Cost, Value: 2, Multiply: true})
	s := sweep.Settings{File: filepath.Join(t.TempDir(), "out.csv"), Solve: tr.Settings{MaxIterations: 1}}
	first := run(t, k.problem(0), scenarios, s)
	joined := run(t, k.problem(0), scenarios, sweep.Settings{Join: []string{s.File}})
	s.Solve.MaxIterations = 0
	again := run(t, k.problem(0), scenarios, s)
	if got := fmt.Sprint(first.Results[0].Status, joined.Results[0].Status, again.Results[0].Status); got != "iteration_limit iteration_limit optimal" {
		t.Error(got)
	}
}

func TestResultsOfAnotherSweepAreRefused(t *testing.T) {
	refused := func(p loaded.Problem, scenarios []sweep.Scenario, s sweep.Settings, want string) {
		t.Helper()
		before := must(os.ReadFile(s.File))
		_, err := sweep.Run(t.Context(), p, scenarios, &s)
		if _, ok := errors.AsType[*sweep.ForeignError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		if !bytes.Equal(before, must(os.ReadFile(s.File))) {
			t.Error("the file was changed")
		}
	}
	for _, k := range kinds() {
		p, s := k.problem(1), sweep.Settings{File: filepath.Join(t.TempDir(), "out.csv"), Unbalanced: k.unbalanced}
		scenarios, changed := k.scenarios(1, 8)
		run(t, p, scenarios[:1], s)
		// Neither a solve nor a title makes it another problem, and the table may grow.
		if p.Network != nil {
			p.Network.Name = "elsewhere/arcs.csv"
		}
		if o := run(t, p, scenarios[:2], s); o.Kept != 1 {
			t.Errorf("%s: kept %d", k.name, o.Kept)
		}
		for i, other := range changed {
			if want := k.solveCold(t, other); want.Status == tr.Optimal && !near(want.Objective, k.solveCold(t, k.problem(1)).Objective) {
				refused(other, scenarios[i:i], s, "out.csv:2: this result is for another problem")
			}
		}
	}
	s := newStudy(t)
	file := sweep.Settings{File: s.path("whole")}
	refused(s.problem, s.scenarios[1:], file, `whole.csv:2: this result is for the scenario "case 0", which is not`)
	refused(s.problem, s.scenarios, sweep.Settings{File: file.File, Solve: tr.Settings{Tolerance: 1e-4}}, "tolerance")
	other := slices.Clone(s.scenarios)
	other[1].Changes = other[2].Changes
	refused(s.problem, other, file, `whole.csv:3: this result is for a scenario "case 1" with other changes`)
	write(t, file.File, bytes.Replace(s.whole, []byte("case 2,"), []byte("case 2,?"), 1))
	refused(s.problem, s.scenarios, file, "whole.csv:4: the line is damaged")
	write(t, file.File, []byte("scenario,what\n"))
	refused(s.problem, s.scenarios, file, "whole.csv:1: these are not the headings")
	file.Fresh = true
	run(t, s.problem, s.scenarios, file)
	s.wantWhole(t, "whole")
}
