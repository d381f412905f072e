package table_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/table"
)

const transport = ",x,y,Supply\na,1,,5\nb,2.5,0,4\nDemand,6,3,\n"

func TestTransportTables(t *testing.T) {
	for name, content := range map[string]string{
		"plain":         transport,
		"textbook":      "Table 1\nFrom \\ To,x,y,Capacity (t)\na,$1,M,5\nb,$2.50,$0,4\nRequirements,6,3,9",
		"short margin":  ";x;y;Supply\na;1;–;5\nb;2,5;0;4\nDemand;6;3",
		"margins first": ",Supply,x,y\nDemand,,6,3\na,5,1,inf\nb,4,2.5,0",
		"indented":      ",Plant,x,y,Supply\n,a,1,x,5\n,b,2.5,0,4\n,Demand,6,3,\n,Total,1,1,1",
		"transposed":    ",a,b,Demand\nx,1,2.5,6\ny,,0,3\nSupply,5,4,",
	} {
		net, _, err := read(content, "", table.Options{})
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		if got := describe(net); got != "a>x 0 +Inf 1;b>x 0 +Inf 2.5;b>y 0 +Inf 0;" {
			t.Errorf("%s: got %s", name, got)
		}
		if got := supplies(net); !maps.Equal(got, map[string]float64{"a": 5, "b": 4, "x": -6, "y": -3}) {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestNothingPassesThroughATransportTable(t *testing.T) {
	net, warnings, err := read(",1,2,Angebot\n1,1,9,5\n2,9,1,0\nBedarf,0,5,", "",
		table.Options{Columns: columns{"supply": "Angebot", "demand": "Bedarf"}})
	if err != nil || !strings.Contains(warnings, "two nodes") {
		t.Fatal(err, warnings)
	}
	if got := slices.Sorted(maps.Keys(supplies(net))); !slices.Equal(got, []string{"1", "1 (demand)", "2", "2 (demand)"}) {
		t.Errorf("the nodes are %q", got)
	}
}

func TestMistakesInTransportTables(t *testing.T) {
	for _, c := range [][3]string{
		{"Demand,6,3,", "", "lacks a row of demand"},
		{"a,1,,5", "a,1,,", `f:2: the supply of "a" is empty`},
		{"6,3", "6,-3", `f:4: the demand of "y" is -3`},
		{"b,2.5", "a,2.5", `f:3: "a" is already listed on line 2`},
		{"2.5", "dear", `f:3: under "x": the cost "dear" is not a number`},
		{"x,y", "x,x", "two columns"},
		{"b,2.5", "Demand,2.5", "f:4: line 3 is already the row of demand"},
	} {
		_, _, err := read(strings.Replace(transport, c[0], c[1], 1), "", table.Options{})
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s for %s: got %v, want %s", c[1], c[0], err, c[2])
		}
	}
}

func FuzzTransport(f *testing.F) {
	f.Add(transport)
	f.Add(";P;Demand;a;b;Total\n;Supply;;5;4\n;a;6;1 €;M;1\n;Total;1")
	f.Fuzz(func(t *testing.T, content string) {
		net, _, err := read(content, "", table.Options{})
		validOrPlaced(t, net, err)
	})
}
