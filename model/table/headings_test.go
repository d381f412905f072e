package table_test

import (
	"math"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/table"
)

func supplies(net *network.Network) map[string]float64 {
	all := map[string]float64{}
	nodes, _ := net.Dims()
	for i := range nodes {
		all[net.NodeName(i)] = net.Supply(i)
	}
	return all
}

func TestHeadingsAsPeopleTypeThem(t *testing.T) {
	for _, header := range []string{
		"sources,targets,lower bounds,capacities,costs",
		"From (city),To (city),Flow (min),Flow (max),Cost (€/t)",
		"from,to,Capacity (min),Capacity (max),Cost ($) per unit",
		"from,to,min,max,Unit price [USD per pallet]",
		"from,to,Min (m³/min),Capacity (m³/min),Cost (in EUR)",
		"from,to,minimum,Capacity ('000 units),Cost/unit",
	} {
		net, warnings, err := read(header+"\na,b,1,2,3", "", table.Options{})
		if err != nil || warnings != "" || describe(net) != "a>b 1 2 3;" {
			t.Errorf("%s: %v %s", header, err, warnings)
		}
	}
}

func TestDoubtfulHeadingsNameTheirOption(t *testing.T) {
	for _, c := range []struct{ header, role, heading, want string }{
		{"min,cost", "lower", "", "0 +Inf 3"},
		{"min,capacity", "lower", "min", "2 3 0"},
		{"Capacity (min),cost", "capacity", "Capacity (min)", "0 2 3"},
		{"Capacity (min),capacity", "lower", "Capacity (min)", "2 3 0"},
		{"Upper (used),cost", "capacity", "", "0 +Inf 3"},
		{"cost,unit cost", "cost", "unit cost", "0 +Inf 3"},
		{"Cost per tonne,cost", "cost", "Cost per tonne", "0 +Inf 2"},
		{"capacity,Cost (fixed)", "cost", "Cost (fixed)", "0 2 3"},
		{"capacity,Shipping costs", "cost", "shipping costs", "0 2 3"},
	} {
		content := "from,to," + c.header + "\na,b,2,3"
		if _, _, err := read(content, "", table.Options{}); err == nil || !strings.Contains(err.Error(), `Columns["`+c.role) {
			t.Errorf("%s: got %v", c.header, err)
		}
		net, _, err := read(content, "", table.Options{Columns: columns{c.role: c.heading}})
		if err != nil || describe(net) != "a>b "+c.want+";" {
			t.Errorf("%s with %s=%s: %v, want %s", c.header, c.role, c.heading, err, c.want)
		}
	}
}

func TestDoubtsThatOnlyWarn(t *testing.T) {
	for _, c := range [][3]string{
		{"from,to,lb,cost\na,b,1,2", "", "pounds"},
		{"from,to,Cost (€/km)\na,b,1", "", "not multiplied by a length"},
		{twoArcs, "node,Supply (t),Demand (kg)\nb,1,1", "different units"},
		{"from,to,cost\n0,1,1", ",Ort,supply\n0,1,5\n1,0,-5", `Columns["node"]`},
		{twoArcs + "a,b,", "", "f:4: the cost is empty"},
	} {
		if _, warnings, err := read(c[0], c[1], table.Options{}); err != nil || !strings.Contains(warnings, c[2]) {
			t.Errorf("%q: got %q and %v", c[0]+c[1], warnings, err)
		}
	}
	_, warnings, err := read("from,to,cost,min\na,b,1,", "", table.Options{Limits: []table.Limit{{Column: "min", Amount: 1}}})
	if err != nil || !strings.Contains(warnings, "counts nothing") {
		t.Errorf("a limit on minutes: %q and %v", warnings, err)
	}
}

func TestSignsAndIndexesOfNodes(t *testing.T) {
	for header, want := range map[string]float64{
		"node,Supply (+) / Demand (−)": 4, "node,Supply (-) / Demand (+)": -4, "node,Demand (+) Supply (-)": -4,
		",supply": 4, "Unnamed: 0,Demands (t)": -4,
	} {
		if net, _, err := read(twoArcs, header+"\nBonn,4", table.Options{}); err != nil || net.Supply(0) != want {
			t.Errorf("%s: %v, want %g", header, err, want)
		}
	}
	for _, header := range []string{"node,Demand (-)", "node,Supply (negative)", "node,Demand (max)"} {
		if _, _, err := read(twoArcs, header+"\nBonn,4", table.Options{}); err == nil || !strings.Contains(err.Error(), "bracket") {
			t.Errorf("%s: got %v", header, err)
		}
	}
}

func TestExplainShowsEachHeading(t *testing.T) {
	var got string
	_, _, err := read("Price,Tail,Note,Head\n1,a,,b", "", table.Options{Explain: func(s string) { got += s }})
	if want := `f: read "Price" as cost, "Tail" as from, "Head" as to`; err != nil || got != want {
		t.Errorf("got %s and %v", got, err)
	}
}

func TestBlankCost(t *testing.T) {
	net, warnings, err := read("from,to,cost,function\na,b,,\na,b,,entropy", "", table.Options{BlankCost: new(math.Inf(1))})
	if err != nil || warnings != "" || describe(net) != "a>b 0 +Inf +Inf;a>b 0 +Inf 0;" {
		t.Errorf("got %q and %v", warnings, err)
	}
}

func TestMoney(t *testing.T) {
	for cell, want := range map[string]float64{
		"$2.50": 2.5, "2,50 €": 2.5, "2,50\xa0\x80": 2.5, "-$2.50": -2.5, "$-2.50": -2.5, "($2.50)": -2.5, "−2,5€": -2.5,
		"EUR 1.234,5": 1234.5, "US$1,234.50": 1234.5, "£.50": 0.5, "Rs.50": 50, "12 kr.": 12, "$1.125": 1.125,
		"(8.00)": -8, "(1,200.5)": -1200.5, " -   ": 0, " $-   ": 0, "- €": 0, "7%": 0.07, "12,5 %": 0.125, "(.5%)": -0.005,
	} {
		if net, _, err := read("from\tto\tcost\na\tb\t"+cell, "", table.Options{}); err != nil || net.Arc(0).Cost != want {
			t.Errorf("%s: %v, want %g", cell, err, want)
		}
	}
	for cell, want := range map[string]string{
		"$2k": "not a number", "$2-$3": "not a number", "$": "not a number", "-": "not a number", "%5": "not a number",
		"(2": "not a number", "$2 €": "not a number",
		"1.250 €": "Options.Decimal", "$1,250": "Options.Decimal", "$2\na\tb\t50¢": "f:3: the cost is in ¢ here and in $ above",
	} {
		if _, _, err := read("from\tto\tcost\na\tb\t"+cell, "", table.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", cell, err, want)
		}
	}
}

func TestGivenHeader(t *testing.T) {
	opts := table.Options{Header: []string{"from", "to", "", "cost"}}
	for _, content := range []string{
		"% edges\n  a   \"b c\" x\t1.5\n# more\n\"b c\" d \"\" 2\n",
		"a,b c,x,1.5\nb c,d,,2", "a;b c;x;1,5\nb c;d;;2", "a\tb c\tx\t1.5\nb c\td\t\t2", "From,To,,Cost\na,b c,,1.5\nb c,d,,2",
	} {
		if net, _, err := read(content, "", opts); err != nil || describe(net) != "a>b c 0 +Inf 1.5;b c>d 0 +Inf 2;" {
			t.Errorf("%q: %v", content, err)
		}
	}
	for content, want := range map[string]string{
		"a b 1": "f:1: Options.Header has 4 headings, and the row has 3", "a b x 1\na b 1\na b x 1": "f:2: the row has 3 cells",
		"a b x 1\nNew York b x 1": "f:2: the row has 5 cells", "a b x 1\n\"a b x 1": "f:2: a quote opens", "# a": "f:1: the file is empty",
	} {
		if _, _, err := read(content, "", opts); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", content, err, want)
		}
	}
}

func FuzzGivenHeader(f *testing.F) {
	f.Add("from,to,cost", "% c\na \"b c\" $1.5\nb d (2,5€)")
	f.Add("From (id),to,Flow (max),min", "a;b;1;2")
	f.Fuzz(func(t *testing.T, header, arcs string) {
		net, _, err := read(arcs, "", table.Options{Header: strings.Split(header, ",")})
		validOrPlaced(t, net, err)
	})
}

func validOrPlaced(t *testing.T, net *network.Network, err error) {
	t.Helper()
	if err == nil {
		if err := net.Validate(); err != nil {
			t.Fatal(err)
		}
	} else if !strings.HasPrefix(err.Error(), "f:") && !strings.HasPrefix(err.Error(), "f[") {
		t.Fatalf("the error has no place: %v", err)
	}
}
