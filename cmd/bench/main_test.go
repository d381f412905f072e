package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"io"
	"os"
	"runtime"
	"strings"
	"testing"
)

// invoke runs a command line, and returns its output and its log.
func invoke(t *testing.T, status int, line string) (stdout, stderr string) {
	t.Helper()
	var out, log bytes.Buffer
	if got := execute(t.Context(), strings.Fields(line), &out, &log); got != status {
		t.Fatalf("bench %s: the exit status is %d, want %d\n%s%s", line, got, status, &out, &log)
	}
	return out.String(), log.String()
}

func contains(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in:\n%s", want, text)
		}
	}
}

func content(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil || len(data) == 0 {
		t.Fatalf("%s has %d bytes, and the error %v", path, len(data), err)
	}
	return string(data)
}

type result struct {
	Problem, Solver, Check string
	Objective              float64
}

// results reads the runs in r.json.
func results(t *testing.T) []result {
	t.Helper()
	var all struct{ Runs []result }
	if err := json.Unmarshal([]byte(content(t, "r.json")), &all); err != nil {
		t.Fatal(err)
	}
	return all.Runs
}

func TestEveryCombinationRuns(t *testing.T) {
	t.Chdir(t.TempDir())
	out, log := invoke(t, exitOK, "run --family grid2 --arcs 100,0.2k --seed 3 --seed 4,3 --method all --threads 1,2 "+
		"--preconditioner direct -o r.json -o r.csv --plot-scaling s.svg --plot-performance p.png")
	runs := results(t)
	if len(runs) != 16 ||
		runs[15] != (result{"grid2-200-quadratic-4", "affine/direct/2", "agrees", runs[14].Objective}) {
		t.Errorf("got %+v", runs)
	}
	contains(t, out, "dikin affine/direct/1       4 of 4 solved")
	contains(t, log, "[4/4] grid2-200-quadratic-4: affine/direct/2")
	contains(t, content(t, "r.csv"), "\ngrid2-100-quadratic-3,grid2 quadratic,25,80,primal-dual/direct/1,")
	contains(t, content(t, "s.svg"), "grid2 quadratic")
	contains(t, content(t, "p.png")[:4], "PNG")
}

func TestAWrittenInstanceIsTheSameProblem(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct{ flags, file, reading string }{
		{"--family transport --cost linear", "a.min.gz", ""},
		{"--family grid3 --cost quadratic", "b.min", ""},
		{"--family netgen --cost power", "c.csv", "--nodes=c-nodes.csv"},
		{"--family transport --cost entropy", "d.csv.gz", "--nodes=d-nodes.csv.gz"},
		{"--family scale-free --cost delay", "e.csv", "--nodes=e-nodes.csv"},
	} {
		invoke(t, exitOK, "generate --arcs 200 --seed 5 "+c.flags+" "+c.file)
		invoke(t, exitOK, "run -o r.json --arcs 200 --seed 5 "+c.flags+" "+c.file+" "+c.reading)
		r := results(t)
		if ratio := r[0].Objective / r[1].Objective; !(ratio > 1-1e-7 && ratio < 1+1e-7) {
			t.Errorf("got %+v", r)
		}
	}
	if out, _ := invoke(t, exitOK, "generate --arcs 200 --seed 5 --family grid3 -"); out != content(t, "b.min") {
		t.Error("standard output differs from the file")
	}
}

func TestAWrongAnswerFailsTheRun(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"one.min":    "p min 2 1\nn 1 3\nn 2 -3\na 1 2 0 5 2\n",
		"two.min":    "p min 2 1\nn 1 3\nn 2 -3\na 1 2 0 5 4\n",
		"optima.tsv": "file\tstatus\tobjective\none.min\toptimal\t6\ntwo.min\toptimal\t11\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	out, _ := invoke(t, exitFault, "run . -o r.json")
	contains(t, out, "12, but the reference is 11", "1 of 2 solved, 1 WRONG")
	if r := results(t); r[0].Check != "right" || r[1].Check != "WRONG" {
		t.Errorf("got %+v", r)
	}
	if _, log := invoke(t, exitOK, "run . --match one --quiet"); log != "" {
		t.Errorf("--quiet printed %q", log)
	}
}

func TestTheTimeLimitIsAMiss(t *testing.T) {
	out, _ := invoke(t, exitOK, "run --family random --arcs 1k --time-limit 1ns")
	contains(t, out, "time_limit", "0 of 1 solved, 1 missed")
}

func TestProfiles(t *testing.T) {
	t.Chdir(t.TempDir())
	for kind, file := range map[string]string{
		"cpu": "cpu.pprof", "mem": "mem.pprof", "block": "block.pprof", "trace": "trace.out",
	} {
		_, log := invoke(t, exitOK, "run --family grid2 --arcs 100 --profile-dir new --profile "+kind)
		contains(t, log, file)
		content(t, "new/"+file)
	}
	invoke(t, exitUsage, "run --family grid2 --profile cpu --profile-dir new/cpu.pprof")
}

func TestTheMemoryProfileRecordsAllocations(t *testing.T) {
	t.Chdir(t.TempDir())
	stop, err := startProfile("mem", "", io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	runtime.KeepAlive(allocateAMegabyte())
	stop()
	unzipped, err := gzip.NewReader(strings.NewReader(content(t, "mem.pprof")))
	if err != nil {
		t.Fatal(err)
	}
	if names, err := io.ReadAll(unzipped); err != nil || !bytes.Contains(names, []byte("allocateAMegabyte")) {
		t.Errorf("the profile lacks the allocation; the error is %v", err)
	}
}

//go:noinline
func allocateAMegabyte() []byte { return make([]byte, 1<<20) }

func TestMissingPeers(t *testing.T) {
	for _, name := range []string{"PATH", "HOME", "XDG_CACHE_HOME", "LocalAppData"} {
		t.Setenv(name, t.TempDir())
	}
	t.Setenv("CXX", "")
	out, _ := invoke(t, exitOK, "peers")
	contains(t, out, "coinor-libipopt-dev", "liblemon-dev", "apt-get install coinor-clp")
	out, log := invoke(t, exitOK, "run --family grid2 --arcs 100 --peers clp")
	contains(t, out, "1 of 1 solved")
	contains(t, log, "clp is not installed")
}

// onWrite is a log that calls a function with each line.
type onWrite func(line string)

func (f onWrite) Write(p []byte) (int, error) {
	f(string(p))
	return len(p), nil
}

func TestAnInterruptedRunKeepsWhatItCanAndSaysWhatItCannot(t *testing.T) {
	t.Chdir(t.TempDir())
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var out, log bytes.Buffer
	interrupt := onWrite(func(line string) {
		if strings.HasPrefix(line, "[2/2]") {
			cancel()
			if err := os.Mkdir("blocked.csv", 0o777); err != nil {
				t.Error(err)
			}
		}
	})
	args := strings.Fields("run --family grid2 --arcs 100,200 -o blocked.csv -o r.json")
	if status := execute(ctx, args, &out, io.MultiWriter(&log, interrupt)); status != exitFault {
		t.Errorf("the exit status is %d", status)
	}
	contains(t, log.String(), "bench: interrupted", "cannot write blocked.csv")
	contains(t, out.String(), "1 of 1 solved")
	if r := results(t); len(r) != 1 {
		t.Errorf("got %+v", r)
	}
}

func TestAnInterruptedGenerateLeavesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, file := range []string{"a.min", "a.min.gz", "a.csv", "-"} {
		var out bytes.Buffer
		status := execute(ctx, []string{"generate", file}, &out, &out)
		if left, _ := os.ReadDir("."); status != exitFault || out.String() != "bench: interrupted\n" || len(left) > 0 {
			t.Errorf("%s: got the exit status %d, the files %v and the output %.80q", file, status, left, &out)
		}
	}
}

func TestTablesOfArcs(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("in", 0o777); err != nil {
		t.Fatal(err)
	}
	invoke(t, exitOK, "generate --arcs 100 in/a.csv")
	out, _ := invoke(t, exitOK, "run in/a.csv -o r.csv")
	contains(t, out, "give the table of supplies with --nodes")

	// Results replace results, and never a problem.
	const run = "run in/a.csv --nodes in/a-nodes.csv -o "
	invoke(t, exitOK, run+"r.csv")
	for _, input := range []string{"in/a.csv", "in/a-nodes.csv"} {
		before := content(t, input)
		invoke(t, exitUsage, run+input)
		if content(t, input) != before {
			t.Errorf("%s was replaced", input)
		}
	}
}

func TestBadUsageSolvesAndWritesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	const run = "run --family grid2 "
	for line, want := range map[string]string{
		"run":                           "nothing to run",
		"run --arcs 100":                "need --family",
		"run --family grid9":            `unknown family "grid9"`,
		"run absent.min":                "absent.min",
		"run .":                         "optima.tsv",
		run + "--arcs 3":                "3 arcs, want from 64",
		run + "--arcs many":             `"many" is not a number of arcs`,
		run + "--cost custom":           `unknown cost "custom"`,
		run + "--threads 0":             "not a number of threads",
		run + "--repeat 0":              `--repeat "0": want a whole number`,
		run + "--tol NaN":               `--tol "NaN": want a number`,
		run + "--peers abacus":          `unknown peer "abacus"`,
		run + "--match zzz":             `no problem's name contains "zzz"`,
		run + "--profile heat":          `unknown profile "heat"`,
		run + "--profile-dir new":       "needs --profile",
		run + "--relax":                 "--relax is for files",
		"run . --nodes n.csv":           "--nodes is for files",
		"generate":                      "generate needs FILE",
		run + "-o r.txt":                ".csv or .json",
		run + "-o absent/r.csv":         "absent",
		run + "-o r.csv -o ./r.csv":     "two outputs",
		run + "--plot-scaling s.gif":    ".svg or .png",
		"generate --cost entropy a.min": "write a .csv file",
		"generate a.txt":                ".min or .csv",
	} {
		out, log := invoke(t, exitUsage, line)
		contains(t, log, want)
		if out != "" || strings.Contains(log, "[1/") {
			t.Errorf("bench %s began work:\n%s%s", line, log, out)
		}
	}
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Errorf("files were left: %v", left)
	}
}
