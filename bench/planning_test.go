package bench

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

// BenchmarkPlanning times whole solves of the planning families, as linear programs.
func BenchmarkPlanning(b *testing.B) {
	sizes := []int{small, 4 * small, medium}
	if testing.Short() {
		sizes = sizes[:1]
	}
	eachNetwork(b, PlanningFamilies(), sizes, func(b *testing.B, in Instance) {
		var stats tr.Stats
		p := generateProgram(b, Plan{Family: in.Family, Arcs: in.Arcs, Seed: in.Seed})
		measure(b, in.Arcs, func() { stats = solveProgram(b, p).Stats })
		b.ReportMetric(float64(stats.Iterations), "iterations/op")
	})
}

func generateProgram(tb testing.TB, in Plan) *model.Program {
	p, err := in.Program()
	check(tb, err)
	return p
}

func solveProgram(tb testing.TB, p *model.Program) *model.Result {
	r, err := p.Solve(tb.Context(), nil)
	check(tb, err)
	if r.Status != tr.Optimal {
		tb.Fatalf("%s is %v: %s", p.Name, r.Status, r.Reason)
	}
	return r
}

func TestPlansServeMostDemandAndAreTiedTogether(t *testing.T) {
	const sites, copies = 16, 30
	optima := map[Plan]float64{}
	for _, family := range PlanningFamilies() {
		for _, cost := range []network.Kind{network.KindLinear, network.KindQuadratic} {
			in := Plan{Family: family, Arcs: linksPerSite * sites * copies, Copies: copies, Cost: cost, Seed: 1}
			p := generateProgram(t, in)
			r := solveProgram(t, p)
			optima[Plan{Family: family, Cost: cost}] = r.Objective
			var unmet, demand float64
			for k := range sites * copies {
				unmet, demand = unmet+r.X[k], demand+p.RowLower[k]
			}
			if unmet > demand/4 {
				t.Errorf("%v leaves %g of %g unmet", in, unmet, demand)
			}
			byColumn, built := p.A.Transpose(), 0
			for j, x := range r.X {
				if rows, _ := byColumn.Row(j); len(rows) >= copies && x > p.Lower[j]+1 {
					built++
				}
			}
			if built == 0 {
				t.Errorf("%v invests in nothing that all the copies share", in)
			}
		}
		if linear, curved := optima[Plan{Family: family}], optima[Plan{Family: family, Cost: network.KindQuadratic}]; curved < 1.001*linear {
			t.Errorf("%v costs %g with curves and %g without", family, curved, linear)
		}
	}
	if free, lawful := optima[Plan{Family: Expansion}], optima[Plan{Family: PowerGrid}]; lawful <= (1+1e-6)*free {
		t.Errorf("the voltage law takes the cost from %g to %g, want a rise", free, lawful)
	}
}

func TestPlansFollowTheirSeedAndSize(t *testing.T) {
	for _, family := range PlanningFamilies() {
		in := Plan{Family: family, Arcs: minArcs, Seed: 1}
		first := generateProgram(t, in)
		if !reflect.DeepEqual(first, generateProgram(t, in)) {
			t.Errorf("%v differs from itself", in)
		}
		if in.Seed++; reflect.DeepEqual(first.RowUpper, generateProgram(t, in).RowUpper) {
			t.Errorf("%v has the demands of another seed", in)
		}
	}
	p := generateProgram(t, Plan{Family: Expansion, Arcs: 6000, Copies: 40, Seed: 1})
	flows := 0
	for _, lower := range p.Lower {
		if math.IsInf(lower, -1) {
			flows++
		}
	}
	if flows%40 != 0 || flows < 5000 || flows > 7000 || p.Name != "expansion-6000x40-linear-1" {
		t.Errorf("%s has %d flows", p.Name, flows)
	}
}

func TestBadPlansAreRefused(t *testing.T) {
	for want, in := range map[string]Plan{
		"not a planning": {Family: Grid2, Arcs: 100, Copies: 5},
		"63 arcs":        {Family: Scenarios, Arcs: 63},
		"1 copies":       {Family: Scenarios, Arcs: 100, Copies: 1},
		"101 copies":     {Family: Scenarios, Arcs: 100, Copies: 101},
		"do not combine": {Family: Expansion, Arcs: 100, Cost: network.KindEntropy},
	} {
		if _, err := in.Program(); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%v: got %v, want %q", in, err, want)
		}
	}
	if _, err := (Instance{Family: PowerGrid, Arcs: 100}).Network(); !strings.Contains(fmt.Sprint(err), "comes from a Plan") {
		t.Errorf("Network returned %v", err)
	}
}
