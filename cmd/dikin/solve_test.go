package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestSolveReachesKnownOptima(t *testing.T) {
	// Two roads share 30 trips: 10 + x = 20 + (30 - x) at x = 20, and Beckmann's integral is 400 + 250.
	roads := save(t, "two_net.tntp", "<NUMBER OF LINKS> 2\n<END OF METADATA>\n"+
		"1 2 10 0 10 1 1 0 5 1 ;\n1 2 20 1 20 1 1 0 0 1 ;\n")
	trips := "--trips=" + save(t, "demand", "<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n2 : 30;\n")
	// Resistors of 1 and 3 ohms in parallel carry 3 and 1 amperes.
	resistors := save(t, "arcs.csv", "from,to,function,weight\na,b,quadratic,1\na,b,quadratic,3\n")
	current := "--nodes=" + save(t, "nodes.csv", "node,supply\na,4\nb,-4\n")
	for _, c := range []struct {
		objective float64
		args      []string
	}{
		{depotsCost, []string{depots}},
		{depotsCost, []string{depots, "--no-presolve", "--threads", "1", "--time-limit", "60"}},
		{24450, []string{dispatch}},
		{5, []string{"testdata/pipes.max"}},
		{11.5, []string{"testdata/crates.lp", "--relax"}},
		{6, []string{resistors, current}},
		{650, []string{roads, trips}},
		{825, []string{roads, trips, "--toll-weight", "2"}},      // 15 trips on each
		{725, []string{roads, trips, "--distance-weight", "10"}}, // 25 and 5
	} {
		for _, method := range []string{"primal-dual", "affine"} {
			dikin(t, append([]string{"solve", "--json", "--method", method}, c.args...)...).reaches(c.objective)
		}
	}
}

func TestJSONSummary(t *testing.T) {
	summary := dikin(t, "solve", feed, "--json").exits(exitOK).logs("Status optimal").object()
	for field := range strings.FieldsSeq("objective iterations cg_iterations read_seconds solve_seconds") {
		if v, ok := summary[field].(float64); !ok || v < 0 {
			t.Errorf("%s = %v", field, summary[field])
		}
	}
	for field := range strings.FieldsSeq("primal_residual dual_residual gap") {
		if v, ok := summary[field].(float64); !ok || v > 1e-8 {
			t.Errorf("%s = %v", field, summary[field])
		}
	}
	dikin(t, "solve", shortage, "--json").exits(exitNotShown).
		prints(`"status":"infeasible"`, `"objective":null`).object()
	dikin(t, "solve", "missing.min", "--json").exits(exitBadInput).prints(`{"error":"cannot open missing.min`).object()
	dikin(t, "solve", "--fast", "--json").exits(exitBadInput).prints(`{"error":"unknown flag`).object()
}

func TestFlagsReachTheSolver(t *testing.T) {
	dikin(t, "solve", depots, "--json").prints(`"vertex":true`)
	dikin(t, "solve", depots, "--no-vertex").logs(" mu ")
	dikin(t, "solve", depots, "--method", "affine").logs(" radius ")
	for _, kind := range []string{"direct", "jacobi", "forest", "tree", "approx-cholesky", "incomplete-cholesky"} {
		dikin(t, "solve", depots, "--json", "--no-vertex", "--preconditioner", kind).reaches(depotsCost).
			prints(`"vertex":false`, `"preconditioner":"`+kind+`"`)
	}
	dikin(t, "solve", feed, "--json", "--max-iter", "1").exits(exitNotShown).
		prints(`"iteration_limit"`, `"iterations":1,`)
	dikin(t, "solve", feed, "--json", "--time-limit", "1ns").exits(exitNotShown).prints(`"time_limit"`).object()
	if loose, tight := iterations(t, feed, "--tol", "1e-2"), iterations(t, feed); loose >= tight {
		t.Errorf("%v iterations at a loose tolerance, and %v at the default", loose, tight)
	}
}

func iterations(t *testing.T, args ...string) float64 {
	t.Helper()
	return dikin(t, append([]string{"solve", "--json"}, args...)...).exits(exitOK).object()["iterations"].(float64)
}

func TestWarmStart(t *testing.T) {
	for problem, name := range map[string]string{feed: "a.json", dispatch: "a.csv", river: "b.json"} {
		path := scratch(t, name)
		cold := iterations(t, problem, "-o", path)
		if warm := iterations(t, problem, "--warm-start", path, "-o", path); warm >= cold {
			t.Errorf("%s: %v iterations warm, and %v cold", problem, warm, cold)
		}
		dikin(t, "solve", depots, "--warm-start", path).exits(exitBadInput).logs(name+": ", "for 14 arcs")
		dikin(t, "solve", problem, "--warm-start", path, "--report", path).exits(exitBadInput).logs("it is an input")
	}
	empty := save(t, "empty.json", `{"version": 1, "status": "interrupted"}`)
	dikin(t, "solve", feed, "--warm-start", empty).exits(exitBadInput).logs("holds no point")
	dikin(t, "solve", river, "--warm-start", empty).exits(exitBadInput).logs("stored routes")
}

func TestLogAndSummary(t *testing.T) {
	o := dikin(t, "solve", depots, "--preconditioner", "direct").exits(exitOK).
		logs("8 nodes, 14 arcs", "iter objective primal dual gap").
		prints("Status optimal", "Objective 1680", "Residuals primal 0", "to solve")
	if strings.ContainsAny(o.err+o.out, "\r\x1b") {
		t.Errorf("a pipe got terminal controls: %q", o.err)
	}
	for _, args := range [][]string{{"-q"}, {"--quiet", "--json", "-o", scratch(t, "out.csv")}} {
		if o := dikin(t, append([]string{"solve", depots}, args...)...).prints("1680"); o.err != "" {
			t.Errorf("%q logged %q", args, o.err)
		}
	}
	dikin(t, "solve", "-q", "testdata/cycle.min").logs("warning: testdata/cycle.min:3: ")
	dikin(t, "solve", river).exits(exitOK).prints("Relative gap")
	piped(t, "Minimize\n obj: [ -2 x^2 ] / 2\nSubject To\nBounds\n -1 <= x <= 2\nEnd\n", "solve", "-").
		exits(exitOK).prints("Status local optimum")
}

func TestCertificatesAreExplained(t *testing.T) {
	for file, want := range map[string][]string{
		shortage:               {"infeasible", "need 40", "at most 35", "4 2 4 0 20 5 3 5 0 15"},
		"testdata/cycle.min":   {"unbounded", "3 3 1 -3"},
		"testdata/conflict.lp": {"infeasible", "orders >= 10", "power <= 3", "day <= 4"},
		"testdata/runaway.lp":  {"unbounded", "the objective rises for ever", "sell rises", "buy rises"},
	} {
		if o := dikin(t, "solve", file).exits(exitNotShown).prints(want...); strings.Contains(o.out, "Objective") {
			t.Errorf("%s has an objective:\n%s", file, o.out)
		}
	}
	oneWay := save(t, "net", "<NUMBER OF LINKS> 1\n<END OF METADATA>\n1 2 10 0 10 1 1 0 0 1 ;\n")
	piped(t, "<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 2\n1 : 30;\n", "solve", oneWay, "--trips", "-").
		exits(exitNotShown).prints("Trips without a route", "2 1 30")
}

func TestInterruptStillWritesOutputs(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	path, page := scratch(t, "out.json"), scratch(t, "run.html")
	launch(ctx, t, nil, func(line string) {
		if strings.HasPrefix(line, "   1 ") {
			cancel()
		}
	}, "solve", feed, "--json", "-o", path, "--report", page).exits(exitNotShown).prints(`"status":"interrupted"`)
	if saved := parse(t, contents(t, path)); saved["status"] != "interrupted" || len(saved["x"].([]any)) != 5 {
		t.Errorf("saved %v", saved)
	}
	wantTexts(t, contents(t, page), "interrupted", "at the best point found")
}

func TestInterruptWhileWaitingForInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	stdin, keyboard := io.Pipe()
	defer keyboard.Close()
	go func() {
		fmt.Fprint(keyboard, "p min")
		cancel()
	}()
	launch(ctx, t, stdin, func(string) {}, "solve", "-", "--json").
		exits(exitNotShown).prints(`"status":"interrupted"`).object()
}

func TestOutputsAreCheckedFirst(t *testing.T) {
	arcs, nodes := save(t, "arcs.csv", contents(t, water)), save(t, "nodes.csv", "node,supply\n")
	out := scratch(t, "out.json")
	for want, flags := range map[string][]string{
		"does not exist":            {"-o", filepath.Join(out, "deeper.json")},
		"it is a folder":            {"--report", t.TempDir()},
		"arcs.csv: it is an input":  {"-o", filepath.Dir(arcs) + "/./arcs.csv"},
		"nodes.csv: it is an input": {"-o", nodes},
		"named for two outputs":     {"-o", out, "--report", out},
	} {
		o := dikin(t, append([]string{"solve", arcs, "--nodes", nodes}, flags...)...).exits(exitBadInput).logs(want)
		if strings.Count(o.err, "\n") != 1 {
			t.Errorf("%q did some work:\n%s", flags, o.err)
		}
	}
	if contents(t, arcs) != contents(t, water) {
		t.Error("the input changed")
	}

	roads := save(t, "a_net.tntp", contents(t, river))
	trips := filepath.Join(filepath.Dir(roads), "a_trips.tntp")
	if err := os.WriteFile(trips, []byte(contents(t, samples+"river_trips.tntp")), 0o600); err != nil {
		t.Fatal(err)
	}
	dikin(t, "solve", roads, "--report", trips).exits(exitBadInput).logs("it is an input")
}

func TestNoOutputReplacesTheSummary(t *testing.T) {
	file, err := os.Create(scratch(t, "out.json"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	defer func(old *os.File) { os.Stdout = old }(os.Stdout)
	os.Stdout = file
	dikin(t, "solve", depots, "-o", file.Name()).exits(exitBadInput).logs("standard output goes there")
}

func TestOneFailedOutputLosesNoOther(t *testing.T) {
	lost, kept, page := scratch(t, "lost.json"), scratch(t, "kept.csv"), scratch(t, "run.html")
	launch(t.Context(), t, nil, func(string) { os.Remove(filepath.Dir(lost)) },
		"solve", depots, "--json", "-o", lost, "-o", kept, "--report", page).
		exits(exitBadInput).logs("cannot write " + lost).prints(`"objective":1680`).object()
	wantTexts(t, contents(t, kept), "objective,1680")
	wantTexts(t, contents(t, page), "1680")
}

func TestNamesStayText(t *testing.T) {
	arcs := save(t, "arcs.csv", "from,to,capacity,cost\n=1+1,<script>\x1b,4,1\n=1+1,<script>\x1b,9,3\n")
	nodes := func(amount string) string {
		return "--nodes=" + save(t, "nodes.csv", "node,supply\n=1+1,"+amount+"\n<script>\x1b,-"+amount+"\n")
	}
	table, page := scratch(t, "out.csv"), scratch(t, "run.html")
	for amount, status := range map[string]int{"5": exitOK, "50": exitNotShown} {
		o := dikin(t, "solve", arcs, nodes(amount), "-o", table, "--report", page).exits(status)
		wantTexts(t, contents(t, table), "arc,,'=1+1,")
		wantTexts(t, contents(t, page), "&lt;script&gt;")
		if strings.Contains(contents(t, page), "<script") || strings.Contains(o.out+o.err, "\x1b") {
			t.Errorf("a name got through as markup or as a control:\n%q", o.out)
		}
	}
}
