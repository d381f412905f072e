package main

import (
	"strings"

	"github.com/urfave/cli/v3"
)

func newProgram(std process) *cli.Command {
	return &cli.Command{
		Name: "dikin",
		Description: `Dikin solves network flows, traffic assignments, and programs with linear constraints and a linear,
quadratic or smooth objective. It reads DIMACS, CSV, MPS, QPS, LP, TNTP and .nl files, compressed or not.
AMPL and Pyomo can call it as a solver.`,
		UsageText: `dikin solve network.min
dikin solve arcs.csv --nodes nodes.csv --solution flows.csv --report run.html
dikin check arcs.csv --nodes nodes.csv flows.csv
dikin sweep network.min --close-each --out closures.csv
dikin info plan.mps.gz
dikin model -AMPL time_limit=60`,
		Commands: []*cli.Command{newSolve(std), newSweep(std), newCheck(std), newInfo(std), newConvert(std)},
	}
}

// hintForFile helps a user who gave a file and forgot the command.
func hintForFile(word string) string {
	if !strings.ContainsAny(word, "./") {
		return ""
	}
	return "to solve a file, run: dikin solve " + word
}
