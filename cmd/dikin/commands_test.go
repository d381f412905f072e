package main

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestCheckAcceptsWhatSolveWrites(t *testing.T) {
	for file, flag := range map[string]string{
		depots: "-q", shortage: "-q", feed: "-q", dispatch: "-q", river: "-q", water: waterNodes,
		"testdata/pipes.max": "-q", "testdata/cycle.min": "-q", "testdata/conflict.lp": "-q",
		"testdata/runaway.lp": "-q", "testdata/crates.lp": "--relax",
	} {
		asJSON, asCSV := scratch(t, "out.json"), scratch(t, "out.CSV")
		status := dikin(t, "solve", file, flag, "--json", "-o", asJSON, "-o", asCSV).object()["status"].(string)
		dikin(t, "check", file, flag, asCSV).exits(exitOK).prints("Claim "+status, "Verdict verified")
		dikin(t, "check", asCSV, file).exits(exitBadInput).logs("this is a solution")
		piped(t, contents(t, asJSON), "check", file, flag, "-", "--json").exits(exitOK).
			prints(`"verified":true`).object()
	}
}

func TestCheckRejectsFalseClaims(t *testing.T) {
	// tampered returns a solution of the problem with one piece of text replaced.
	tampered := func(problem, old, replacement string) string {
		path := scratch(t, "out.json")
		dikin(t, "solve", problem, "-o", path)
		wantTexts(t, contents(t, path), old)
		return save(t, "changed.json", strings.Replace(contents(t, path), old, replacement, 1))
	}
	for _, c := range []struct{ problem, old, replacement, want string }{
		{depots, `"x": [`, `"x": [1`, "primal residual"},
		{depots, `"objective": 1680`, `"objective": 1600`, "gives the objective 1600, but its point has 1680"},
		{depots, `"optimal"`, `"infeasible"`, "no certificate"},
		{shortage, `"infeasible"`, `"optimal"`, "not shown to be optimal"},
		{feed, `"x": [`, `"x": [1`, "primal residual"},
		{river, `"x": [`, `"x": [1`, "NOT verified"},
		{river, `"optimal"`, `"unbounded"`, "there is no certificate"},
	} {
		dikin(t, "check", c.problem, tampered(c.problem, c.old, c.replacement)).
			exits(exitNotShown).prints("NOT verified", c.want)
	}
	dikin(t, "check", feed, tampered(feed, "MAIZE", "CORN")).exits(exitOK).logs(`"CORN" where the problem has "MAIZE"`)
	dikin(t, "check", feed, tampered(feed, `"version": 1`, `"version": 2`)).exits(exitBadInput).logs("format version 2")
	for _, other := range []string{feed, river, shortage} {
		dikin(t, "check", other, tampered(depots, "", "")).exits(exitBadInput).logs("does not fit")
	}

	rough := scratch(t, "rough.json")
	dikin(t, "solve", feed, "--tol", "1e-2", "--no-vertex", "-o", rough)
	dikin(t, "check", feed, rough, "--json").exits(exitNotShown).prints(`"verified":false`).object()
	dikin(t, "check", feed, rough, "--tol", "1e-2").exits(exitOK)
}

func TestCheckDoesNotVouchForConvexity(t *testing.T) {
	// Each point is the worst of all, and stationary.
	const point = `{"version": 1, "status": "optimal", "x": %s, "row_duals": %s, "reduced_costs": %s}`
	for problem, claim := range map[string]string{
		"min\n [ -2 x^2 ] / 2\nbounds\n -1 <= x <= 2\nend\n": fmt.Sprintf(point, "[0]", "[]", "[0]"),
		"p min 1 1\na 1 1 -1 2 0 -2\n":                       fmt.Sprintf(point, "[0]", "[0]", "[0]"),
	} {
		piped(t, problem, "check", "-", save(t, "claim.json", claim)).prints("not known to be convex")
	}
}

func TestInfo(t *testing.T) {
	dikin(t, "info", depots).exits(exitOK).prints("Format dimacs", "Supply 200 at 2 nodes", "costs yes 2 13")
	dikin(t, "info", feed).exits(exitOK).prints("5 rows, 5 columns, 21 nonzeros", "1 ranged", "entries no 0.0002 14")
	dikin(t, "info", water, waterNodes).exits(exitOK).prints("1 linear, 1 quadratic, 5 power, 1 delay")
	dikin(t, "info", river).exits(exitOK).prints("16 links", "4950 from 3 origins")
	dikin(t, "info", "testdata/crates.lp").exits(exitOK).prints("2 integer variables", "--relax")
	piped(t, "p min 4 2\nn 1 5\nn 4 -3\na 1 2 0 9 1e-6\na 3 4 0 9 1e6\n", "info", "-").exits(exitOK).
		prints("2 connected parts", "differ by 2", "joined to 1, 3", "costs span 12 orders")
}

func TestInfoAndTheLogSayWhatPresolveRemoves(t *testing.T) {
	lp := save(t, "a.lp", "Minimize\n x + 2 y + 3 z + w\nSubject To\n x - 2 y = 0\n 2 x + 3 z + w >= 4\n y + z + 5 w >= 2\nEnd\n")
	const rule = "doubleton equations: 1 row and 1 column"
	dikin(t, "info", lp).exits(exitOK).prints("Presolve removes 1 row and 1 column", rule)
	wantTexts(t, dikin(t, "solve", lp).exits(exitOK).err, rule)
}

func TestConvertKeepsTheOptimum(t *testing.T) {
	quadratic := save(t, "a.min", "p min 2 2\nn 1 4\nn 2 -4\na 1 2 0 9 0 1\na 1 2 0 9 0 3\n")
	for _, c := range []struct {
		file      string
		objective float64
		through   []string
	}{
		{depots, depotsCost, []string{"a.mps.gz", "b.min", "c.dmx.gz"}},
		{quadratic, 6, []string{"a.qps", "b.min"}},
		{"testdata/pipes.max", 5, []string{"a.max", "b.mps"}},
		{"testdata/crates.lp", 11.5, []string{"a.mps"}},
		{dispatch, 24450, []string{"a.mps"}},
	} {
		from := c.file
		for _, name := range c.through {
			to := scratch(t, name)
			dikin(t, "convert", from, to).exits(exitOK)
			if strings.HasSuffix(name, ".gz") != strings.HasPrefix(contents(t, to), "\x1f\x8b") {
				t.Errorf("%s starts %.4q", name, contents(t, to))
			}
			dikin(t, "solve", to, "--json", "--relax").reaches(c.objective)
			from = to
		}
	}
	program := dikin(t, "convert", "testdata/crates.lp", "-", "--to", "mps").exits(exitOK).out
	piped(t, program, "solve", "-").exits(exitBadInput).logs("--relax")
}

func TestConvertRefusesWhatDoesNotFit(t *testing.T) {
	for _, c := range []struct{ file, to, want string }{
		{water, "a.mps", "power"},
		{water, "a.min", "power"},
		{river, "a.mps", "traffic assignment"},
		{river, "a.min", "traffic assignment"},
		{feed, "a.min", "row ENERGY is not an equation"},
		{"testdata/runaway.lp", "a.min", "maximises"},
		{"testdata/crates.lp", "a.min", "column large is an integer"},
		{save(t, "a.lp", "min\n x\nst\n r: 2 x = 1\nend\n"), "a.min", "column x does not have just one 1 and one -1"},
	} {
		to := scratch(t, c.to)
		dikin(t, "convert", c.file, to).exits(exitBadInput).logs(c.want)
		if _, err := os.Stat(to); err == nil {
			t.Errorf("%s was written from %s", c.to, c.file)
		}
	}
	same := save(t, "a.min", contents(t, depots))
	dikin(t, "convert", same, same).exits(exitBadInput).logs("it is an input")
}

// visibleText drops the tags of a page.
func visibleText(page string) string {
	var text strings.Builder
	for piece := range strings.SplitSeq(page, "<") {
		_, after, _ := strings.Cut(piece, ">")
		text.WriteString(after + " ")
	}
	return text.String()
}

func TestReport(t *testing.T) {
	twoArcs := save(t, "a.min", "p min 2 2\nn 1 5\nn 2 -5\na 1 2 0 4 1\na 1 2 0 9 3.5\n")
	twoWay := save(t, "b.min", "p min 2 2\nn 1 5\nn 2 -5\na 2 1 -4 4 -1\na 1 2 0 9 3.5\n")
	for _, c := range []struct{ args, want []string }{
		{[]string{twoArcs}, []string{"optimal", "cost price 1 1 2 4 1 2.5 Largest flows"}},
		{[]string{twoWay}, []string{"lower cost price 1 2 1 -4 -1 2.5 Largest flows"}},
		{[]string{"testdata/pipes.max"}, []string{"1 1 2 3 0 1", "4 3 4 2 0 1"}},
		{[]string{"testdata/crates.lp", "--relax"}, []string{"room &lt;= 6 1.5", "large &lt;= 1 0.5"}},
		{[]string{"testdata/crates.lp", "--relax", "--no-presolve"}, []string{"Convergence", "room &lt;= 6 1.5", "large &lt;= 1 0.5"}},
		{[]string{river, "--method", "affine"}, []string{"Convergence", "Relative gap", "Most congested links"}},
		{[]string{shortage}, []string{"infeasible", "Arcs across the cut"}},
		{[]string{feed, "--time-limit", "1ns"}, []string{"time limit"}},
	} {
		path := scratch(t, "run.html")
		dikin(t, append([]string{"solve", "--report", path}, c.args...)...)
		page := contents(t, path)
		wantTexts(t, visibleText(page), append(c.want, "Time by phase")...)
		for _, banned := range strings.Fields("<script <link src= href= url( http: https: NaN Inf, %!") {
			if strings.Contains(page, banned) {
				t.Errorf("%q: the page has %q", c.args, banned)
			}
		}
	}
}

func TestCheckNamesTheFlaw(t *testing.T) {
	const (
		program = "min\n x\nst\n low: x >= 1\n high: y <= 2\nend\n"
		arcs    = "p min 2 2\na 1 2 0 5 1\na 2 1 0 inf 1\n"
		point   = `{"version": 1, "status": "optimal", "x": %s, "row_duals": %s, "reduced_costs": %s}`
		farkas  = `{"version": 1, "status": "infeasible", "certificate": {"row_duals": %s}}`
		ray     = `{"version": 1, "status": "unbounded", "x": %s, "certificate": {"ray": %s}}`
	)
	for _, c := range []struct{ problem, claim, want string }{
		{program, fmt.Sprintf(point, "[0.5, 0]", "[1, 0]", "[0, 0]"), `row "low" is at 0.5 and must be at least 1`},
		{program, fmt.Sprintf(point, "[1, -3]", "[1, 0]", "[0, 0]"), `column "y" is at -3 and must be at least 0`},
		{program, fmt.Sprintf(point, "[1, null]", "[1, 0]", "[0, 0]"), `column "y" has the value NaN`},
		{program, fmt.Sprintf(point, "[1, 0]", "[3, 0]", "[0, 0]"), `"x" has a reduced cost that is 2 away`},
		{program, fmt.Sprintf(point, "[2, 0]", "[1, 0]", "[0, 0]"), `the gap is 0.333`},
		{arcs, fmt.Sprintf(point, "[2, 0]", "[0, 0]", "[1, 1]"), `the net flow out of node "1" is at 2 and must be 0`},
		{arcs, fmt.Sprintf(point, "[6, 6]", "[0, 0]", "[1, 1]"),
			`arc 1, from "1" to "2", is at 6 and must be at most 5`},
		{program, fmt.Sprintf(farkas, "[0, 1]"), `row "high" has the multiplier 1`},
		{program, fmt.Sprintf(farkas, "[1, 0]"), `column "x" has the weight`},
		{program, fmt.Sprintf(ray, "[1, 0]", "[0, 1]"), `row "high" moves by 1`},
		{arcs, fmt.Sprintf(ray, "[0, 0]", "[1, 1]"), `arc 1, from "1" to "2", moves by 1`},
		{arcs, fmt.Sprintf(ray, "[0, 0]", "[0, 1]"), `node "1" moves by -1`},
	} {
		piped(t, c.problem, "check", "-", save(t, "claim.json", c.claim)).exits(exitNotShown).prints(c.want)
	}
	negative := `{"version": 1, "status": "optimal", "x": [-1` + strings.Repeat(", 0", 15) + "]}"
	piped(t, negative, "check", river, "-").exits(exitNotShown).prints("link 1, from", "has the flow -1")
}

func TestSolveSaysHowItSolved(t *testing.T) {
	for _, c := range []struct {
		flag, method string
		plot         bool
	}{
		{"--quiet", "Method network simplex,", false},
		{"--no-vertex", "Method primal-dual interior point Iterations", true},
		{"--method=affine", "Method affine interior point, then network simplex", true},
	} {
		page := scratch(t, "run.html")
		dikin(t, "solve", depots, c.flag, "--report", page).exits(exitOK).prints(c.method)
		if got := strings.Contains(contents(t, page), "Convergence"); got != c.plot {
			t.Errorf("%s: the report has a plot: %v, want %v", c.flag, got, c.plot)
		}
	}
}

func TestLineLimits(t *testing.T) {
	padding := strings.Repeat(" ", 5<<20)
	piped(t, "p min 2 0\nc"+padding, "info", "-").exits(exitBadInput).logs("input:2: the line is longer", "4 MiB")
	piped(t, "min\n x +"+padding+"y\nend\n", "info", "-").exits(exitOK).prints("2 columns")
}
