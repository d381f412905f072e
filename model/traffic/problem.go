package traffic

import (
	"maps"
	"math"
	"slices"

	"github.com/dikin-go/dikin/model/internal/routing/ledger"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/verify"
)

// assignment is a network as the engine takes it. A node that bars through traffic becomes two there: one that links
// leave, which keeps its index, and an entrance. So does a junction, which is a node with turns. It also has a node for
// the end of each of its links, and an arc for each way through it. Those arcs follow the links.
type assignment struct {
	*Network
	problem *mcf.Problem
	ledger  *ledger.Ledger
	delays  []delay

	numbers  []int // of the problem's nodes
	index    nodeIndex
	entrance []int32 // for each of the network's nodes, the one at which trips to it end
	turns    []int   // for each arc after the links, its place in Turns or -1
}

// nodeIndex has the place of each node's number among all of them. Small numbers need no hashing.
type nodeIndex struct {
	small []int32
	large map[int]int32
}

func (x *nodeIndex) of(number int) int32 {
	if uint(number) < uint(len(x.small)) {
		return x.small[number]
	}
	return x.large[number]
}

func (x *nodeIndex) set(number int, place int32) {
	if uint(number) < uint(len(x.small)) {
		x.small[number] = place
	} else {
		x.large[number] = place
	}
}

// formulate takes a valid network.
func (n *Network) formulate() *assignment {
	a := &assignment{Network: n, problem: &mcf.Problem{Wardrop: true, SkipUnrouted: n.SkipUnrouted}}
	a.addNodes()
	a.addLinks()
	a.addJunctions()
	for _, number := range a.numbers {
		key := float64(number)
		if name, ok := n.Names[number]; ok { // whose number may change with the file
			key = ledger.KeyOf(name)
		}
		a.problem.Keys = append(a.problem.Keys, key)
	}
	names, places := ledger.Names(len(n.Trips), func(k int) string { return n.Trips[k].Class })
	classes := make([]ledger.Class, len(names))
	for k, name := range names {
		classes[k] = a.classOf(n.class(name))
	}
	layout := ledger.Layout{Arcs: len(n.Links), Against: slices.Repeat([]int32{-1}, len(a.turns)), Turns: len(a.turns) > 0}
	a.ledger = ledger.New(a.problem, layout, classes, len(n.Trips), func(k int) ledger.Demand {
		t := &n.Trips[k]
		d := ledger.Demand{Amount: t.Volume}
		if d.Origin, d.Destination = a.ends(t.Origin, t.Destination); len(names) > 1 {
			d.Class = places[t.Class]
		}
		return d
	})
	return a
}

func (a *assignment) ends(origin, destination int) (from, to int32) {
	if from = a.index.of(origin); origin == destination {
		return from, from
	}
	return from, a.entrance[a.index.of(destination)]
}

// addNodes goes by their numbers, so that trips that are in order stay so.
func (a *assignment) addNodes() {
	a.index = nodeIndex{make([]int32, 2*len(a.Links)+2), map[int]int32{}}
	note := func(number int) {
		if a.index.of(number) == 0 {
			a.index.set(number, 1)
			a.numbers = append(a.numbers, number)
		}
	}
	for k := range a.Links {
		note(a.Links[k].From)
		note(a.Links[k].To)
	}
	for k := range a.Trips {
		note(a.Trips[k].Origin)
		note(a.Trips[k].Destination)
	}
	slices.Sort(a.numbers)
	closed := a.closedNodes()
	for i, number := range a.numbers {
		a.index.set(number, int32(i))
		if a.entrance = append(a.entrance, int32(i)); closed(number) {
			a.entrance[i] = a.addNode(number)
		}
	}
}

func (a *assignment) addNode(number int) int32 {
	a.numbers = append(a.numbers, number)
	return int32(len(a.numbers) - 1)
}

func (a *assignment) addLinks() {
	a.delays, a.problem.Arcs = make([]delay, len(a.Links)), make([]mcf.Arc, len(a.Links))
	for k := range a.Links {
		l, arc := &a.Links[k], &a.problem.Arcs[k]
		d := a.delayOf(l)
		if arc.Tail, arc.Head = a.index.of(l.From), a.entrance[a.index.of(l.To)]; !l.Closed() {
			arc.Capacity = math.Inf(1)
		}
		if a.delays[k] = d; d.scale > 0 {
			arc.Shape, arc.Weight, arc.Unit, arc.Exponent, arc.Base = mcf.Power, d.scale, d.capacity, d.power, d.preload
		}
	}
}

// junction has the links that enter and leave a node, and whether trips start or end there.
type junction struct {
	in, out []int
	zone    bool
}

func (a *assignment) addJunctions() {
	junctions, listed := map[int32]*junction{}, map[[2]int]int{}
	for k, t := range a.Turns {
		if node := a.index.of(a.Links[t.From].To); a.entrance[node] == node {
			junctions[node], listed[[2]int{t.From, t.To}] = &junction{}, k+1
		}
	}
	if len(junctions) == 0 {
		return
	}
	for k := range a.Links {
		arc := &a.problem.Arcs[k]
		if j := junctions[arc.Head]; j != nil {
			j.in, arc.Head = append(j.in, k), a.addNode(a.Links[k].To)
		}
		if j := junctions[arc.Tail]; j != nil {
			j.out, arc.Tail = append(j.out, k), a.addNode(a.Links[k].From)
		}
	}
	for k := range a.Trips {
		for _, end := range [...]int{a.Trips[k].Origin, a.Trips[k].Destination} {
			if j := junctions[a.index.of(end)]; j != nil {
				j.zone = true
			}
		}
	}
	for _, node := range slices.Sorted(maps.Keys(junctions)) {
		a.addTurns(node, junctions[node], listed)
	}
}

func (a *assignment) addTurns(node int32, j *junction, listed map[[2]int]int) {
	p := a.problem
	add := func(tail, head int32, turn int) {
		p.Arcs, a.turns = append(p.Arcs, mcf.Arc{Tail: tail, Head: head, Capacity: math.Inf(1)}), append(a.turns, turn)
	}
	for _, in := range j.in {
		for _, out := range j.out {
			add(p.Arcs[in].Head, p.Arcs[out].Tail, listed[[2]int{in, out}]-1)
		}
	}
	if !j.zone {
		return
	}
	a.entrance[node] = a.addNode(a.numbers[node])
	for _, in := range j.in {
		add(p.Arcs[in].Head, a.entrance[node], -1)
	}
	for _, out := range j.out {
		add(node, p.Arcs[out].Tail, -1)
	}
}

func (a *assignment) classOf(c Class) ledger.Class {
	costs := make([]float64, len(a.problem.Arcs))
	for k := range a.Links {
		costs[k] = a.fixedTime(&c, k)
	}
	for k, turn := range a.turns {
		if turn >= 0 {
			costs[len(a.Links)+k] = own(c.Penalties, turn, a.Turns[turn].Penalty)
		}
	}
	return ledger.Class{Name: c.Name, Size: c.Size, Costs: costs}
}

func (a *assignment) trips(pairs []int) []Trip { return tripsOf(a.ledger.Demands(pairs), a.numbers) }

func (a *assignment) verifier() verify.Verifier {
	var total float64
	for k := range a.problem.Pairs {
		total += a.problem.Pairs[k].Demand
	}
	// Flows from an interior point, as the first release stored them, leave unbalanced traces at nodes that no one uses.
	return verify.Verifier{
		Problem: a.problem, Floor: min(1, total), Model: "traffic", Arc: "link", Demand: "trip",
		NodeName: func(node int) string { return a.NodeName(a.numbers[node]) },
		NoRoute:  func(pairs []int) string { return describeUnrouted(a.trips(pairs), a.ZoneName) },
	}
}
