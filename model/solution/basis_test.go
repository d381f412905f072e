package solution

import (
	"bytes"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

func depots(closed string) *network.Network {
	net := network.New()
	for k, to := range []string{"north", "north", "south", "east"} {
		if to != closed {
			net.Connect("mill", to, 4.5, float64(k+1))
			net.Connect(to, "town", 20, 1)
		}
	}
	net.SetSupplyRange(net.Node("mill"), 0, 30)
	net.SetSupply(net.Node("town"), -10)
	net.AddConstraint(network.Constraint{Name: "co2", Weights: []float64{3, 0, 1}, Upper: 15})
	return net
}

func TestBasisAndRangesRoundTrip(t *testing.T) {
	net := depots("")
	r, err := net.Solve(t.Context(), &tr.Settings{Ranges: true})
	if err != nil || r.Ranges == nil {
		t.Fatal(r, err)
	}
	for format, write := range writers() {
		var file bytes.Buffer
		if err := write(&file, ForNetwork(net, &r.Result)); err != nil {
			t.Fatal(err)
		}
		text := file.String()
		back, err := Read(t.Context(), &file, format)
		if err != nil || !reflect.DeepEqual(back.Basis, r.Basis) || !reflect.DeepEqual(back.Ranges, r.Ranges) {
			t.Fatalf("%s: read %v, want %v and %v: %v", format, back, r.Basis, r.Ranges, err)
		}
		if format != "xlsx" {
			_, err := Read(t.Context(), strings.NewReader(strings.Replace(text, "basic", "basil", 1)), format)
			if err == nil || !strings.Contains(err.Error(), `unknown position "basil"`) {
				t.Errorf("%s: a wrong position gave %v", format, err)
			}
		}
	}
	short := `{"version": 1, "status": "optimal", "x": [1, 2], "basis": {"columns": ["basic"], "rows": []}}`
	if _, err := Read(t.Context(), strings.NewReader(short), "short.json"); err == nil || !strings.Contains(err.Error(), "the basis has 1 columns") {
		t.Errorf("a short basis gave %v", err)
	}
}

func TestAWarmStartFollowsTheNames(t *testing.T) {
	for _, closed := range [][2]string{{"", "south"}, {"south", ""}} {
		before, after := depots(closed[0]), depots(closed[1])
		earlier, _ := before.Solve(t.Context(), nil)
		cold, _ := after.Solve(t.Context(), nil)
		start, err := ForNetwork(before, &earlier.Result).WarmStartFor(ForNetwork(after, nil))
		if err != nil || !slices.Equal(start.X[:4], earlier.X[:4]) || start.X[len(start.X)-1] != earlier.X[len(earlier.X)-1] {
			t.Fatalf("%v from %v: %v", start, earlier.X, err)
		}
		warm, err := after.Solve(t.Context(), &tr.Settings{WarmStart: start})
		if err != nil || warm.Objective != cold.Objective || warm.Stats.Iterations > 0 {
			t.Errorf("warm %v, cold %v: %v", warm, cold.Objective, err)
		}
	}
}
