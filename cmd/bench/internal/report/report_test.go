package report

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"image/png"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/plot/plotter"

	"github.com/dikin-go/dikin/bench/suite"
	"github.com/dikin-go/dikin/tr"
)

const ms = time.Millisecond

func ours(name string, columns int, t time.Duration, v suite.Verdict) suite.Record {
	r := theirs(name, columns, t, v)
	r.Solver, r.Version, r.PeakBytes = "affine/auto/2", "", 12e6
	r.Settings = &tr.Settings{Method: tr.Affine, Threads: 2}
	r.Stats = tr.Stats{Iterations: 9, SteihaugSteps: 10, PCGSteps: 20}
	r.Times = tr.Times{Prepare: ms, Factor: 2 * ms, Subproblem: 3 * ms, Search: 4 * ms, Vertex: 5 * ms, Verify: 6 * ms}
	return r
}

func theirs(name string, columns int, t time.Duration, v suite.Verdict) suite.Record {
	return suite.Record{
		Case: name, Series: "set", Columns: columns, Solver: "clp", Version: "1.2",
		Answer: suite.Answer{Status: tr.Optimal, Objective: 2.5}, Verdict: v, Time: t,
	}
}

func sample() []suite.Record {
	records := []suite.Record{
		ours("a", 10, 100*ms, suite.Right), theirs("a", 10, 800*ms, suite.Right),
		ours("b", 99, 600*ms, suite.Right), theirs("b", 99, 300*ms, suite.Right),
		ours("c", 50, 50*ms, suite.Wrong), theirs("c", 50, 200*ms, suite.Right),
		ours("d", 10, 300*ms, suite.Right),
		{Case: "d", Solver: "clp", Version: "1.2", Verdict: suite.Skipped, Note: "odd"},
	}
	records[4].Note = "2.5, but the reference is 3"
	return records
}

func written(t *testing.T, write func(io.Writer, []suite.Record) error) *bytes.Buffer {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out, sample()); err != nil {
		t.Fatal(err)
	}
	return &out
}

func TestTable(t *testing.T) {
	const phases = "   0.0010  0.0020   0.0030  0.0040  0.0050  0.0060"
	const want = `problem  solver         status   check    columns  objective  iter  cg  seconds  MB` +
		`  prepare  factor  subprob  search  vertex  verify
a        affine/auto/2  optimal  right         10        2.5     9  30   0.1000  12` + phases + `
a        clp            optimal  right         10        2.5     -   -   0.8000   -
b        affine/auto/2  optimal  right         99        2.5     9  30   0.6000  12` + phases + `
b        clp            optimal  right         99        2.5     -   -   0.3000   -
c        affine/auto/2  optimal  WRONG         50        2.5     9  30   0.0500  12` + phases + `
c        clp            optimal  right         50        2.5     -   -   0.2000   -
d        affine/auto/2  optimal  right         10        2.5     9  30   0.3000  12` + phases + `
d        clp            -        skipped

WRONG: c, affine/auto/2: 2.5, but the reference is 3
skipped: odd

affine/auto/2 beside clp 1.2
problem              seconds     clp  speed-up
a                     0.1000  0.8000     8.00x
b                     0.6000  0.3000    0.500x
geometric mean of 2                      2.00x
left out, for want of two times to compare: c

dikin affine/auto/2  3 of 4 solved, 1 WRONG
clp 1.2              3 of 3 solved, 1 skipped
`
	if got := written(t, Table).String(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestCSV(t *testing.T) {
	lines, err := csv.NewReader(written(t, CSV)).ReadAll()
	if err != nil || len(lines) != 9 {
		t.Fatalf("got %d lines and the error %v", len(lines), err)
	}
	for line, want := range map[int]string{
		1: "a,set,0,10,affine/auto/2,,affine,auto,2,optimal,right,2.5,9,10,20,0,0,,0," +
			"0.1,0.001,0.002,0.003,0.004,0.005,0.006,0,12000000,",
		2: "a,set,0,10,clp,1.2,,,,optimal,right,2.5,,,,,,,0,0.8,,,,,,,,,",
		8: "d,,0,0,clp,1.2,,,,,skipped,,,,,,,,0,,,,,,,,,,odd",
	} {
		if got := strings.Join(lines[line], ","); got != want {
			t.Errorf("line %d is\n%s, want\n%s", line, got, want)
		}
	}
}

func TestJSON(t *testing.T) {
	var got struct{ Runs, Comparisons []map[string]any }
	if err := json.Unmarshal(written(t, JSON).Bytes(), &got); err != nil || len(got.Runs) != 8 {
		t.Fatalf("got %d runs and the error %v", len(got.Runs), err)
	}
	for name, want := range map[string]any{
		"problem": "c", "check": "WRONG", "status": "optimal", "method": "affine", "version": nil,
		"seconds": 0.05, "search_seconds": 0.004, "peak_bytes": 12e6, "pcg_steps": 20.0,
	} {
		if value, ok := got.Runs[4][name]; !ok || value != want {
			t.Errorf("%s is %v, want %v", name, value, want)
		}
	}
	c := got.Comparisons[0]
	if !reflect.DeepEqual(c["speedups"], map[string]any{"a": 8.0, "b": 0.5}) ||
		factor(c["geometric_mean"].(float64)) != "2.00x" {
		t.Errorf("the comparison is %v", c)
	}
}

func points(coordinates ...float64) (all plotter.XYs) {
	for k := 0; k < len(coordinates); k += 2 {
		all = append(all, plotter.XY{X: coordinates[k], Y: coordinates[k+1]})
	}
	return all
}

func TestCurves(t *testing.T) {
	want := []curve{{"dikin affine/auto/2", points(1, 50, 2, 75)}, {"clp 1.2", points(1, 50, 8, 75)}}
	if got := performance(sample()); !reflect.DeepEqual(got, want) {
		t.Errorf("the performance profiles are %v, want %v", got, want)
	}
	want[0].points, want[1].points = points(10, 0.2, 99, 0.6), points(10, 0.8, 50, 0.2, 99, 0.3)
	if got := scaling(append(sample(), ours("e", 10, 200*ms, suite.Agrees))); !reflect.DeepEqual(got, want) {
		t.Errorf("the scaling curves are %v, want %v", got, want)
	}
}

func TestPlots(t *testing.T) {
	for _, draw := range []func(io.Writer, []suite.Record, string) error{ScalingPlot, PerformancePlot} {
		svg := written(t, func(w io.Writer, r []suite.Record) error { return draw(w, r, "svg") }).String()
		if !strings.Contains(svg, ">clp 1.2<") || !strings.Contains(svg, ">dikin affine/auto/2<") ||
			strings.Contains(svg, "NaN") {
			t.Errorf("the SVG lacks its legend, or has a NaN:\n%s", svg)
		}
		onePoint := written(t, func(w io.Writer, r []suite.Record) error { return draw(w, r[:1], "png") })
		if _, err := png.Decode(onePoint); err != nil {
			t.Error(err)
		}
	}
	unsolved := sample()[4:5]
	if ScalingPlot(io.Discard, unsolved, "svg") == nil || PerformancePlot(io.Discard, unsolved, "svg") != nil {
		t.Error("with nothing solved, want a flat performance profile and no scaling plot")
	}
}

func TestCompare(t *testing.T) {
	var records []suite.Record
	add := func(name string, ours, theirs suite.Record) {
		ours.Case, ours.Solver, ours.Settings = name, "ours", &tr.Settings{}
		theirs.Case, theirs.Solver, theirs.Version = name, "theirs", "1.0"
		records = append(records, ours, theirs)
	}
	took := func(d time.Duration, v suite.Verdict) suite.Record { return suite.Record{Verdict: v, Time: d} }
	late := suite.Record{Answer: suite.Answer{Status: tr.TimeLimit}, Verdict: suite.Missed, Time: 64}
	add("win", took(1, suite.Right), took(8, suite.Right))
	add("they are late", took(4, suite.Unchecked), late)
	add("we are late", late, took(4, suite.Unchecked))
	add("both are late", late, late)
	add("wrong", took(1, suite.Wrong), took(99, suite.Right))
	add("stalled", took(1, suite.Right), took(99, suite.Missed))
	add("skipped", took(1, suite.Right), suite.Record{Verdict: suite.Skipped})

	all := compare(records)
	if len(all) != 1 {
		t.Fatalf("got %+v", all)
	}
	want := []ratio{
		{"win", 1, 8, 8, false, false},
		{"they are late", 4, 64, 16, false, true},
		{"we are late", 64, 4, 1.0 / 16, true, false},
	}
	if c := all[0]; !slices.Equal(c.Ratios, want) || math.Abs(c.Speedup-2) > 1e-12 || c.Version != "1.0" ||
		!slices.Equal(c.LeftOut, []string{"both are late", "wrong", "stalled"}) {
		t.Errorf("got %+v", c)
	}
}
