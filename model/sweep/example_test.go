package sweep_test

import (
	"context"
	"fmt"
	"log"

	"github.com/dikin-go/dikin/model/loaded"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/sweep"
	"github.com/dikin-go/dikin/tr"
)

func Example() {
	net := network.New()
	net.Connect("Mine", "Junction", 10, 1)
	net.Connect("Junction", "Port", 6, 1)
	net.Connect("Mine", "Port", 8, 5)
	net.SetSupply(net.Node("Mine"), 8)
	net.SetSupply(net.Node("Port"), -8)

	scenarios := []sweep.Scenario{
		{Name: "dearer fuel", Changes: []sweep.Change{{What: sweep.Cost, Value: 1.5, Multiply: true}}},
		{Name: "second track", Changes: []sweep.Change{{What: sweep.Capacity, From: "Junction", To: "Port", Value: 12}}},
	}
	outcome, err := sweep.Run(context.Background(), loaded.Problem{Network: net}, scenarios, &sweep.Settings{CloseEach: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("base: %.6g\n", outcome.Base.Objective)
	for _, r := range outcome.Ranked() {
		if r.Status == tr.Optimal {
			fmt.Printf("%s: %+.6g\n", r.Scenario, r.Change)
		} else {
			fmt.Printf("%s: %v\n", r.Scenario, r.Status)
		}
	}
	// Output:
	// base: 22
	// close Mine > Port: infeasible
	// close Mine > Junction: +18
	// close Junction > Port: +18
	// dearer fuel: +11
	// second track: -6
}
