package sweep_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/expr"
	"github.com/dikin-go/dikin/model/loaded"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/sweep"
	"github.com/dikin-go/dikin/model/traffic"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// A kind makes a seeded problem, and random changes, which it also makes to that problem by hand.
type kind struct {
	name       string
	unbalanced bool
	build      func(*rand.Rand) loaded.Problem
	change     func(*rand.Rand, loaded.Problem) []sweep.Change
}

const ringNodes = 7

func kinds() []kind {
	net := func(finish func(*network.Network)) func(*rand.Rand) loaded.Problem {
		return func(r *rand.Rand) loaded.Problem {
			n := ring(r)
			for i, supply := range []float64{9, 0, -4, 3, 0, -8} {
				n.SetSupply(i, supply)
			}
			finish(n)
			return loaded.Problem{Network: n}
		}
	}
	each := func(do func(n *network.Network, arc int)) func(*network.Network) {
		return func(n *network.Network) {
			for j := range 2 * ringNodes {
				do(n, j)
			}
		}
	}
	return []kind{
		{"linear", false, net(func(*network.Network) {}), changeNetwork},
		{"unbalanced", true, net(func(n *network.Network) { n.SetSupply(0, 10) }), changeNetwork},
		{"quadratic", false, net(each(func(n *network.Network, j int) { n.SetCurve(j, network.Quadratic(0.5)) })), changeNetwork},
		{"two-way", false, net(each(func(n *network.Network, j int) { n.SetTwoWay(j, j%3 == 0) })), changeNetwork},
		{"greatest", false, net(func(n *network.Network) { n.MaximizeFlowAtLeastCost(1, 4) }), changeNetwork},
		{"limited", false, net(func(n *network.Network) {
			n.AddConstraint(network.Constraint{Name: "co2", Weights: slices.Repeat([]float64{1}, 8), Lower: -network.Unlimited, Upper: 20})
		}), changeNetwork},
		{"program", false, func(r *rand.Rand) loaded.Problem { return loaded.Problem{Program: program(r)} }, changeProgram},
		{"smooth", false, func(r *rand.Rand) loaded.Problem {
			p := expr.New(program(r))
			p.Objective = expr.Sum(expr.Exp(p.Column(0).Scale(0.3)), expr.Exp(p.Column(2).Scale(0.2))).Scale(-1)
			return loaded.Problem{Smooth: p}
		}, changeProgram},
		{"kinked", false, func(r *rand.Rand) loaded.Problem {
			p := expr.New(program(r))
			p.Objective = expr.Sum(expr.Abs(p.Column(0).Shift(-3)), expr.Abs(p.Column(1).Shift(-2))).Scale(-2)
			return loaded.Problem{Smooth: p}
		}, changeProgram},
		{"commodities", false, func(r *rand.Rand) loaded.Problem { return loaded.Problem{Commodities: freight(r)} }, changeFreight},
		{"traffic", false, func(r *rand.Rand) loaded.Problem { return loaded.Problem{Traffic: town(r)} }, changeTown},
	}
}

// ring joins each node to the next and to the one after that.
func ring(r *rand.Rand) *network.Network {
	n := network.NewNumbered(ringNodes)
	for j := range 2 * ringNodes {
		n.AddArc(network.Arc{From: j / 2, To: (j/2 + 1 + j%2) % ringNodes, Capacity: float64(7 + r.IntN(6)), Cost: float64(1 + r.IntN(9))})
	}
	return n
}

func node(i int) string { return strconv.Itoa(i + 1) }

// number draws a change, and returns what it does to a number.
func number(r *rand.Rand, what sweep.What) (sweep.Change, func(float64) float64) {
	if r.IntN(2) == 0 {
		factor := float64(1+r.IntN(7)) / 4
		return sweep.Change{What: what, Value: factor, Multiply: true}, func(v float64) float64 { return v * factor }
	}
	value := float64(1 + r.IntN(12))
	return sweep.Change{What: what, Value: value}, func(float64) float64 { return value }
}

// someArcs has a change select one of a ring's arcs, those that leave a node, or all.
func someArcs(r *rand.Rand, c *sweep.Change, twoWay func(int) bool) (arcs []int) {
	pick := r.IntN(2 * ringNodes)
	head := func(j int) int { return (j/2 + 1 + j%2) % ringNodes }
	switch r.IntN(6) {
	case 0:
		for j := range 2 * ringNodes {
			arcs = append(arcs, j)
		}
		return arcs
	case 1:
		c.From = node(pick / 2)
		for j := range 2 * ringNodes {
			if j/2 == pick/2 || twoWay(j) && head(j) == pick/2 {
				arcs = append(arcs, j)
			}
		}
		return arcs
	case 2:
		c.Arc = pick + 1
	default:
		c.From, c.To = node(pick/2), node(head(pick))
	}
	return []int{pick}
}

func changeArcs(r *rand.Rand, n *network.Network) []sweep.Change {
	c, of := number(r, []sweep.What{sweep.Cost, sweep.Capacity, sweep.Close}[r.IntN(3)])
	if c.What == sweep.Close {
		c = sweep.Change{What: sweep.Close}
	}
	for _, j := range someArcs(r, &c, n.TwoWay) {
		a := n.Arc(j)
		switch c.What {
		case sweep.Cost:
			a.Cost = of(a.Cost)
		case sweep.Capacity:
			a.Capacity = of(a.Capacity)
		default:
			a.Capacity = 0
		}
		n.SetArc(j, a)
	}
	return []sweep.Change{c}
}

func changeNetwork(r *rand.Rand, p loaded.Problem) []sweep.Change {
	n := p.Network
	switch r.IntN(7) {
	case 0:
		factor := float64(1+r.IntN(7)) / 4
		for i := range ringNodes {
			n.SetSupply(i, factor*n.Supply(i))
		}
		return []sweep.Change{{What: sweep.Supply, Value: factor, Multiply: true}}
	case 1:
		more := float64(r.IntN(4))
		n.SetSupply(3, n.Supply(3)+more)
		n.SetSupply(2, n.Supply(2)-more)
		return []sweep.Change{{What: sweep.Supply, Name: "4", Value: n.Supply(3)}, {What: sweep.Demand, Name: "3", Value: -n.Supply(2)}}
	case 2:
		n.SetSupply(5, 1.5*n.Supply(5))
		return []sweep.Change{{What: sweep.Demand, Name: "6", Value: 1.5, Multiply: true}}
	case 3:
		n.SetBounds(1, 2, n.Arc(1).Capacity)
		return []sweep.Change{{What: sweep.Lower, Arc: 2, Value: 2}}
	case 4:
		if limits := n.Constraints(); limits != nil {
			c, of := number(r, sweep.RHS)
			c.Name = "co2"
			n.SetLimits(0, limits[0].Lower, of(limits[0].Upper))
			return []sweep.Change{c}
		}
	}
	return changeArcs(r, n)
}

// program has a row of each sort: at most, at least, equal, and a range.
func program(r *rand.Rand) *model.Program {
	const columns = 6
	p := &model.Program{
		Maximize: true, Lower: make([]float64, columns), Upper: slices.Repeat([]float64{6}, columns),
		RowLower: []float64{math.Inf(-1), 4, 10, 2}, RowUpper: []float64{20, math.Inf(1), 10, 14},
	}
	a := sparse.NewBuilder(4, columns)
	for j := range columns {
		p.Cost = append(p.Cost, float64(r.IntN(9)-2))
		for i := range 4 {
			if (i+j)%3 != 0 {
				a.Add(i, j, float64(1+r.IntN(3)))
			}
		}
	}
	p.A, _ = a.CSR()
	return p
}

func changeProgram(r *rand.Rand, given loaded.Problem) []sweep.Change {
	p := given.Program
	if p == nil {
		p = given.Smooth.Base
	}
	c, of := number(r, []sweep.What{sweep.Cost, sweep.Capacity, sweep.Lower, sweep.RHS, sweep.RowUpper}[r.IntN(5)])
	k := r.IntN(3)
	switch c.Name = p.ColumnName(k); c.What {
	case sweep.Cost:
		p.Cost[k] = of(p.Cost[k])
	case sweep.Capacity:
		p.Upper[k] = of(p.Upper[k])
	case sweep.Lower:
		p.Lower[k] = of(p.Lower[k])
	case sweep.RowUpper:
		c.Name, p.RowUpper[3] = "R4", of(p.RowUpper[3])
	default:
		c.Name = p.RowName(k)
		for _, side := range []*float64{&p.RowLower[k], &p.RowUpper[k]} {
			if !math.IsInf(*side, 0) {
				*side = of(*side)
			}
		}
	}
	return []sweep.Change{c}
}

func freight(r *rand.Rand) *commodity.Problem {
	p := &commodity.Problem{Network: ring(r)}
	for _, ends := range [][2]int{{0, 3}, {2, 6}, {0, 3}, {5, 1}} { // one pair is listed twice
		p.Demands = append(p.Demands, commodity.Demand{Origin: ends[0], Destination: ends[1], Amount: float64(2 + r.IntN(4))})
	}
	return p
}

func changeFreight(r *rand.Rand, given loaded.Problem) []sweep.Change {
	p := given.Commodities
	switch r.IntN(4) {
	case 0:
		for k := range p.Demands {
			p.Demands[k].Amount *= 1.25
		}
		return []sweep.Change{{What: sweep.Demand, Value: 1.25, Multiply: true}}
	case 1:
		d := commodity.Demand{Origin: 0, Destination: 3 + r.IntN(2), Amount: float64(r.IntN(12))}
		p.Demands = append(slices.DeleteFunc(p.Demands, func(old commodity.Demand) bool {
			return old.Origin == d.Origin && old.Destination == d.Destination
		}), d)
		return []sweep.Change{{What: sweep.Demand, From: "1", To: node(d.Destination), Value: d.Amount}}
	}
	return changeArcs(r, p.Network)
}

func town(r *rand.Rand) *traffic.Network {
	n, p := &traffic.Network{TollWeight: 0.5}, freight(r)
	for j := range 2 * ringNodes {
		a := p.Network.Arc(j)
		n.Links = append(n.Links, traffic.Link{From: a.From + 1, To: a.To + 1, Capacity: a.Capacity / 2, FreeFlowTime: a.Cost, B: 0.15, Power: 4, Toll: 1})
	}
	for _, d := range p.Demands {
		n.Trips = append(n.Trips, traffic.Trip{Origin: d.Origin + 1, Destination: d.Destination + 1, Volume: d.Amount})
	}
	return n
}

func changeTown(r *rand.Rand, given loaded.Problem) []sweep.Change {
	n := given.Traffic
	c, of := number(r, []sweep.What{sweep.Cost, sweep.Capacity, sweep.Toll, sweep.Close, sweep.Demand}[r.IntN(5)])
	switch c.What {
	case sweep.Demand:
		c.From, c.To, n.Trips[1].Volume = "3", "7", of(n.Trips[1].Volume)
		return []sweep.Change{c}
	case sweep.Close:
		c = sweep.Change{What: sweep.Close}
	case sweep.Cost: // a value would open a closed link again
		c.Value, c.Multiply, of = 2, true, func(v float64) float64 { return 2 * v }
	}
	for _, j := range someArcs(r, &c, func(int) bool { return false }) {
		switch l := &n.Links[j]; c.What {
		case sweep.Cost:
			l.FreeFlowTime = of(l.FreeFlowTime)
		case sweep.Capacity:
			l.Capacity = of(l.Capacity)
		case sweep.Toll:
			l.Toll = of(l.Toll)
		default:
			l.FreeFlowTime = math.Inf(1)
		}
	}
	return []sweep.Change{c}
}

func (k kind) problem(seed uint64) loaded.Problem { return k.build(rand.New(rand.NewPCG(seed, 0))) }

// scenarios also returns each one's problem.
func (k kind) scenarios(seed uint64, count int) (scenarios []sweep.Scenario, changed []loaded.Problem) {
	r := rand.New(rand.NewPCG(seed, 1))
	for i := range count {
		p, s := k.problem(seed), sweep.Scenario{Name: fmt.Sprint("case ", i)}
		for range 1 + r.IntN(3) {
			s.Changes = append(s.Changes, k.change(r, p)...)
		}
		scenarios, changed = append(scenarios, s), append(changed, p)
	}
	return scenarios, changed
}

// solveCold takes the crossed bounds that a model refuses as infeasible.
func (k kind) solveCold(t *testing.T, p loaded.Problem) tr.Result {
	ctx, s := t.Context(), &tr.Settings{Threads: 1}
	var result tr.Result
	var err error
	switch {
	case p.Network != nil:
		if k.unbalanced {
			p.Network.RelaxImbalance()
		}
		var r *network.Result
		if r, err = p.Network.Solve(ctx, s); err == nil {
			result = r.Result
		}
	case p.Commodities != nil:
		result = must(p.Commodities.Solve(ctx, s)).Result
	case p.Traffic != nil:
		result = must(p.Traffic.Solve(ctx, s)).Result
	default:
		solve := p.Program.Solve
		if p.Smooth != nil {
			solve = p.Smooth.Solve
		}
		var r *model.Result
		if r, err = solve(ctx, s); err == nil {
			result = r.Result
		}
	}
	if err != nil && !containsAny(err.Error(), "above the capacity", "no number lies between") {
		t.Fatal(err)
	} else if err != nil {
		result.Status = tr.Infeasible
	}
	return result
}
