package table_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/table"
)

const (
	arcRows  = "From|To|Capacity|Cost\nA|B|10|2\nB|C|4|1"
	nodeRows = "Node|Supply\nA|8\nC|-8"
	costRows = "|x|y|Supply\na|2|7|6\nb|8|3|4\nDemand|5|5"

	arcSheet, nodeSheet = "Arcs:" + arcRows, "Nodes:" + nodeRows

	someArcs  = "A>B 0 10 2;B>C 0 4 1;"
	wholeFlow = someArcs + " map[A:8 B:0 C:-8] []"
	onePair   = someArcs + " map[A:0 B:0 C:0] [0>2 8]"
	allRoutes = "a>x 0 +Inf 2;a>y 0 +Inf 7;b>x 0 +Inf 8;b>y 0 +Inf 3; map[a:6 b:4 x:-5 y:-5] []"
)

// problemIn shows all that is read from sheets that are parted by form feeds, or else the error.
func problemIn(t *testing.T, sheets string, opts table.Options) string {
	opts.Name = "f"
	net, demands, err := table.ReadAll(t.Context(), workbook(t, strings.Split(sheets, "\f")...), &opts)
	if err != nil {
		return err.Error()
	}
	var pairs []string
	for _, d := range demands {
		pairs = append(pairs, fmt.Sprintf("%d>%d %g", d.Origin, d.Destination, d.Amount))
	}
	return fmt.Sprint(describe(net), " ", supplies(net), " ", pairs)
}

var layouts = map[string][2]string{
	"side by side":     {"S:From|To|Capacity|Cost||Node|Supply\nA|B|10|2||A|8\nB|C|4|1||C|-8", wholeFlow},
	"one title":        {"S:||||Plan\nFrom|To|Capacity|Cost||Node|Supply\nA|B|10|2||A|8\nB|C|4|1||C|-8", wholeFlow},
	"one below":        {"S:Lanes\n" + arcRows + "\n\nSites\n" + nodeRows, wholeFlow},
	"one above":        {"S:" + nodeRows + "\n\n" + arcRows, wholeFlow},
	"two over a third": {"S:Plant|Supply||Customer|Demand\nA|8||C|8\n\n" + arcRows, wholeFlow},
	"as in the manual": {"S:Plan for March\nFrom|To|Capacity|Cost||Plant|Supply\n||t|€/t||A|8\nA|B|10|2\nB|C|4|1||Customer|Demand\n|||||C|8",
		wholeFlow},
	"indented":       {arcSheet + "\fN:Sites\n|Town|Supply\n|A|8\n|C|-8", wholeFlow},
	"two sheets":     {arcSheet + "\fP:Name|Supply\nA|8\fC:Customer|Demand\nC|8", wholeFlow},
	"empty rows":     {"S:From|To|Capacity|Cost\n\nA|B|10|2\n\n\nB|C|4|1\fN:Node|Supply\nA|8\n\nC|-8", wholeFlow},
	"empty column":   {"S:From|To||Capacity|Cost\nA|B||10|2\nB|C||4|1\f" + nodeSheet, wholeFlow},
	"units":          {"S:From|To|Capacity|Cost\n-||t/day|(€/t)\nA|B|10|2\nB|C|4|1\f" + nodeSheet, wholeFlow},
	"subheadings":    {"S:From|To|Flow||Cost\n||Min|Max\nA|B|0|10|2\nB|C|0|4|1\n@A1:A2\n@C1:D1\n@E1:E2\f" + nodeSheet, wholeFlow},
	"qualifiers":     {"S:||Min|Max\nFrom|To|Flow|Flow|Cost\nA|B|0|10|2\nB|C|0|4|1\f" + nodeSheet, wholeFlow},
	"sums and notes": {arcSheet + "\n||14|3\n\nTotal cost|32\n\nSource: tariff\f" + nodeSheet + "\nNote: weekly", wholeFlow},
	"labelled sums":  {arcSheet + "\nTotal (t)||14\nAverage||7|1.5\f" + nodeSheet, wholeFlow},
	"data frames": {"S:|From|To|Capacity|Cost\n0|A|B|10|2\n1|B|C|4|1\nTotal|AB|BC|14|3\fP:|Plant|Supply\n0|A|8\fC:|Demand\nC|8",
		wholeFlow},
	"background":          {arcSheet + "\f" + nodeSheet + "\fMap:Name|Lat|Lon\nA|51|3\fDistances:|B\nA|120\fAbout:Version|2", wholeFlow},
	"pairs with an index": {arcSheet + "\fD:|Origin|Destination|Demand\n0|A|C|8", onePair},
	"pairs with ids":      {arcSheet + "\fD:ID|Origin|Destination|Demand\n1|A|C|8", onePair},
	"what-ifs":            {arcSheet + "\f" + nodeSheet + "\fW:scenario|what|from|to|value\none|cost|A|B|3\n\ntwo|close|A|B\ntwo|cost|B|C|1", wholeFlow},
	"merged labels": {"T:From / To||Depot||Supply\n||x|y\nPlant|a|2|7|6\n|b|8|3|4\nDemand||5|5\n@A1:B2\n@C1:D1\n@E1:E2\n@A3:A4\n@A5:B5",
		allRoutes},
	"plain labels":  {"T:||Depot||Supply\n||x|y\nPlant|a|2|7|6\n|b|8|3|4\nDemand||5|5", allRoutes},
	"margins apart": {"T:|x|y||Supply\n|€|€||t\na|2|7||6\nb|8|3||4\n\nDemand|5|5", allRoutes},
	"distances":     {"T:" + costRows + "\n\nDistance (km)\n\n|x|y\na|70|230", allRoutes},
	"postcodes":     {"S:From|To|Cost\n2134~00000|B|2~[$€]0\fN:Node|Supply\n2134~00000|8", "02134>B 0 +Inf 2; map[02134:8 B:0] []"},
}

func TestTablesAreFoundInAnyLayout(t *testing.T) {
	for name, c := range layouts {
		if got := problemIn(t, c[0], table.Options{}); got != c[1] {
			t.Errorf("%s: got %s, want %s", name, got, c[1])
		}
	}
}

func TestDataWithoutARoleIsRefused(t *testing.T) {
	const costs = "S:From|To|Cost\nA|B|2\nB|C|1"
	for sheets, want := range map[string]string{
		"S:From|To|Cost||Plant|Capacity\nA|B|2||A|3\nB|C|1||B|5": `f[S]:1: the cells E1:F3 have numbers for the node "A"`,
		"S:From|To|Cost||Werk|Capacity\n1|2|2||1|3\n2|3|1||2|5":  `f[S]:1: the cells E1:F3 have numbers for the node "1"`,
		"S:From|To|Cost|Plant|Capacity\nA|B|2|A|3":               `f[S]:1: a second table seems to start at "Plant" in D1`,
		"S:From|To|Cost||Capacity\nA|B|2||3\nB|C|1\nA|C|4":       `f[S]:1: the cells E1:E2 have a number for "Capacity"`,
		"S:From|To|Capacity\nA|B|1|5\n@C1:D1":                    "f[S]:2: the number in D2 has no heading",
		"S:From|To|Cost\nA|B|2~[$€]0\nB|C|1~$0":                  "f[S]:3: the cost is in $ here and in € above",

		"S:From|To|Cost\n1|2|2\n2|3|1\n\nZone|2|3\n1|0|8": "f[S]:5: the cells A5:C6",
		"S:Plant|Capacity|From|To\nA|3|A|B":               `a second table seems to start at "Plant" in A1`,
		costs + "\fK:Kunde|Zip|Bedarf\nC|2134|8":          "f[K]:1: the cells A1:C2",

		costs + "\n\nWerk|Menge\nA|3":            "f[S]:5: the cells A5:B6",
		costs + "\n\nProposed\nA|C|1":            "f[S]:5: the cells A5:C6",
		costs + "\nNode|Supply\nA|3":             "f[S]:5: a second table seems to start on line 4",
		costs + "\nOld rates: 2023\nA|C|1":       "f[S]:5: the text on line 4 parts the rows",
		costs + "\n||4":                          "f[S]:4: the cell from is empty",
		costs + "\n\nFrom|To|Cost\nA|C|1":        `each of "S:A1", "S:A5" could have the arcs`,
		"S:" + nodeRows + "\n" + arcRows:         "f[S]:1: the cells A1:D3",
		costs + "\fOD:|B|C\nA|0|8":               `Options.Sheets["demands"] = "OD"`,
		"T:" + costRows + "\n\n|x|y\na|3|3":      "f[T]:6: the cells A6:C7",
		"T:" + costRows + "\fN:Name|Supply\na|9": "f[N]:1: the cells A1:B2",

		costs + "\fP:Plant|Supply\nA|9\fK:Kunde|Bedarf\nC|8":                           "f[K]:1: the cells A1:B2",
		costs + "\fP:Plant|Supply\nA|9\fMay:Store|Demand\nC|8\fJune:Store|Demand\nC|4": `each of "May", "June" could have`,
		costs + "\f" + nodeSheet + "\fC:Customer|Demand\nC|8":                          `each of "Nodes", "C" could have`,
	} {
		if got := problemIn(t, sheets, table.Options{}); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", sheets, got, want)
		}
	}
}

func TestOptionsChooseAmongTables(t *testing.T) {
	for _, c := range []struct {
		sheets string
		opts   table.Options
		want   string
	}{
		{"S:From|To|Cost\nx|y|1\n\n" + arcRows + "\n\n" + nodeRows, table.Options{Sheets: columns{"arcs": "s:b5"}}, wholeFlow},
		{"S:" + arcRows + "\n\n" + nodeRows, table.Options{Sheets: columns{"arcs": "S"}}, wholeFlow},
		{arcSheet + "\fP:Plant|Supply\nA|8\fMay:Store|Demand\nC|8\fJune:Store|Demand\nC|4",
			table.Options{Sheets: columns{"nodes": "May"}}, wholeFlow},
		{arcSheet + "\fOD:Trips\n|||Destination\n|||B|C|Z|Total\n|Origin|A|0|8|0|8\n|Total||0|8|0|8\fPM:|B\nA|3",
			table.Options{Sheets: columns{"demands": "OD"}}, onePair},
		{arcSheet + "\n\nWerk|Menge\nA|3\f" + nodeSheet, table.Options{Skip: []string{"Arcs:B6"}}, wholeFlow},
		{arcSheet + "\f" + nodeSheet + "\fCapacity:Plant|Limit\nA|3", table.Options{Skip: []string{"Capacity"}}, wholeFlow},
		{"T:|x|y|Supply|Remarks\na|2|7|6|new\nb|8|3|4\nDemand|5|5", table.Options{Skip: []string{"remarks"}}, allRoutes},
		{"S:|A|B|10|2\n|B|C|4|1\f" + nodeSheet, table.Options{Header: strings.Split(",from,to,capacity,cost", ","),
			Sheets: columns{"arcs": "S"}}, wholeFlow},
	} {
		if got := problemIn(t, c.sheets, c.opts); got != c.want {
			t.Errorf("%q: got %s, want %s", c.sheets, got, c.want)
		}
	}
}

func TestEveryReaderRefusesStrayData(t *testing.T) {
	const stray = "\n\nPlant|Limit\nA|3"
	if _, err := table.Read(t.Context(), workbook(t, arcSheet+stray), nil); err == nil {
		t.Error("the arcs were read")
	}
	net, err := table.Read(t.Context(), workbook(t, arcSheet, nodeSheet), nil)
	if err != nil {
		t.Fatal(err)
	}
	if err := table.ReadNodes(t.Context(), workbook(t, nodeSheet+stray), net, nil); err == nil || net.Supply(0) != 0 {
		t.Errorf("got %v, and the supply %g", err, net.Supply(0))
	}
	if _, err := table.ReadDemands(t.Context(), workbook(t, "D:From|To|Demand\nA|C|8"+stray), net, nil); err == nil {
		t.Error("the demands were read")
	}
}

func TestHubsAreNotLostBesideDemands(t *testing.T) {
	sheets := []string{arcSheet, "H:Hub|Throughput\nB|3", "D:From|To|Demand\nA|C|8", "Fleet:Name|Capacity\nLorry|20"}
	for _, named := range []columns{nil, {"demands": "D"}, {"nodes": "H"}} {
		net, demands, err := table.ReadAll(t.Context(), workbook(t, sheets...), &table.Options{Sheets: named})
		if err != nil || len(demands) != 1 || len(net.Hubs()) != 1 {
			t.Errorf("%v: got %v and %v", named, demands, err)
		}
	}
	var warning string
	_, err := table.Read(t.Context(), workbook(t, sheets...), &table.Options{Warn: func(s string) { warning += s }})
	if err != nil || !strings.HasPrefix(warning, "input[H]:1: this table limits") {
		t.Errorf("got %q and %v", warning, err)
	}
}

func TestRoadsAndTripsInOneWorkbook(t *testing.T) {
	const sheet = "City:|From|To|Capacity||Free flow time\n|||veh/h||min\n0|1|2|900||5\n1|2|3|800||4\n\nO/D|2|3\n1|0|70"
	roads, err := table.ReadTraffic(t.Context(), workbook(t, sheet), &table.Options{Sheets: columns{"demands": "City:A6"}})
	if err != nil || len(roads.Links) != 2 || roads.Links[1].FreeFlowTime != 4 {
		t.Fatalf("got %v and %v", roads, err)
	}
	if trips, err := table.ReadTrips(t.Context(), workbook(t, sheet), roads, nil); err != nil || len(trips) != 1 || trips[0].Volume != 70 {
		t.Errorf("got %v and %v", trips, err)
	}
}

func TestTextHasOneTable(t *testing.T) {
	for content, want := range map[string]string{
		"from,to,cost,,Werk,Capacity\na,b,1,,a,3":    `f:1: a second table seems to start at "Werk"`,
		"from,to,cost\na,b,1\n,,\nWerk,Menge,\na,3,": "f:5: a second table seems to start on line 4",
		"Werk,Capacity,,from,to,cost\na,3,,a,b,1":    `f:1: a second table seems to start at "Werk"`,
		"node,supply\na,1\n\nfrom,to,cost\na,b,1":    "f:1: a table of nodes stands above the one on line 4",
	} {
		if _, _, err := read(content, "", table.Options{}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", content, err, want)
		}
	}
	net, warnings, err := read("from,to,cost\n,,€/t\na,b,1\n\nSource: tariff", "", table.Options{})
	if err != nil || describe(net) != "a>b 0 +Inf 1;" || warnings != "f:5: the row is passed over as a note\n" {
		t.Errorf("got %q and %v", warnings, err)
	}
}

func TestColumnsThatMatterAreNotIgnored(t *testing.T) {
	for heading, remedy := range map[string]string{
		"Loss (%)": "1 - loss", "efficiency": "head it gain", "Commodity": "cost:coal", "Two-way": "directed", "Demand": "nodes",
	} {
		content := "from,to,cost," + heading + "\na,b,1,5"
		if _, _, err := read(content, "", table.Options{}); err == nil || !strings.Contains(err.Error(), remedy) {
			t.Errorf("%s: got %v", heading, err)
		}
		if net, _, err := read(content, "", table.Options{Skip: []string{heading}}); err != nil || describe(net) != "a>b 0 +Inf 1;" {
			t.Errorf("without %s: %v", heading, err)
		}
	}
}

func TestGainsInPerCent(t *testing.T) {
	for rows, want := range map[string]string{
		"Gain (%)\na|b|95": "0.95", "Gain\na|b|95%": "0.95", "Gain %\na|b|0.95~0%": "0.95", "Gain\n||%\na|b|95": "0.95",
		"Gain\na|b|95": "95", "Gain (%)\na|b|": "1", "Gain (%)\na|b|0.95": "may be 0.95% or 95%",
		"Cost (%)\na|b|5\na|b|5%": "in % here and in plain numbers above",
	} {
		net, err := table.Read(t.Context(), workbook(t, "S:From|To|"+rows), nil)
		if err == nil && fmt.Sprint(net.Gain(0)) != want || err != nil && (len(want) < 5 || !strings.Contains(err.Error(), want)) {
			t.Errorf("%q: got %v, want %s", rows, err, want)
		}
	}
}

func TestDashesInATransportTable(t *testing.T) {
	for row, want := range map[string]string{
		"a, -   , 7.00 ,6": "a>x 0 +Inf 0;a>y 0 +Inf 7;", "a, -, 7,6": "a>y 0 +Inf 7;", "a , - , 7 , 6": "write 0",
	} {
		net, _, err := read(",x,y,Supply\n"+row+"\nDemand,3,3,", "", table.Options{})
		if err == nil && describe(net) != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", row, err, want)
		}
	}
}

func TestWarningsOfLikelyMistakes(t *testing.T) {
	for content, want := range map[string]string{
		"from,to,lower,cost,gain\na,b,-5,1,0.9": "makes flow from nothing", "from,to,cost\n02134,2134,1": "two different nodes",
		"from,to,cost,,capacity\na,b,1,,3": "stands apart",
	} {
		if _, warnings, err := read(content, "", table.Options{}); err != nil || !strings.Contains(warnings, want) {
			t.Errorf("%q: got %q and %v", content, warnings, err)
		}
	}
}

func FuzzLayouts(f *testing.F) {
	for _, c := range layouts {
		f.Add(c[0], "")
	}
	f.Add(arcSheet+"\fOD:||To\n||B|C\nFrom|A|0|8", "OD:C2")
	f.Fuzz(func(t *testing.T, sheets, demands string) {
		opts := &table.Options{Name: "f"}
		if demands != "" {
			opts.Sheets = columns{"demands": demands}
		}
		net, _, err := table.ReadAll(t.Context(), workbook(t, strings.Split(sheets, "\f")...), opts)
		validOrPlaced(t, net, err)
	})
}
