package commodity_test

import (
	"context"
	"fmt"
	"log"

	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/network"
)

// Two shippers want the same tunnel. It goes to the one whose way round is dearer.
func Example() {
	net := network.New()
	net.Connect("farm", "north", network.Unlimited, 1)
	net.Connect("mine", "north", network.Unlimited, 1)
	tunnel := net.Connect("north", "port", 10, 1)
	net.Connect("farm", "port", network.Unlimited, 5)
	net.Connect("mine", "port", network.Unlimited, 9)
	p := &commodity.Problem{Network: net, Demands: []commodity.Demand{
		{Origin: net.Node("farm"), Destination: net.Node("port"), Amount: 8},
		{Origin: net.Node("mine"), Destination: net.Node("port"), Amount: 7},
	}}
	result, err := p.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: cost %.0f, tunnel price %.0f, a further unit %.0f\n",
		result.Status, result.Objective, result.Prices[tunnel], result.PairCosts)
	for route := range result.Routes() {
		fmt.Printf("%.0f from %s by arcs %v\n", route.Flow, net.NodeName(route.Origin), route.Arcs)
	}
	// Unordered output:
	// optimal: cost 45, tunnel price 3, a further unit [5 5]
	// 5 from farm by arcs [3]
	// 3 from farm by arcs [0 2]
	// 7 from mine by arcs [1 2]
}

func ExampleOverload() {
	net := network.New()
	net.Connect("a", "b", 20, 1)
	net.Connect("b", "c", 10, 1)
	p := &commodity.Problem{Network: net, Demands: []commodity.Demand{
		{Origin: 0, Destination: 2, Amount: 8}, {Origin: 1, Destination: 2, Amount: 7},
	}}
	result, err := p.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Reason)
	// Output: the demands put at least 15 on the arc from b to c, against a capacity of 10
}

// A truck takes the room of two and a half cars, and the order for trucks may be left unmet at 9 apiece.
func ExampleClass() {
	net := network.New()
	net.Connect("depot", "shop", 22, 1)
	p := &commodity.Problem{
		Network: net,
		Classes: []commodity.Class{{Name: "truck", Size: 2.5, Costs: []float64{4}}},
		Demands: []commodity.Demand{
			{Origin: 0, Destination: 1, Amount: 12, Class: "car"},
			{Origin: 0, Destination: 1, Amount: 6, Class: "truck", Optional: true, Penalty: 9},
		},
	}
	result, err := p.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	for skim := range result.Skims() {
		fmt.Printf("%s: %.0f unmet, and one more costs %.0f\n", skim.Class, skim.Unmet, skim.Cost)
	}
	// Output:
	// car: 0 unmet, and one more costs 3
	// truck: 2 unmet, and one more costs 9
}
