package table_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/table"
)

func TestGainsDirectionsLimitsAndRanges(t *testing.T) {
	const (
		arcs  = "from;to;cost;gain;directed;CO2 (kg)\na;b;1;;;1,5\nb;c;2;0,9;FALSE;0\nc;d;inf;1;yes;inf\nd;e;1;2;1;4\n"
		nodes = "node,demand,Min supply,Max supply\na,,,8\nb,,3,\nc,,-8,\nd,,,-3\ne,2,,\n"
	)
	opts := &table.Options{Limits: []table.Limit{{Column: "co2", Amount: 7}}, Warn: func(s string) { t.Error(s) }}
	net, err := table.Read(t.Context(), strings.NewReader(arcs), opts)
	if err != nil {
		t.Fatal(err)
	}
	if err := table.ReadNodes(t.Context(), strings.NewReader(nodes), net, opts); err != nil {
		t.Fatal(err)
	}
	for j, gain := range []float64{1, 0.9, 1, 2} {
		if net.Gain(j) != gain || net.TwoWay(j) != (j == 1) {
			t.Errorf("arc %d has the gain %g, and two-way is %v", j, net.Gain(j), net.TwoWay(j))
		}
	}
	if c := net.Constraints(); len(c) != 1 || c[0].Upper != 7 || !slices.Equal(c[0].Weights, []float64{1.5, 0, 0, 4}) {
		t.Errorf("the constraints are %+v", c)
	}
	for i, want := range [][2]float64{{0, 8}, {3, math.Inf(1)}, {-8, 0}, {math.Inf(-1), -3}, {-2, -2}} {
		if least, most := net.SupplyRange(i); [2]float64{least, most} != want {
			t.Errorf("node %d has the range %g to %g, want %v", i, least, most, want)
		}
	}
}
