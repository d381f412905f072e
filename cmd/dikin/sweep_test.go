package main

import (
	"context"
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const changesHeader = "scenario,what,name,from,to,value,factor\n"

var railSweep = []string{"sweep", samples + "rail_arcs.csv", "--nodes", samples + "rail_nodes.csv",
	"--changes", samples + "rail_changes.csv"}

func sweepRail(t *testing.T, more ...string) outcome {
	return dikin(t, slices.Concat(railSweep, more)...)
}

// Each scenario is also written into the problem's file, and solved.
func TestSweepAgreesWithSolve(t *testing.T) {
	const arcs = "from,to,capacity,cost\nA,C,9,1\nB,C,9,2\nB,D,9,4\n"
	for _, c := range []struct {
		edited, line, old, new string
		args                   func(edited string) []string
	}{
		{contents(t, depots), "cost,,1,3,,2", "a 1 3 0 90 4", "a 1 3 0 90 8", nil},
		{contents(t, dispatch), "rhs,south,,,450,", "= 500\n", "= 450\n", nil},
		{contents(t, dispatch), "capacity,wind,,,100,", "<= 150", "<= 100", nil},
		{contents(t, samples+"freight_demands.csv"), "demand,,Mine,Port,9,", "Port,7", "Port,9",
			func(demands string) []string { return []string{samples + "freight_arcs.csv", "--demands", demands} }},
		// The change turns a surplus into a shortage.
		{"node,supply\nA,5\nB,5\nC,-4\nD,-3\n", "demand,C,,,,3", "C,-4", "C,-12",
			func(nodes string) []string {
				return []string{save(t, "arcs.csv", arcs), "--nodes", nodes, "--unbalanced"}
			}},
	} {
		if c.args == nil {
			c.args = func(problem string) []string { return []string{problem} }
		}
		out, changes := scratch(t, "out.csv"), save(t, "changes.csv", changesHeader+"s,"+c.line+"\n")
		dikin(t, append([]string{"sweep", "--changes", changes, "--out", out}, c.args(save(t, "base", c.edited))...)...).exits(exitOK)
		rows, err := csv.NewReader(strings.NewReader(contents(t, out))).ReadAll()
		if err != nil || len(rows) != 2 || !slices.Equal(rows[0][:3], []string{"scenario", "status", "objective"}) {
			t.Fatalf("%s: got %q, %v", c.line, rows, err)
		}
		objective, _ := strconv.ParseFloat(rows[1][2], 64)
		changed := save(t, "changed", strings.Replace(c.edited, c.old, c.new, 1))
		dikin(t, append([]string{"solve", "--json"}, c.args(changed)...)...).reaches(objective)
	}
}

func TestSweepRanksAndReports(t *testing.T) {
	out, page := scratch(t, "out.csv"), scratch(t, "out.html")
	sweepRail(t, "--out", out, "--report", page).exits(exitOK).logs("6 of 6 scenarios left").prints(
		"Base optimal, 2095", "6: 4 optimal, 2 infeasible", "port strike infeasible node Hamburg supplies 110",
		"fuel +20% 2514 +419 +20 new plant 2125 +30 +1.43 second track 2095 0 0 slump 1676 -419 -20")
	wantTexts(t, contents(t, out), "port strike,infeasible,,,", "slump,optimal,1676,-419,-0.2,")
	wantTexts(t, contents(t, page), `<th>slump</th><td><svg class="better"`, `<rect x="0.00%" y="5" width="50.00%"`, "node Hamburg")

	summary := sweepRail(t, "--out", out, "--json").exits(exitOK).logs("Kept 6 results").object()
	if results := summary["results"].([]any); summary["kept"] != 6.0 || results[1].(map[string]any)["objective"] != nil {
		t.Errorf("got %v", summary)
	}

	// Sending less costs less, which is no gain.
	dikin(t, "sweep", samples+"rail_arcs.csv", "--source", "Rotterdam", "--sink", "Krakow", "--close-each", "--report", page).exits(exitOK)
	if sent, cost, _ := strings.Cut(contents(t, page), "Change in objective"); !strings.Contains(sent, "Change in amount sent") ||
		strings.Contains(cost, `<svg class="better"`) {
		t.Error("the report calls a shortfall better")
	}

	table := changesHeader
	for k := range 40 {
		table += fmt.Sprintf("<b>%d,cost,,,,,%g\n", k, 0.8+float64(k)/40)
	}
	dikin(t, "sweep", river, "--changes", save(t, "many.csv", table), "--close-each", "--report", page).exits(exitOK).prints("travel time")
	if wantTexts(t, contents(t, page), "&lt;b&gt;39", "Every optimum, by rank"); strings.Contains(contents(t, page), "NaN") {
		t.Error("the report has a NaN")
	}
}

func TestSweepInParts(t *testing.T) {
	whole, joined, parts := scratch(t, "whole.csv"), scratch(t, "joined.csv"), []string{scratch(t, "1.csv"), scratch(t, "2.csv")}
	sweepRail(t, "--close-each", "--out", whole, "--threads", "1").exits(exitOK)
	for k, part := range parts {
		sweepRail(t, "--close-each", "--part", fmt.Sprintf("%d/3", k+1), "--out", part).exits(exitOK).prints(fmt.Sprintf("in part %d of 3", k+1))
	}
	sweepRail(t, "--close-each", "--out", joined, parts[0], parts[1]).exits(exitOK).logs("7 of 22 scenarios left")
	if contents(t, joined) != contents(t, whole) {
		t.Errorf("joined\n%s\nwhole\n%s", contents(t, joined), contents(t, whole))
	}
	sweepRail(t, "--out", joined).exits(exitBadInput).logs("joined.csv:8:", "--fresh")
	sweepRail(t, "--out", joined, "--fresh").exits(exitOK).logs("6 of 6")
}

func TestSweepThatIsStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	launch(ctx, t, nil, func(line string) {
		if strings.Contains(line, "scenarios left") {
			cancel()
		}
	}, slices.Concat(railSweep, []string{"--out", scratch(t, "out.csv")})...).exits(exitNotShown).prints("6 left").logs("goes on from")
	dikin(t, "sweep", shortage, "--close-each").exits(exitNotShown).logs("no arc was closed").prints("Base infeasible")
}

func TestSweepRefusals(t *testing.T) {
	out := scratch(t, "out.csv")
	changes := save(t, "changes.csv", changesHeader+"a,cost,,1,3,,2\nb,cost,,1,99,,2\nc,rhs,x,,,1,\n")
	dikin(t, "sweep", depots, "--changes", changes, "--out", out).exits(exitBadInput).logs(`changes.csv:3: no node is called "99"`, "changes.csv:4:")
	if _, err := os.Stat(out); err == nil {
		t.Error("a refused table left results")
	}
	for want, args := range map[string][]string{
		"needs --changes TABLE or --close-each": {depots},
		"with K from 1 to N":                    {depots, "--close-each", "--part", "0/2"},
		"--part needs --out":                    {depots, "--close-each", "--part", "1/2"},
		"plain CSV":                             {depots, "--close-each", "--out", "out.xlsx"},
		"it is an input":                        {depots, "--changes", changes, "--out", changes},
		"--close-each is for networks":          {feed, "--close-each"},
		"--unbalanced is for":                   {river, "--close-each", "--unbalanced"},
		"cannot read":                           {depots, "--close-each", out},
		"not the headings of a sweep's results": {depots, "--close-each", changes},
	} {
		dikin(t, append([]string{"sweep"}, args...)...).exits(exitBadInput).logs(want)
	}
}

func TestSweepManualHasEveryFlagAndColumn(t *testing.T) {
	manual, out := contents(t, "../../docs/sweep.md"), scratch(t, "out.csv")
	ofSolve := dikin(t, "solve", "--help").out
	for word := range strings.FieldsSeq(dikin(t, "sweep", "--help").exits(exitOK).out) {
		if flag := strings.TrimRight(word, ",."); strings.HasPrefix(flag, "--") && !strings.Contains(manual+ofSolve, flag) {
			t.Errorf("docs/sweep.md lacks %s", flag)
		}
	}
	sweepRail(t, "--out", out).exits(exitOK)
	header, _, _ := strings.Cut(contents(t, out), "\n")
	for column := range strings.SplitSeq(header, ",") {
		wantTexts(t, manual, "`"+column+"`")
	}
}
