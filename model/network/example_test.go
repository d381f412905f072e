package network_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

func Example() {
	net := network.New()
	net.SetSupply(net.Node("plant"), 10)
	net.SetSupply(net.Node("shop"), -10)
	net.Connect("plant", "depot", 6, 1) // the capacity, and the cost of a unit
	net.Connect("depot", "shop", 8, 2)
	net.Connect("plant", "shop", network.Unlimited, 5)

	result, err := net.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: cost %.0f, flows %.0f\n", result.Status, result.Objective, result.Flows)
	// Output: optimal: cost 38, flows [6 6 4]
}

// Water takes the paths that minimise the power cost, and the potentials are then the heads at the junctions.
// By the Hazen-Williams formula a pipe loses resistance·flow^1.852 of head, which is that cost's slope.
func Example_water() {
	net := network.New()
	pipe := func(from, to string, resistance float64) {
		net.AddArc(network.Arc{
			From: net.Node(from), To: net.Node(to),
			Lower: -network.Unlimited, Capacity: network.Unlimited, // water may flow either way
			Curve: network.Power(resistance, 2.852),
		})
	}
	pipe("tower", "north", 0.002)
	pipe("tower", "south", 0.008)
	pipe("south", "north", 0.010)
	net.SetSupply(net.Node("tower"), 100)
	net.SetSupply(net.Node("north"), -40)
	net.SetSupply(net.Node("south"), -60)

	result, err := net.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	for j, flow := range result.Flows {
		a := net.Arc(j)
		loss := result.Potentials[a.From] - result.Potentials[a.To]
		fmt.Printf("%s to %s: %5.1f l/s, head loss %5.2f m\n", net.NodeName(a.From), net.NodeName(a.To), flow, loss)
	}
	// Output:
	// tower to north:  61.3 l/s, head loss  4.09 m
	// tower to south:  38.7 l/s, head loss  6.97 m
	// south to north: -21.3 l/s, head loss -2.89 m
}

// An entropy cost smooths a transport plan: near routes carry the most, and every route carries some.
func Example_entropicTransport() {
	mines, mills := []float64{0, 1}, []float64{0, 0.4, 1} // places along a road
	net := network.New()
	for i, from := range mines {
		for k, to := range mills {
			mine, mill := fmt.Sprint("mine ", i), fmt.Sprint("mill ", k)
			arc := net.Connect(mine, mill, network.Unlimited, math.Abs(to-from))
			net.SetCurve(arc, network.Entropy(0.5))
			net.SetSupply(net.Node(mine), 3)
			net.SetSupply(net.Node(mill), -2)
		}
	}

	result, err := net.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n%.2f\n", result.Flows[:3], result.Flows[3:])
	// Output:
	// [1.71 1.09 0.20]
	// [0.29 0.91 1.80]
}

func ExampleCustom() {
	cosh := &network.Function{Convex: true, Eval: func(x float64) (value, slope, curvature float64) {
		return math.Cosh(x), math.Sinh(x), math.Cosh(x)
	}}
	net := network.New()
	net.SetSupply(net.Node("a"), 5)
	net.SetSupply(net.Node("b"), -5)
	net.Connect("a", "b", network.Unlimited, 2)
	net.SetCurve(net.Connect("a", "b", network.Unlimited, 0), network.Custom(1, cosh))

	result, err := net.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f, and asinh 2 is %.4f\n", result.Flows[1], math.Asinh(2))
	// Output: 1.4436, and asinh 2 is 1.4436
}

func ExampleNetwork_MaximizeFlow() {
	net := network.New()
	net.Connect("well", "pump", 9, 0)
	net.Connect("pump", "town", 4, 0)
	net.Connect("well", "town", 2, 0)
	source := net.Node("well")
	net.MaximizeFlow(source, net.Node("town"))

	result, err := net.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("the flow is", result.Objective)
	for node, potential := range result.Potentials {
		if potential < result.Potentials[source]+0.5 {
			fmt.Println(net.NodeName(node), "is before the minimum cut")
		}
	}
	// Output:
	// the flow is 6
	// well is before the minimum cut
	// pump is before the minimum cut
}

// A [tr.Solver] keeps its orderings and storage while the supplies and the costs change.
func ExampleNetwork_Problem() {
	net := network.New()
	net.SetCurve(net.Connect("plant", "shop", network.Unlimited, 0), network.Quadratic(1))
	hired := net.Connect("plant", "shop", network.Unlimited, 0)

	var solver tr.Solver
	var settings tr.Settings
	for _, day := range []struct{ demand, price float64 }{{10, 4}, {11, 5}} {
		net.SetSupply(net.Node("plant"), day.demand)
		net.SetSupply(net.Node("shop"), -day.demand)
		net.SetCost(hired, day.price)
		problem, err := net.Problem(nil)
		if err != nil {
			log.Fatal(err)
		}
		solved, err := solver.Minimize(context.Background(), problem, &settings)
		if err != nil {
			log.Fatal(err)
		}
		if solved.Status == tr.Optimal {
			settings.WarmStart = solved
		}
		result, err := net.Interpret(solved)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v: flows %.2f\n", result.Status, result.Flows)
	}
	// Output:
	// optimal: flows [4.00 6.00]
	// optimal: flows [5.00 6.00]
}

func ExampleNetwork_Verify() {
	net := network.New()
	net.SetSupply(net.Node("plant"), 40)
	net.SetSupply(net.Node("shop"), -40)
	net.Connect("plant", "shop", 35, 1)

	result, err := net.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	checked, err := net.Verify(context.Background(), &result.Result, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %g must cross a cut of %g\n", checked.Status, checked.Cut.Amount, checked.Cut.Limit)
	// Output: infeasible: 40 must cross a cut of 35
}

func ExampleNetwork_AddConstraint() {
	net := network.New()
	net.Connect("mill", "shop", network.Unlimited, 2) // by road
	net.Connect("mill", "shop", network.Unlimited, 5) // by rail
	net.SetSupplyRange(net.Node("mill"), 0, 25)
	net.SetSupply(net.Node("shop"), -10)
	co2 := net.AddConstraint(network.Constraint{Name: "co2", Weights: []float64{5, 1}, Upper: 26})

	r, err := net.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("flows %.1f, price of co2 %.2f\n", r.Flows, r.Prices[co2])

	net.SetLimits(co2, 0, 8)
	if r, err = net.Solve(context.Background(), nil); err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Reason)
	// Output:
	// flows [4.0 6.0], price of co2 -0.75
	// the least co2 that meets the demands is 10, and the limit is 8
}

func ExampleNetwork_MaximizeFlowAtLeastCost() {
	net := network.New()
	net.Connect("well", "tank", 4, 2)
	net.SetTwoWay(net.Connect("town", "tank", 3, 5), true)
	net.Connect("well", "town", 2, 9)
	net.MaximizeFlowAtLeastCost(net.Node("well"), net.Node("town"))

	r, err := net.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Sent, "for", r.Objective, "by", r.Flows)
	// Output: 5 for 39 by [3 -3 2]
}

// A clone answers a what-if, and leaves the base case as it was.
func ExampleNetwork_Clone() {
	base := network.New()
	rail := base.Connect("mine", "port", 10, 2)
	base.Connect("mine", "port", 10, 5)
	base.SetSupply(base.Node("mine"), 8)
	base.SetSupply(base.Node("port"), -8)

	strike := base.Clone()
	strike.SetBounds(rail, 0, 3)

	var last *network.Result
	for _, net := range []*network.Network{base, strike} {
		var err error
		if last, err = net.Solve(context.Background(), &tr.Settings{WarmStart: last.WarmStart()}); err != nil {
			log.Fatal(err)
		}
		fmt.Println(last.Flows, last.Objective)
	}
	// Output:
	// [8 0] 16
	// [3 5] 31
}
