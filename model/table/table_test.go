package table_test

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/table"
	"github.com/dikin-go/dikin/tr"
)

type columns = map[string]string

func read(arcs, nodes string, opts table.Options) (net *network.Network, warnings string, err error) {
	opts.Name, opts.Warn = "f", func(m string) { warnings += m + "\n" }
	net, err = table.Read(context.Background(), strings.NewReader(arcs), &opts)
	opts.Name = "g"
	if err == nil && nodes != "" {
		err = table.ReadNodes(context.Background(), strings.NewReader(nodes), net, &opts)
	}
	return net, warnings, err
}

func describe(net *network.Network) (s string) {
	_, arcs := net.Dims()
	for j := range arcs {
		a := net.Arc(j)
		s += fmt.Sprintf("%s>%s %g %g %g;", net.NodeName(a.From), net.NodeName(a.To), a.Lower, a.Capacity, a.Cost)
	}
	return s
}

func TestOneTableSavedInManyWays(t *testing.T) {
	const want = "Köln>b c 0 1200 1.125;b c>d 0 +Inf -2.5;"
	for name, content := range map[string]string{
		"plain":            "from,to,capacity,cost\nKöln,b c,1200,1.125\nb c,d,,-2.5\n",
		"semicolons":       "from;to;capacity;cost\r\nKöln;b c;1.200;1,125\r\nb c;d;;-2,5",
		"semicolon, point": "from;to;capacity;cost\nKöln;b c;1,200;1.125\nb c;d;inf;-2.5",
		"tabs":             "from\tto\tcapacity\tcost\nKöln\tb c\t1 200\t1.125\nb c\td\t\t-25e-1",
		"quotes":           `"from", "to" ,"capacity","cost"` + "\n" + `"Köln","b c","1,200.0",1.125` + "\nb c,d,\"\",-2.5",
		"quoted commas":    "from,to,capacity,cost\nKöln,b c,1200,\"1,125\"\nb c,d,,\"-2,5\"",
		"code page":        "from,to,capacity,cost\nK\xf6ln,b\xa0c,1\xa0200,1.125\nb c,d,,-2.5",
		"typography":       "\ufefffrom,to,capacity,cost\nKo\u0308ln,b\u00a0c,１２００,1.125\nb c,d,∞,−2.5",
		"title and gaps": "Plan \"B\", from 2024\n\n,,,,\nfrom,to,capacity,cost,\n\n" +
			"Köln,b c,1200,1.125,\n,,,,\n# a, b\nb c,d,,-2.5,\n",
		"other headings":      "Unit Cost (€),Note,Target,Cap,Source\n1.125,\"x\n\"\"y\"\"\",b c,1200,Köln\n-2.5,,d,,b c",
		"index and totals":    ",tail,head,upper,cost\n0,Köln,b c,1200,1.125\n1,b c,d,,-2.5\n,Total,,1200,-1.375",
		"wrapped headings":    "\"Capacity\n(t)\",\"From\nnode\",To,\"Unit\ncost\"\n1200,Köln,b c,1.125\n,b c,d,-2.5",
		"one wrapped":         "\"Capacity\n(t)\",From,To,Cost\n1200,Köln,b c,1.125\n,b c,d,-2.5",
		"title like a matrix": "Scenario,Demand,High\nfrom,to,capacity,cost\nKöln,b c,1200,1.125\nb c,d,,-2.5",
		"inches":              "12\" pipes\ncap,from,to,cost\n1200,Köln,b c,1.125\n,b c,d,-2.5",
		"open title":          "\"Plan B\n\"from\",to,capacity,cost\nKöln,b c,1200,1.125\nb c,d,,-2.5",
		"short totals":        "from,to,capacity,cost\nKöln,b c,1200,1.125\nb c,d,1.79769313486232E+308,-2.5\nTotal",
		"R":                   "\"\",from,to,capacity,cost,function\n\"1\",Köln,b c,1200,1.125,NA\n\"2\",b c,d,NA,-2.5,NA",
		"stated delimiter":    "sep=:\nfrom:to:capacity:cost\nKöln:b c:1200:1.125\nb c:d::-2.5",
	} {
		net, _, err := read(content, "", table.Options{})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := describe(net); got != want {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestOptionsSettleAmbiguity(t *testing.T) {
	for _, c := range []struct {
		content, option string
		opts            table.Options
		want            string
	}{
		{"from;to;cost\na;b;1.250", "Options.Decimal", table.Options{Decimal: '.'}, "a>b 0 +Inf 1.25;"},
		{"from;to;cost\na;b;1.250", "Options.Decimal", table.Options{Decimal: ','}, "a>b 0 +Inf 1250;"},
		{"from,to,cost\na,b,\"1,250\"", "Options.Decimal", table.Options{Decimal: '.'}, "a>b 0 +Inf 1250;"},
		{"from:to:cost\na:b:2", "Options.Delimiter", table.Options{Delimiter: ':'}, "a>b 0 +Inf 2;"},
		{"from,to,capacty\na,b,2", `Columns["capacity"] = "capacty"`, table.Options{Columns: columns{"capacity": "capacty"}},
			"a>b 0 2 0;"},
		{"from,to,coast\na,b,2", `Columns["cost"]`, table.Options{Columns: columns{"cost": ""}}, "a>b 0 +Inf 0;"},
		{"from,to,cost_eur\na,b,2", `Columns["cost"]`, table.Options{Columns: columns{"cost": "cost_eur"}}, "a>b 0 +Inf 2;"},
		{"from,to,cap,max\na,b,2,3", `Columns["capacity"]`, table.Options{Columns: columns{"capacity": "MAX"}}, "a>b 0 3 0;"},
		{"source,target,weight\na,b,2", `Columns["cost"] = "weight"`, table.Options{Columns: columns{"cost": "weight"}},
			"a>b 0 +Inf 2;"},
		{"from,nach\na,b", `Columns["to"]`, table.Options{Columns: columns{"to": "nach"}}, "a>b 0 +Inf 0;"},
		{"von,nach\na,b", `Columns["from"]`, table.Options{Columns: columns{"from": "von", "to": "nach"}}, "a>b 0 +Inf 0;"},
	} {
		if _, _, err := read(c.content, "", table.Options{}); err == nil || !strings.Contains(err.Error(), c.option) {
			t.Errorf("%q: got %v, want a mention of %s", c.content, err, c.option)
		}
		if net, _, err := read(c.content, "", c.opts); err != nil || describe(net) != c.want {
			t.Errorf("%q with %+v: %v, want %s", c.content, c.opts, err, c.want)
		}
	}
}

const twoArcs = "from,to,cost\nBonn,b,1\nb,c,2\n"

func TestErrors(t *testing.T) {
	for _, c := range [][3]string{
		{"", "", "f:1: the file is empty"},
		{"from,to\n", "", "f:1: the table has no rows"},
		{"title\nfrom,too,cost\na,b,1", "",
			`f:2: found no header with the columns from and to; the nearest is "from,too,cost"`},
		{twoArcs + "a,b,1,5\n", "", "f:4: the row has 4 cells"},
		{twoArcs + "a,b", "", "f:4: the last row has fewer cells"},
		{twoArcs + "a,\"b,1\nc,d,2", "", "f:4: a quote opens"},
		{twoArcs + "a,\"b\"c,1", "", "f:4: text follows a closing quote"},
		{twoArcs + ",b,1", "", "f:4: the cell from is empty"},
		{twoArcs + "a,b,NaN", "", `f:4: the cost "NaN" is not a number`},
		{twoArcs + "a,b,12 kg", "", `f:4: the cost "12 kg" is not a number`},
		{twoArcs + "a,b,1 2", "", `f:4: the cost "1 2" is not a number`},
		{twoArcs + strings.Repeat(",", 20000), "", "f:4: the row has more cells than the limit"},
		{"from;to;cost\na;b;1,5\na;b;2.5", "", `f:3: the cost "2.5" has the decimal mark '.', but "1,5" on line 2`},
		{"from,to,lower,capacity\na,b,3,2", "", "f:2: the lower bound 3 is above the capacity 2"},
		{"from,to,function\na,b,cubic", "", `f:2: the function "cubic" is not`},
		{"from,to,function\na,b,power", "", "f:2: a power cost needs a number"},
		{"from,to,function\na,b,delay", "", "f:2: a delay cost needs a capacity"},
		{"from,to,function,wieght\na,b,entropy,2", "", `f:1: is "wieght" the column weight?`},
		{twoArcs, "node,supply\nbonn,4", `g:2: node "bonn" has the supply 4, but no arc touches it; the arcs have "Bonn"`},
		{twoArcs, "node,supply\nb,4\nb,1", `g:3: node "b" is already listed on line 2`},
		{twoArcs, "node,supply\nx,0\nx,0", `g:3: node "x" is already listed on line 2`},
		{twoArcs, "node,supply\n" + strings.Repeat("x", 999) + ",1", `g:2: node "` + strings.Repeat("x", 60) + `..." has`},
		{"from,to,function,exponent\na,b,power,NA", "", "f:2: a power cost needs a number"},
		{twoArcs, "node,supply\nb,inf", "g:2: a supply or demand has the size +Inf"},
		{twoArcs, "node,supply,demnd\nb,1,2", `g:1: is "demnd" the column demand?`},
		{twoArcs, twoArcs, "g:1: found no header with the columns node and supply"},
	} {
		net, _, err := read(c[0], c[1], table.Options{})
		if err == nil || !strings.HasPrefix(err.Error(), c[2]) {
			t.Errorf("%.60q: got %v, want %s", c[0]+c[1], err, c[2])
		}
		if net != nil && net.Supply(1) != 0 {
			t.Errorf("%q changed the network", c[1])
		}
	}
}

func TestWarnings(t *testing.T) {
	for _, c := range [][3]string{
		{twoArcs, "node,supply\nb,0", ""},
		{"from,to\na,b\nb,c", "", "f:1: there is no column cost or function, so every flow costs nothing\n"},
		{",from,to,,cost\n0,a,b,,1\n1,a,b,5,1", "", "f:3: column 4 has no heading, and is not used\n"},
		{"from,to,cost,cap\nNA,b,1,NA", "", "f:2: NA is taken as an empty cell\n"},
		{"from,to,cost,colour\na,b,1,red", "", "f:1: these columns are not used: \"colour\"\n"},
		{"from,to,cost,weight\na,b,1,3", "", "f:1: these columns are not used: \"weight\"\n"},
		{twoArcs + "bonn,c,1", "", "f:4: \"Bonn\" and \"bonn\" are taken as two different nodes\n"},
		{twoArcs + "Ｂonn.,c,1", "", "f:4: \"Bonn\" and \"Ｂonn.\" are taken as two different nodes\n"},
		{twoArcs, "node,supply\nx,0\ny,\nz,0", "g:2: no arc touches node \"x\" (and 2 more like it)\n"},
		{"from,to,cost\nK\xf6ln,b,1", "", "f:2: the name \"Köln\" is not in UTF-8, and is read as Windows-1252; " +
			"if it looks wrong, save the file as UTF-8\n"},
		{"from,to,cost,capacity\na,b,1,5,", "", "f:2: the row has more delimiters than the header; check that none " +
			"belongs within a name or a number\n"},
		{twoArcs + "# 1,b,2\n#2,b,2\n#note", "", "f:4: the row starts with #, and is passed over as a comment\n"},
		{"from,to,function,weight\na,b,,3", "", "f:2: the weight has no effect on an arc without a function\n"},
		{"from;to;cost\na;b;1,250", "", "f:2: the comma in \"1,250\" is taken as a decimal mark; if it separates " +
			"thousands, give Options.Decimal = '.'\n"},
	} {
		if _, warnings, err := read(c[0], c[1], table.Options{}); err != nil || warnings != c[2] {
			t.Errorf("%q: got %q and %v, want %q", c[0]+c[1], warnings, err, c[2])
		}
	}
}

func TestSupplyAndDemand(t *testing.T) {
	net, _, err := read(twoArcs, "Name,Supply,Demand\nBonn,7,2\nc,,5\nTotal,7,7", table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if nodes, _ := net.Dims(); nodes != 3 || net.Supply(0) != 5 || net.Supply(1) != 0 || net.Supply(2) != -5 {
		t.Errorf("%d nodes, with the supplies %g, %g and %g", nodes, net.Supply(0), net.Supply(1), net.Supply(2))
	}
}

func TestSample(t *testing.T) {
	var files []string
	for _, name := range []string{"water_arcs.csv", "water_nodes.csv"} {
		content, err := os.ReadFile("../../testdata/" + name)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, string(content))
	}
	net, warnings, err := read(files[0], files[1], table.Options{})
	if err != nil || warnings != "" {
		t.Fatal(err, warnings)
	}
	for j, want := range map[int]network.Curve{
		0: {}, 1: network.Quadratic(0.02), 2: network.Power(0.0012, 2.852), 7: network.Delay(4),
	} {
		if got := net.Arc(j).Curve; got != want {
			t.Errorf("arc %d has the curve %+v, want %+v", j, got, want)
		}
	}
	if r, err := net.Solve(t.Context(), nil); err != nil || r.Status != tr.Optimal {
		t.Errorf("got %+v and %v", r, err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(twoArcs, "node,supply,demand\nb,4,1\nx,0,0")
	f.Add("Title\nfrom;to;lower;cap;function;weight;exponent\n\"a\"\"\";é;-inf;1.234,5;power;1 000;1,5\n",
		"id\tdemand\né\t1.5")
	f.Fuzz(func(t *testing.T, arcs, nodes string) {
		net, _, err := read(arcs, nodes, table.Options{})
		if err == nil {
			if err := net.Validate(); err != nil {
				t.Fatal(err)
			}
		} else if !strings.HasPrefix(err.Error(), "f:") && !strings.HasPrefix(err.Error(), "g:") {
			t.Fatalf("the error has no place: %v", err)
		}
	})
}
