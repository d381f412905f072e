package main

import (
	"strings"
	"testing"
)

func TestRangesAreToldInWords(t *testing.T) {
	// The cheap road is full. Each tonne more on it saves 3, until the dear one is empty.
	arcs := save(t, "arcs.csv", "from,to,capacity,cost\nmill,town,25,2\nmill,town,50,5\n")
	nodes := save(t, "nodes.csv", "node,supply\nmill,40\ntown,-40\n")
	const worth = "more is worth 3 a unit, up to a limit of 40; less costs 3, down to 0"
	for _, name := range []string{"a.json", "a.csv", "a.xlsx"} {
		solution, report := scratch(t, name), scratch(t, "a.html")
		dikin(t, "solve", arcs, "--nodes", nodes, "--ranges", "-o", solution, "--report", report).exits(exitOK).
			prints("capacity of arc 1, mill to town", worth, "up to 5")
		if !strings.Contains(contents(t, report), worth) {
			t.Errorf("the report lacks %q", worth)
		}
		dikin(t, "check", arcs, "--nodes", nodes, solution).exits(exitOK)
	}

	most := save(t, "most.lp", "max\n 3 x + 2 y\nst\n wood: x + y <= 4\nbounds\n x <= 3\nend\n")
	solution := scratch(t, "most.json")
	dikin(t, "solve", most, "--ranges", "-o", solution).exits(exitOK).prints("more is worth 2 a unit, without limit", "from 0 to 3")
	text := contents(t, solution)
	if !strings.Contains(text, `"cost_ranges": [[2,null],[0,3]]`) || !strings.Contains(text, `"rhs_ranges": [[3,null]]`) {
		t.Errorf("the solution is %s", text)
	}
	dikin(t, "check", most, save(t, "false.json", strings.Replace(text, `["upper","basic"]`, `["basic","basic"]`, 1))).
		exits(exitNotShown).prints(`column "x" is at 3`, "is not basic")
	dikin(t, "solve", most, "--ranges", "--no-vertex").exits(exitBadInput)
}
