package suite_test

import (
	"context"
	"fmt"
	"log"

	"github.com/dikin-go/dikin/bench"
	"github.com/dikin-go/dikin/bench/suite"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

func ExampleRunner() {
	own := suite.Case{
		Name: "pair", Reference: &suite.Answer{Status: tr.Optimal, Objective: 14},
		Load: func(context.Context) (suite.Problem, error) {
			net := network.New()
			net.Connect("plant", "shop", 10, 2)
			net.SetSupply(net.Node("plant"), 7)
			net.SetSupply(net.Node("shop"), -7)
			return suite.Problem{Network: net}, nil
		},
	}
	grid := suite.Generated(bench.Instance{Family: bench.Grid2, Arcs: 400, Cost: network.KindQuadratic, Seed: 1})

	runner := suite.Runner{Repeats: 3, Settings: []tr.Settings{{Threads: 1}, {Threads: 1, Method: tr.Affine}}}
	records, err := runner.Run(context.Background(), []suite.Case{own, grid})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range records {
		fmt.Printf("%-21s %-18s %v %s\n", r.Case, r.Solver, r.Status, r.Verdict)
	}
	// Output:
	// pair                  primal-dual/auto/1 optimal right
	// pair                  affine/auto/1      optimal right
	// grid2-400-quadratic-1 primal-dual/auto/1 optimal agrees
	// grid2-400-quadratic-1 affine/auto/1      optimal agrees
}
