package model_test

import (
	"bytes"
	"context"
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/expr"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/solution"
	"github.com/dikin-go/dikin/model/traffic"
	"github.com/dikin-go/dikin/tr"
)

// wholeResult returns the model's own result.
func wholeResult(ctx context.Context, problem any, s *tr.Settings) (any, error) {
	switch p := problem.(type) {
	case *commodity.Problem:
		return p.Solve(ctx, s)
	case *model.Program:
		return p.Solve(ctx, s)
	case *expr.Program:
		return p.Solve(ctx, s)
	case *network.Network:
		return p.Solve(ctx, s)
	case *tr.Problem:
		return tr.Minimize(ctx, p, s)
	}
	return problem.(*traffic.Network).Solve(ctx, s)
}

// sameButForNulls compares a value with what was read back from its JSON, in which null has become 0.
func sameButForNulls(t *testing.T, place string, was, is reflect.Value) {
	t.Helper()
	switch kind := was.Kind(); {
	case kind == reflect.Struct:
		for field := range was.Type().Fields() {
			if field.IsExported() {
				sameButForNulls(t, place+"."+field.Name, was.FieldByIndex(field.Index), is.FieldByIndex(field.Index))
			}
		}
	case kind == reflect.Pointer && !was.IsNil() && !is.IsNil():
		sameButForNulls(t, place, was.Elem(), is.Elem())
	case kind == reflect.Slice && was.Len() == is.Len():
		for i := range was.Len() {
			sameButForNulls(t, place, was.Index(i), is.Index(i))
		}
	case kind == reflect.Float64 && (math.IsNaN(was.Float()) || math.IsInf(was.Float(), 0)) && is.IsZero():
	case !reflect.DeepEqual(was.Interface(), is.Interface()):
		t.Errorf("%s was %v, and is read back as %v", place, was, is)
	}
}

func checkRoundTrip(t *testing.T, name string, pointer any) {
	t.Helper()
	was := reflect.ValueOf(pointer)
	for _, v := range []any{pointer, was.Elem().Interface()} {
		text, err := json.Marshal(v)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		read := reflect.New(was.Type().Elem())
		if err := json.Unmarshal(text, read.Interface()); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		sameButForNulls(t, name, was, read)
	}
}

// withEveryForm adds the other forms in which each network can be solved.
func withEveryForm(t *testing.T, problems map[string]any, name string, net *network.Network) {
	t.Helper()
	program, err := net.Program()
	if err != nil {
		t.Fatal(err)
	}
	problem, err := program.Problem()
	if err != nil {
		t.Fatal(err)
	}
	problems[name+" network"], problems[name+" program"], problems[name+" problem"] = net, program, problem
	problems[name+" expression"] = expr.New(program)
}

func TestEveryStatusOfEveryModelMarshals(t *testing.T) {
	problems := models(t, 6)
	short, endless := grid(3, network.Curve{}), grid(3, network.Curve{})
	short.SetSupply(0, 99)
	endless.AddArc(network.Arc{Capacity: network.Unlimited, Cost: -1})
	withEveryForm(t, problems, "infeasible", short)
	withEveryForm(t, problems, "unbounded", endless)
	withEveryForm(t, problems, "quadratic", grid(6, network.Quadratic(1)))
	greatest := grid(3, network.Curve{})
	greatest.SetSupply(0, 99)
	greatest.MaximizeFlowAtLeastCost(1, 2)
	problems["no greatest flow"] = greatest
	roads := problems["traffic"].(*traffic.Network)
	roads.Links = append(roads.Links, traffic.Link{From: 0, To: 99, FreeFlowTime: 1, B: 1, Power: 4}) // closed
	problems["no route"] = &traffic.Network{Links: roads.Links, Trips: []traffic.Trip{{Origin: 0, Destination: 99, Volume: 1}}}
	freight := problems["commodities"].(*commodity.Problem)
	freight.Demands = append(freight.Demands, commodity.Demand{Origin: 1, Destination: 2}) // which has no cost
	problems["overload"] = &commodity.Problem{Network: freight.Network, Demands: []commodity.Demand{{Destination: 7, Amount: 99}}}

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	seen := map[reflect.Type][]tr.Status{}
	for name, problem := range problems {
		for _, c := range []struct {
			ctx      context.Context
			settings tr.Settings
		}{
			{t.Context(), tr.Settings{}}, {t.Context(), tr.Settings{MaxIterations: 1}},
			{t.Context(), tr.Settings{TimeLimit: 1}}, {cancelled, tr.Settings{}},
		} {
			r, err := wholeResult(c.ctx, problem, &c.settings)
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			checkRoundTrip(t, name, r)
			status := reflect.ValueOf(r).Elem().FieldByName("Status")
			seen[reflect.TypeOf(r)] = append(seen[reflect.TypeOf(r)], status.Interface().(tr.Status))
			status.SetInt(int64(tr.Stalled)) // no problem should be sure to stall
			checkRoundTrip(t, name, r)
		}
	}
	for result, statuses := range seen {
		routes := result == reflect.TypeFor[*traffic.Result]() || result == reflect.TypeFor[*commodity.Result]()
		for want := tr.Optimal; want <= tr.Interrupted; want++ {
			if !slices.Contains(statuses, want) && (want != tr.Unbounded || !routes) {
				t.Errorf("no %v was %v", result, want)
			}
		}
	}
	checkRoundTrip(t, "an evaluation", &traffic.Evaluation{TravelTimes: []float64{1, math.Inf(1)}, WorstNode: 3})
}

func TestASolutionFileMarshalsAsItIsWritten(t *testing.T) {
	file := solution.ForNetwork(grid(2, network.Curve{}), &tr.Result{Objective: math.NaN(), X: make([]float64, 10)})
	text, err := json.Marshal(file)
	if err != nil {
		t.Fatal(err)
	}
	read, err := solution.Read(t.Context(), bytes.NewReader(text), "saved.json")
	if err != nil || !math.IsNaN(read.Objective) || read.From.Len != 10 {
		t.Errorf("%s is read as %+v, with the error %v", text, read, err)
	}
}

func TestAProgramGoesOnFromItsResult(t *testing.T) {
	program := models(t, 6)["program"].(*model.Program)
	var none *model.Result
	cold, err := program.Solve(t.Context(), &tr.Settings{WarmStart: none.WarmStart()})
	if err != nil {
		t.Fatal(err)
	}
	warm, err := program.Solve(t.Context(), &tr.Settings{WarmStart: cold.WarmStart()})
	if err != nil || warm.Status != tr.Optimal || warm.Stats.Iterations >= cold.Stats.Iterations {
		t.Errorf("after %d iterations from cold: %+v, %v", cold.Stats.Iterations, warm, err)
	}
	if start := new(model.Result).WarmStart(); start != nil {
		t.Errorf("a result without a point gives the start %+v", start)
	}
}
