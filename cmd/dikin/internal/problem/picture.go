package problem

import (
	"math"
	"slices"
	"strconv"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/traffic"
	"github.com/dikin-go/dikin/tr"
)

// Picture is what there is to draw of a network and its answer. It copies no arcs, since there may be many millions.
type Picture struct {
	Nodes, Arcs int
	Name        func(node int) string
	// Supply has the sign of what a node sends. It is nil where that would say little, as for demands between pairs.
	Supply func(node int) float64
	// Noun is what an arc is called, and Elastic says that a flow may exceed its capacity.
	Noun    string
	Elastic bool

	// Flows is nil if the answer has none that mean anything.
	Flows []float64
	// MarkedNodes and MarkedArcs are what a certificate involves, and the labels say how.
	MarkedNodes, MarkedArcs []int
	NodesLabel, ArcsLabel   string

	arc func(j int) Stroke
}

// Stroke is an arc, turned so that its flow is not negative.
type Stroke struct {
	From, To int
	// Capacity is infinite if there is no limit in that direction.
	Flow, Capacity float64
	TwoWay         bool
}

// Load returns the share of the capacity that is used, or NaN if there is no limit.
func (s Stroke) Load() float64 {
	if s.Capacity > 0 && s.Capacity < network.Unlimited {
		return s.Flow / s.Capacity
	}
	return math.NaN()
}

// Arc returns an arc with its flow.
func (p *Picture) Arc(j int) Stroke { return p.arc(j) }

// Negligible returns the flow up to which an arc is idle, since an interior point leaves a trace on every one.
func (p *Picture) Negligible() float64 {
	const trace = 1e-7
	return trace * largest(p.Flows)
}

// LargestFlows lists them, up to a limit.
func (p *Picture) LargestFlows(limit int) []Table {
	most, negligible := ranking[int]{limit: limit}, p.Negligible()
	for j, flow := range p.Flows {
		if math.Abs(flow) > negligible {
			most.add(j, math.Abs(flow))
		}
	}
	header := []string{p.Noun, "from", "to", "capacity", "used", "flow"}
	return most.fill(Table{Title: "Largest flows", Header: header, Labels: 3}, func(j int) []string {
		s, capacity, used := p.Arc(j), "no limit", ""
		if load := s.Load(); !math.IsNaN(load) {
			capacity, used = Figure(s.Capacity), Digits(100*load, 3)+"%"
		}
		return []string{strconv.Itoa(j + 1), p.Name(s.From), p.Name(s.To), capacity, used, Figure(s.Flow)}
	})
}

// setFlows leaves out the point at which the search for a certificate ended.
func (p *Picture) setFlows(flows []float64, status tr.Status) {
	broken := slices.ContainsFunc(flows, func(x float64) bool { return !vec.Finite(x) })
	if status != tr.Infeasible && status != tr.Unbounded && len(flows) == p.Arcs && !broken {
		p.Flows = flows
	}
}

func (p *Picture) flow(j int) float64 {
	if p.Flows == nil {
		return 0
	}
	return p.Flows[j]
}

func (n Network) outline(flows []float64, status tr.Status) *Picture {
	p := &Picture{Name: n.NodeName, Noun: "arc"}
	p.Nodes, p.Arcs = n.Dims()
	p.setFlows(flows, status)
	p.arc = func(j int) Stroke {
		a, flow := n.Arc(j), p.flow(j)
		if flow < 0 && n.lower(j) < 0 {
			return Stroke{From: a.To, To: a.From, Flow: -flow, Capacity: -n.lower(j), TwoWay: n.TwoWay(j)}
		}
		return Stroke{From: a.From, To: a.To, Flow: max(flow, 0), Capacity: a.Capacity, TwoWay: n.TwoWay(j)}
	}
	return p
}

func (n Network) picture(r *network.Result) *Picture {
	p := n.outline(r.Flows, r.Status)
	source, sink, terminals := n.terminals()
	p.Supply = func(i int) float64 {
		switch least, most := n.SupplyRange(i); {
		case terminals && i == source:
			return 1
		case terminals && i == sink:
			return -1
		default:
			return least + most
		}
	}
	switch {
	case r.Cut != nil:
		p.MarkedNodes, p.NodesLabel = r.Cut.Nodes, "inside the cut"
		p.MarkedArcs, p.ArcsLabel = r.Cut.Arcs, "across the cut"
	case r.Cycle != nil:
		p.MarkedArcs, p.ArcsLabel = r.Cycle.Arcs, "can carry any amount"
	}
	return p
}

func (c Commodities) picture(r *commodity.Result) *Picture {
	p := Network{c.Network}.outline(r.Flows, r.Status)
	if forward := p.arc; r.ReverseFlows != nil && p.Flows != nil { // an arrow shows the greater direction
		p.arc = func(j int) Stroke {
			s := forward(j)
			if back, own := c.Network.ReverseCapacity(j); own {
				s.Capacity += back
			}
			if 2*r.ReverseFlows[j] > s.Flow {
				s.From, s.To = s.To, s.From
			}
			return s
		}
	}
	for _, d := range r.Unrouted {
		p.MarkedNodes, p.NodesLabel = append(p.MarkedNodes, d.Origin, d.Destination), "end of a demand with no route"
	}
	if r.Overload != nil {
		p.MarkedArcs, p.ArcsLabel = r.Overload.Arcs, "cannot carry the demands"
	}
	return p
}

func (t Traffic) picture(r *traffic.Result) *Picture {
	var numbers []int
	indices := map[int]int{}
	index := func(number int) int {
		if _, known := indices[number]; !known {
			indices[number], numbers = len(numbers), append(numbers, number)
		}
		return indices[number]
	}
	ends := make([][2]int, len(t.Links))
	for j, l := range t.Links {
		ends[j] = [2]int{index(l.From), index(l.To)}
	}
	p := &Picture{Arcs: len(t.Links), Noun: "link", Elastic: true, NodesLabel: "end of a trip with no route"}
	for _, trip := range r.Unrouted {
		p.MarkedNodes = append(p.MarkedNodes, index(trip.Origin), index(trip.Destination))
	}
	p.Nodes, p.Name = len(numbers), func(i int) string { return t.NodeName(numbers[i]) }
	p.setFlows(r.Flows, r.Status)
	p.arc = func(j int) Stroke {
		s := Stroke{From: ends[j][0], To: ends[j][1], Flow: max(p.flow(j), 0), Capacity: t.Links[j].Capacity}
		if t.Links[j].B == 0 || t.Links[j].FreeFlowTime == 0 { // its capacity then slows nobody
			s.Capacity = math.Inf(1)
		}
		return s
	}
	return p
}
