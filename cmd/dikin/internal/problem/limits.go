package problem

import (
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/conflict"
	"github.com/dikin-go/dikin/model/network"
)

// Limit is a side constraint at a flow. Price is the rate at which the objective changes with the amount.
type Limit struct {
	Name                string
	Used, Amount, Price float64
}

func (l Limit) isReached() bool { return binds(l.Used, l.Amount, l.Price, math.Abs(l.Price)) }

func (l Limit) String() string {
	s := fmt.Sprintf("%s is %s of %s", l.Name, Figure(l.Used), Figure(l.Amount))
	if l.isReached() {
		return s + "; one more unit would be worth " + Figure(math.Abs(l.Price))
	}
	return s
}

// limits measures the side constraints, which on the command line have only upper limits.
func (n Network) limits(r *network.Result) (limits []Limit) {
	if len(r.Flows) == 0 || len(r.Prices) == 0 {
		return nil
	}
	for k, c := range n.Constraints() {
		limit := Limit{Name: c.Name, Amount: c.Upper, Price: r.Prices[k]}
		for j, weight := range c.Weights {
			x := r.Flows[j]
			if n.TwoWay(j) {
				x = math.Abs(x)
			}
			limit.Used += weight * x
		}
		limits = append(limits, limit)
	}
	return limits
}

func bindingLimits(limits []Limit, most int) []Table {
	reached := slices.DeleteFunc(slices.Clone(limits), func(l Limit) bool { return !l.isReached() })
	return ranked(reached, most, func(l Limit) float64 { return math.Abs(l.Price) }).fill(Table{
		Title: "Limits that are reached", Note: "The price is the most that one more unit would be worth.",
		Header: []string{"limit", "amount", "price"}, Labels: 1,
	}, func(l Limit) []string { return withFigures([]string{l.Name}, l.Amount, math.Abs(l.Price)) })
}

// bindingSupplies lists the nodes at an end of their range that has a price, other than the usual 0.
func (n Network) bindingSupplies(r *network.Result, supplies []float64, most int) []Table {
	dearest, scale := ranking[int]{limit: most}, largest(r.Potentials)
	end := func(i int) float64 {
		least, greatest := n.SupplyRange(i)
		bound, _ := conflict.Side(least, greatest, n.sense()*r.Potentials[i] > 0)
		return bound
	}
	for i, supply := range supplies {
		least, greatest := n.SupplyRange(i)
		if least != greatest && end(i) != 0 && binds(supply, end(i), r.Potentials[i], scale) {
			dearest.add(i, math.Abs(r.Potentials[i]))
		}
	}
	return dearest.fill(Table{
		Title:  "Nodes at the end of their range",
		Note:   "The price is the most that widening it by one unit would be worth.",
		Header: []string{"node", "supply", "price"}, Labels: 1,
	}, func(i int) []string { return withFigures([]string{n.NodeName(i)}, end(i), math.Abs(r.Potentials[i])) })
}

// fullHubs lists the hubs whose throughput has a price. The prices may have either sign.
func (n Network) fullHubs(throughputs, prices []float64, most int) []Table {
	hubs, dearest, scale := n.Hubs(), ranking[int]{limit: most}, largest(prices)
	for k, through := range throughputs {
		if binds(through, hubs[k].Throughput, prices[k], scale) {
			dearest.add(k, math.Abs(prices[k]))
		}
	}
	return dearest.fill(Table{
		Title: "Hubs that are full", Note: "The price is the most that one more unit of throughput would be worth.",
		Header: []string{"node", "throughput", "price"}, Labels: 1,
	}, func(k int) []string {
		return withFigures([]string{n.NodeName(hubs[k].Node)}, hubs[k].Throughput, math.Abs(prices[k]))
	})
}
