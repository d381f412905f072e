package main

import (
	"runtime"
	"runtime/debug"

	"github.com/dikin-go/dikin/cmd/internal/cli"
)

func newProgram(std process) *cli.Program {
	return &cli.Program{
		Name: "dikin", Version: version(),
		About: `Dikin solves network flows, linear and quadratic programs, and traffic assignments.
It reads DIMACS, CSV, MPS, QPS, LP and TNTP files, compressed or not.`,
		Examples: `dikin solve network.min
dikin solve arcs.csv --nodes nodes.csv --solution flows.csv --report run.html
dikin check arcs.csv --nodes nodes.csv flows.csv
dikin info plan.mps.gz`,
		Commands: []*cli.Command{newSolve(std), newCheck(std), newInfo(std), newConvert(std)},
		Hint:     func(word string) string { return "to solve a file, run: dikin solve " + word },
	}
}

// version is the module's, which the go command takes from the tag or commit that it builds.
func version() string {
	release := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		release = info.Main.Version
	}
	return release + " " + runtime.Version() + " " + runtime.GOOS + "/" + runtime.GOARCH
}
