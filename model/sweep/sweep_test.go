package sweep_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/loaded"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/sweep"
	"github.com/dikin-go/dikin/model/traffic"
	"github.com/dikin-go/dikin/tr"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func containsAny(s string, parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(s, part) })
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*(1+math.Abs(b)) }

func run(t *testing.T, p loaded.Problem, scenarios []sweep.Scenario, s sweep.Settings) *sweep.Outcome {
	t.Helper()
	o, err := sweep.Run(t.Context(), p, scenarios, &s)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

// exactly has every bit of the results, in order of name.
func exactly(results []sweep.Result) (lines []string) {
	for _, r := range results {
		lines = append(lines, fmt.Sprintf("%+v\n", r))
	}
	slices.Sort(lines)
	return lines
}

func TestScenariosMatchColdSolves(t *testing.T) {
	seeds := uint64(3)
	if testing.Short() {
		seeds = 1
	}
	for _, k := range kinds() {
		t.Run(k.name, func(t *testing.T) {
			seen := map[tr.Status]int{}
			for seed := range seeds {
				p := k.problem(seed)
				scenarios, changed := k.scenarios(seed, 25)
				o := run(t, p, scenarios, sweep.Settings{Solve: tr.Settings{Threads: 2}, Unbalanced: k.unbalanced})
				if fresh := k.problem(seed); !reflect.DeepEqual(p, fresh) {
					t.Fatal("the sweep changed the problem")
				}
				base := k.solveCold(t, p)
				for i, got := range o.Results {
					want := k.solveCold(t, changed[i])
					seen[want.Status]++
					switch optimal := want.Status == tr.Optimal; {
					case got.Status != want.Status, optimal && !near(got.Objective, want.Objective),
						optimal && base.Status == tr.Optimal && !near(got.Change+base.Objective, want.Objective),
						!optimal && (got.Reason == "" || !math.IsNaN(got.Objective)):
						t.Errorf("seed %d, %+v:\n got %+v\nwant %v, %g", seed, scenarios[i], got, want.Status, want.Objective)
					}
				}
			}
			if seen[tr.Optimal] == 0 || seen[tr.Infeasible] == 0 {
				t.Errorf("the scenarios reach only %v", seen)
			}
		})
	}
}

func TestResultsDependOnNoOrderThreadsOrParts(t *testing.T) {
	for _, k := range kinds() {
		p := k.problem(7)
		scenarios, _ := k.scenarios(7, 12)
		s := sweep.Settings{Solve: tr.Settings{Threads: 1}, Unbalanced: k.unbalanced, CloseEach: p.Program == nil && p.Smooth == nil}
		want := exactly(run(t, p, scenarios, s).Results)
		slices.Reverse(scenarios)
		var parts []sweep.Result
		for s.Part, s.Parts = 1, 3; s.Part <= s.Parts; s.Part++ {
			s.Solve.Threads = s.Part
			parts = append(parts, run(t, p, scenarios, s).Results...)
		}
		if got := exactly(parts); !slices.Equal(got, want) {
			t.Errorf("%s: in parts\n%s\nand whole\n%s", k.name, got, want)
		}
	}
}

// bridge sends 5 from a to c, directly by two parallel arcs, or through b.
func bridge() *network.Network {
	n := network.New()
	n.Connect("a", "c", 2, 1)
	n.Connect("a", "c", 2, 2)
	n.Connect("a", "b", 9, 3)
	n.Connect("b", "c", 9, 3)
	n.Connect("c", "a", 9, 1)
	n.SetSupply(0, 5)
	n.SetSupply(1, -5)
	return n
}

func summary(results []sweep.Result) string {
	var parts []string
	for _, r := range results {
		parts = append(parts, fmt.Sprintf("%s: %v %.6g", r.Scenario, r.Status, r.Objective))
	}
	return strings.Join(parts, "; ")
}

func TestCloseEach(t *testing.T) {
	backwards, held, flow := bridge(), bridge(), bridge()
	backwards.SetArc(4, network.Arc{From: 1, To: 0, Lower: -9, Curve: network.Quadratic(1)})
	held.SetBounds(0, 1, 2)
	flow.SetSupply(0, 0)
	flow.SetSupply(1, 0)
	flow.MaximizeFlowAtLeastCost(0, 1)
	for _, c := range []struct {
		net  *network.Network
		want string
	}{
		{bridge(), "close a > b: infeasible NaN; close b > c: infeasible NaN; close a > c (arc 1): optimal 22; close a > c (arc 2): optimal 20"},
		// The last arc's flow is negative, and an interior point leaves a trace on those through b.
		{backwards, "close c > a: optimal 12; close a > c (arc 1): optimal 8.5; close a > c (arc 2): optimal 6.5"},
		{held, "close a > c (arc 1): infeasible NaN; close a > b: infeasible NaN; close b > c: infeasible NaN; close a > c (arc 2): optimal 20"},
		// Less is sent through b, which is the worse, though it is the cheaper.
		{flow, "close a > b: optimal 6; close b > c: optimal 6; close a > c (arc 1): optimal 58; close a > c (arc 2): optimal 56"},
	} {
		o := run(t, loaded.Problem{Network: c.net}, nil, sweep.Settings{CloseEach: true, Solve: tr.Settings{Tolerance: 1e-10}})
		if got := summary(o.Ranked()); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func one(changes ...sweep.Change) []sweep.Scenario {
	return []sweep.Scenario{{Name: "s", Changes: changes}}
}

func TestMeaningsOfChanges(t *testing.T) {
	barred, stocked, short := bridge(), bridge(), bridge()
	barred.SetCost(0, math.Inf(1))
	barred.SetBounds(3, 0, network.Unlimited)
	stocked.SetSupplyRange(0, 0, 8)
	short.SetSupply(0, 50)
	short.SetSupply(1, -50)
	connector := &traffic.Network{
		Links: []traffic.Link{{From: 1, To: 2, Capacity: 9, FreeFlowTime: 1}, {From: 1, To: 2, Capacity: 9, FreeFlowTime: 3}},
		Trips: []traffic.Trip{{Origin: 1, Destination: 2, Volume: 5}},
	}
	times := func(what sweep.What, factor float64) sweep.Change {
		return sweep.Change{What: what, Value: factor, Multiply: true}
	}
	for name, c := range map[string]struct {
		p       loaded.Problem
		changes []sweep.Change
		want    string
	}{
		"ends select all parallel arcs": {loaded.Problem{Network: bridge()},
			[]sweep.Change{{What: sweep.Cost, From: "a", To: "c", Value: 4}}, "optimal 22"},
		"a name that is guarded for a spreadsheet": {loaded.Problem{Network: bridge()},
			[]sweep.Change{{What: sweep.Cost, From: "'b", Value: 4}}, "optimal 13"},
		"no factor opens a barred arc": {loaded.Problem{Network: barred},
			[]sweep.Change{times(sweep.Cost, 0), {What: sweep.Close, Arc: 3}, {What: sweep.Capacity, Arc: 1, Value: 9}}, "infeasible NaN"},
		"a factor of 0 closes an unlimited arc": {loaded.Problem{Network: barred},
			[]sweep.Change{{What: sweep.Capacity, From: "b", Multiply: true}}, "infeasible NaN"},
		"demands are scaled once": {loaded.Problem{Network: bridge()},
			[]sweep.Change{times(sweep.Supply, 2), times(sweep.Demand, 2)}, "optimal 42"},
		"a factor scales a range": {loaded.Problem{Network: stocked}, []sweep.Change{times(sweep.Supply, 2)}, "optimal 42"},
		"an end of a range": {loaded.Problem{Network: stocked},
			[]sweep.Change{{What: sweep.MaxSupply, Name: "a", Value: 4}}, "infeasible NaN"},
		"only the outcome must be valid": {loaded.Problem{Network: bridge()},
			[]sweep.Change{{What: sweep.Lower, Arc: 2, Value: 5}, {What: sweep.Capacity, Arc: 2, Value: 5}}, "optimal 10"},
		"a base without an optimum": {loaded.Problem{Network: short}, []sweep.Change{times(sweep.Capacity, 10)}, "optimal 120"},
		"no capacity closes a link of constant time": {loaded.Problem{Traffic: connector},
			[]sweep.Change{{What: sweep.Capacity, Arc: 1}}, "optimal 15"},
	} {
		if got := summary(run(t, c.p, one(c.changes...), sweep.Settings{}).Results); got != "s: "+c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestMistakesAreRefusedBeforeAnySolve(t *testing.T) {
	problems := map[string]loaded.Problem{"bridge": {Network: bridge()}, "mixed": mixedFreight(), "fleet": fleet(), "depot": stockedDepot()}
	for _, k := range kinds() {
		problems[k.name] = k.problem(1)
	}
	for _, c := range []struct {
		problem string
		change  sweep.Change
		want    string
	}{
		{"bridge", sweep.Change{What: "price"}, `no "price" to change; want one of capacity, close, cost`},
		{"bridge", sweep.Change{What: sweep.Cost, From: "A", To: "c"}, `no node is called "A"; there is "a"`},
		{"bridge", sweep.Change{What: sweep.Cost, From: "b", To: "a"}, "there is no arc from b to a, though one runs the other way"},
		{"bridge", sweep.Change{What: sweep.Cost, Name: "a"}, "not by name"},
		{"bridge", sweep.Change{What: sweep.Cost, Arc: 6}, "there is no arc 6"},
		{"bridge", sweep.Change{What: sweep.Cost, Arc: 1, From: "b"}, "arc 1 runs from a to c, and not from b"},
		{"bridge", sweep.Change{What: sweep.Cost, Value: math.NaN()}, "not a number"},
		{"bridge", sweep.Change{What: sweep.Cost, Value: math.Inf(1), Multiply: true}, "want a finite number"},
		{"bridge", sweep.Change{What: sweep.Capacity, Arc: 1, Value: -1}, "the arc from a to c: the lower bound 0 is above the capacity -1"},
		{"bridge", sweep.Change{What: sweep.Close, Value: 1}, "takes no value"},
		{"bridge", sweep.Change{What: sweep.Supply, From: "a"}, "given by name"},
		{"bridge", sweep.Change{What: sweep.Supply, Name: "a", Value: math.Inf(1)}, "cannot have the lower bound"},
		{"bridge", sweep.Change{What: sweep.Demand, Name: "a", Value: 2, Multiply: true}, "no demand to multiply"},
		{"bridge", sweep.Change{What: sweep.Demand, Name: "c", Value: -5}, "would make it a supply"},
		{"bridge", sweep.Change{What: sweep.RHS, Value: 1}, "there is none"},
		{"two-way", sweep.Change{What: sweep.Cost, Arc: 1, Value: -1}, "two-way"},
		{"greatest", sweep.Change{What: sweep.MaxSupply, Name: "2", Value: 3}, "the source or the sink"},
		{"program", sweep.Change{What: sweep.RHS, Name: "R4", Value: 1}, "change its row_lower or row_upper"},
		{"program", sweep.Change{What: sweep.Cost, Name: "R1"}, `no column is called "R1"`},
		{"smooth", sweep.Change{What: sweep.Cost, Name: "C1", Value: math.Inf(1)}, "cannot have the cost"},
		{"commodities", sweep.Change{What: sweep.Cost, Arc: 1, Value: -1}, "a negative cost"},
		{"commodities", sweep.Change{What: sweep.Demand, From: "1", To: "4", Value: -1}, "the demand from 1 to 4 is -1"},
		{"commodities", sweep.Change{What: sweep.Demand, From: "2", To: "4", Value: 2, Multiply: true}, "there is no demand from 2 to 4"},
		{"traffic", sweep.Change{What: sweep.Toll, Arc: 1, Value: -99}, "the link from 1 to 2: with its toll"},
		{"mixed", sweep.Change{What: sweep.Cost, Class: "male"}, `no class is called "male"`},
		{"mixed", sweep.Change{What: sweep.Capacity, Class: "mail"}, "the same for every class"},
		{"mixed", sweep.Change{What: sweep.Cost, Arc: 1, Class: "mail", Value: -1}, "a negative cost"},
		{"mixed", sweep.Change{What: sweep.Capacity, Arc: 3, From: "a", Value: -1}, "a capacity of 0 or more"},
		{"mixed", sweep.Change{What: sweep.Demand, From: "a", To: "c", Value: 1}, "differ in class"},
		{"mixed", sweep.Change{What: sweep.Demand, From: "a", To: "b", Value: 1}, "needs a class"},
		{"depot", sweep.Change{What: sweep.Lower, Arc: 1, Value: -1}, "does not combine with a hub"},
		{"mixed", sweep.Change{What: sweep.Penalty, Value: -1}, "a reward"},
		{"mixed", sweep.Change{What: sweep.Throughput, Name: "a"}, `no hub is called "a"`},
		{"mixed", sweep.Change{What: sweep.Throughput, Value: -1}, "want 0 or more"},
		{"fleet", sweep.Change{What: sweep.Cost, Class: "car", Value: -9}, "the generalised cost"},
		{"fleet", sweep.Change{What: sweep.Demand, From: "Bridge"}, `no zone is called "Bridge"`},
		{"traffic", sweep.Change{What: sweep.Lower}, `no "lower" to change`},
	} {
		c.change.Place = "table:3"
		harmless := sweep.Change{What: sweep.Cost, Value: 1, Multiply: true, Place: "table:4"}
		s := &sweep.Settings{Progress: func(sweep.Progress) { t.Errorf("%+v: the base was solved", c) }}
		_, err := sweep.Run(t.Context(), problems[c.problem], one(c.change, harmless), s)
		if err == nil || !strings.HasPrefix(err.Error(), "table:3: ") || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
	for want, c := range map[string]struct {
		p         loaded.Problem
		scenarios []sweep.Scenario
		s         sweep.Settings
	}{
		"no problem":        {},
		"has no name":       {p: problems["bridge"], scenarios: []sweep.Scenario{{}}},
		"two scenarios":     {p: problems["bridge"], scenarios: append(one(), one()...)},
		`"s", change 1`:     {p: problems["bridge"], scenarios: one(sweep.Change{})},
		"no part 3 of 2":    {p: problems["bridge"], s: sweep.Settings{Part: 3, Parts: 2}},
		"no arcs to close":  {p: problems["program"], s: sweep.Settings{CloseEach: true}},
		"can be unbalanced": {p: problems["traffic"], s: sweep.Settings{Unbalanced: true}},
	} {
		if _, err := sweep.Run(t.Context(), c.p, c.scenarios, &c.s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
