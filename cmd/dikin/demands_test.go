package main

import (
	"strings"
	"testing"
)

const (
	freightArcs    = "../../testdata/freight_arcs.csv"
	freightDemands = "--demands=../../testdata/freight_demands.csv"
)

func TestDemandsFromSolveToCheck(t *testing.T) {
	const optimum = 60
	stored, table, routes := scratch(t, "s.json"), scratch(t, "s.csv"), scratch(t, "routes.csv")
	page, program := scratch(t, "run.html"), scratch(t, "freight.mps")
	dikin(t, "solve", freightArcs, freightDemands, "--json", "-o", stored, "-o", table, "--routes", routes,
		"--report", page).reaches(optimum)
	wantTexts(t, contents(t, stored), `"pair_costs"`)
	wantTexts(t, contents(t, routes), "Mine,Port,7,2 3,Mine > Junction > Port")
	wantTexts(t, contents(t, page), "Most congested arcs")

	dikin(t, "check", freightArcs, stored, freightDemands).exits(0).prints("its routes carry every demand")
	dikin(t, "check", freightArcs, table, freightDemands).exits(0).prints("only routes would prove")
	dikin(t, "check", freightArcs, table, freightDemands, "--routes", routes).exits(0).prints("its routes carry")
	short := save(t, "short.csv", strings.Replace(contents(t, routes), "Mine,Port,7,", "Mine,Port,6,", 1))
	dikin(t, "check", freightArcs, table, freightDemands, "--routes", short).exits(1).prints("carry 6")

	dikin(t, "solve", freightArcs, freightDemands, "--json", "--warm-start", stored).reaches(optimum)
	dikin(t, "info", freightArcs, freightDemands).exits(0).prints("20 from 2 origins")
	dikin(t, "convert", freightArcs, program, freightDemands).exits(0)
	dikin(t, "solve", program, "--json").reaches(optimum)
}

func TestDemandsThatDoNotFit(t *testing.T) {
	demands := save(t, "matrix.csv", ",Port\nMine,15\n")
	for _, name := range []string{"s.json", "s.csv"} {
		stored := scratch(t, name)
		dikin(t, "solve", freightArcs, "--demands", demands, "-o", stored).exits(1).
			prints("infeasible", "Arcs that cannot carry the demands", "capacity of 14")
		dikin(t, "check", freightArcs, stored, "--demands", demands).exits(0)
		dikin(t, "check", freightArcs, stored, freightDemands).exits(1)
	}
}

func TestFlagsThatDoNotCombineWithDemands(t *testing.T) {
	supplies := save(t, "nodes.csv", "node,supply\nMine,1\nPort,-1\n")
	dikin(t, "solve", freightArcs, freightDemands, "--nodes", supplies).exits(2).logs("--nodes", "--demands")
	dikin(t, "solve", freightArcs, freightDemands, "--system-optimum").exits(2).logs("--system-optimum")
	dikin(t, "solve", "../../testdata/feed.mps", freightDemands).exits(2).logs("--demands")
	dikin(t, "solve", "../../testdata/depots.min", freightDemands).exits(2)
	dikin(t, "solve", "../../testdata/feed.mps", "--routes", scratch(t, "r.csv")).exits(2).logs("--routes")
}

func TestSystemOptimumHasTolls(t *testing.T) {
	const river = "../../testdata/river_net.tntp"
	stored, routes := scratch(t, "s.json"), scratch(t, "routes.csv")
	dikin(t, "solve", river, "--system-optimum", "-o", stored, "--routes", routes).exits(0)
	wantTexts(t, contents(t, stored), `"tolls"`)
	wantTexts(t, contents(t, routes), " > ")
	dikin(t, "check", river, stored, "--system-optimum").exits(0)
	dikin(t, "check", river, stored).exits(1)
}

func TestFilesOfDemandsAddUp(t *testing.T) {
	arcs := save(t, "arcs.csv", "from,to,cost\nA,B,2\n")
	coal, grain := save(t, "coal.csv", "origin,destination,demand\nA,B,7\n"), save(t, "grain.csv", ",B\nA,3\n")
	dikin(t, "solve", arcs, "--demands", coal, "--demands", grain, "--json").reaches(20)
}
