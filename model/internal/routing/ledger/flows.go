package ledger

import (
	"slices"

	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/routeset"
)

// Flows are in the model's terms. All but Total are nil unless the problem has a use for them.
type Flows struct {
	// Total has the flow on each arc, in both directions, and Reverse the part of it that runs backwards.
	Total, Reverse []float64
	// ByClass has the units of each class on each arc, if any class has a name.
	ByClass map[string][]float64
	// Unmet has the units that are left of each demand.
	Unmet []float64
}

func (l *Ledger) hasNames() bool { return len(l.classes) > 1 || l.classes[0].name != "" }

func (l *Ledger) hasReverses() bool {
	return slices.ContainsFunc(l.Against, func(arc int32) bool { return arc >= 0 })
}

func (l *Ledger) hasOptions() bool {
	return slices.ContainsFunc(l.Problem.Pairs, func(p mcf.Pair) bool { return p.Optional })
}

// isPlain reports whether the problem's flows are the model's, and are all that there is to say.
func (l *Ledger) isPlain() bool {
	return len(l.Against) == 0 && !l.hasNames() && !l.hasOptions() && !l.Problem.LeastCongestion
}

// Total returns the model's flows, given those of the problem's arcs or of its edges.
func (l *Ledger) Total(flows []float64) []float64 {
	total := make([]float64, l.Arcs)
	for edge, x := range flows {
		if j := l.source(edge); j >= 0 {
			total[j] += l.Share * x
		}
	}
	return total
}

// Flows returns what routes carry, given the flows that they put on the problem's arcs.
func (l *Ledger) Flows(flows []float64, routes *routeset.Routes) Flows {
	f := Flows{Total: l.Total(flows)}
	if l.isPlain() {
		return f
	}
	load := routes.Load()
	if l.hasReverses() {
		backward := slices.Concat(make([]float64, l.Arcs), flows[l.Arcs:], load.Reverse)
		f.Reverse = l.Total(backward)
	}
	if load.Unmet != nil {
		f.Unmet = make([]float64, len(l.entries))
		for k, e := range l.entries {
			if e.pair >= 0 {
				f.Unmet[k] = e.amount * (load.Unmet[e.pair] / l.Problem.Pairs[e.pair].Demand)
			}
		}
	}
	if l.hasNames() {
		f.ByClass = map[string][]float64{}
		weights := make([]float64, len(l.Problem.Pairs))
		for k, c := range l.classes {
			clear(weights)
			for _, e := range l.entries {
				if e.pair >= 0 && int(e.class) == k {
					weights[e.pair] += e.amount / l.Problem.Pairs[e.pair].Demand
				}
			}
			f.ByClass[c.name] = l.Total(routes.EdgeFlows(c.group, weights))
		}
	}
	return f
}

// byGroup returns the flow of each of the engine's classes on each of the model's arcs.
func (l *Ledger) byGroup(byClass map[string][]float64) [][]float64 {
	flows := make([][]float64, max(len(l.Problem.Classes), 1))
	for g := range flows {
		flows[g] = make([]float64, l.Arcs)
	}
	for _, c := range l.classes {
		for j, units := range byClass[c.name] {
			flows[c.group][j] += c.size * units
		}
	}
	return flows
}

// byPair returns the flow that is left of each pair, given the units that are left of each demand.
func (l *Ledger) byPair(unmet []float64) []float64 {
	flows := make([]float64, len(l.Problem.Pairs))
	for k, units := range unmet {
		if e := l.entries[k]; e.pair >= 0 {
			flows[e.pair] += l.classes[e.class].size * units
		}
	}
	return flows
}

// Load returns the problem's flows for the model's, which must be whole and have no turns.
func (l *Ledger) Load(f Flows) mcf.Load {
	p := l.Problem
	edges, flows := p.Edges(), make([]float64, l.Arcs+len(l.Against))
	for j, x := range f.Total {
		flows[j] = x / l.Share
	}
	for k, j := range l.Against {
		if j >= 0 {
			flows[l.Arcs+k], flows[j] = f.Reverse[j]/l.Share, max(f.Total[j]-f.Reverse[j], 0)/l.Share
		}
	}
	entering := make([]float64, len(p.Keys))
	for j, e := range edges {
		entering[e.Head] += flows[j]
	}
	for k, j := range l.Against {
		if j < 0 {
			flows[l.Arcs+k] = entering[edges[l.Arcs+k].Tail]
		}
	}
	load := mcf.Load{Flows: slices.Clip(flows[:len(p.Arcs)]), Reverse: flows[len(p.Arcs):]}
	for k, e := range p.Reverses {
		load.Flows[e.Arc] += load.Reverse[k]
	}
	l.charge(&load, f)
	return load
}

// charge gives a load its unmet demand, penalties and tolls.
func (l *Ledger) charge(load *mcf.Load, f Flows) {
	p := l.Problem
	if l.hasOptions() {
		load.Unmet = l.byPair(f.Unmet)
	}
	for k := range load.Unmet {
		if p.Pairs[k].Aside {
			load.Unmet[k] = p.Pairs[k].Demand
		}
		load.Penalties += p.Pairs[k].Penalty * load.Unmet[k]
	}
	if len(p.Classes) == 0 {
		return
	}
	for g, flows := range l.byGroup(f.ByClass) {
		for j, toll := range p.Classes[g].Tolls[:min(l.Arcs, len(p.Classes[g].Tolls))] {
			if flows[j] > 0 { // a barred arc has none
				load.Tolls += toll * flows[j]
			}
		}
	}
}
