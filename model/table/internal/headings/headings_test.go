package headings

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/table/internal/grid"
)

var (
	arcs  = &Layout{Roles: []Role{From, To, Function, Lower, Capacity, Cost, Weight}, Required: [][]Role{{From}, {To}}}
	nodes = &Layout{Roles: []Role{Node, Supply, Demand}, Required: [][]Role{{Node}, {Supply, Demand}}}
)

func parse(line string, chosen map[string]string) *Header {
	return Parse(grid.NewRow(1, strings.Split(line, ",")...), chosen)
}

func TestOnlyUnitsAreDroppedFromAHeading(t *testing.T) {
	for cell, want := range map[string]heading{
		"Unit_Cost":         {"unitcost", "unitcost", ""},
		"Ｃost (€/t)":        {"cost", "cost", "€/t"},
		"Cost [$] per unit": {"costperunit", "cost", "$"},
		"Cost (2024)":       {"cost2024", "cost", ""},
		"Flow (min)":        {"flowmin", "flow", ""},
		"Flow (l/min)":      {"flow", "flow", "l/min"},
		"Supply (+)":        {"supply+", "supply", ""},
	} {
		if got := parseHeading([]byte(cell)); got != want {
			t.Errorf("%s: got %q, want %q", cell, got, want)
		}
	}
}

func TestColumnsGetTheirRoles(t *testing.T) {
	for _, c := range []struct {
		layout *Layout
		line   string
		chosen map[string]string
		want   string
	}{
		{arcs, "Prices,Tail,Head", nil, `read "Prices" as cost, "Tail" as from, "Head" as to`},
		{arcs, "from,to,max", map[string]string{"cost": "MAX"}, `read "from" as from, "to" as to, "max" as cost`},
		{arcs, "from,to,cost,note", nil, `read "from" as from, "to" as to, "cost" as cost; these columns are not used: "note"`},
		{nodes, ",demand", nil, `read column 1 as node, "demand" as demand`},
		{nodes, "id,node,lat,lon,supply", nil,
			`read "node" as node, "lat" as y, "lon" as x, "supply" as supply; these columns are not used: "id"`},
	} {
		h := parse(c.line, c.chosen)
		columns, err := h.Assign(c.layout, nil)
		if err != nil {
			t.Fatalf("%s: %v", c.line, err)
		}
		got := h.Describe(columns)
		h.WarnOfDoubts(columns, func(format string, args ...any) { got += "; " + fmt.Sprintf(format, args...) })
		if got != c.want || h.Missing(c.layout) != nil {
			t.Errorf("%s: got %s, want %s", c.line, got, c.want)
		}
	}
}

func TestALimitMakesMinutesOfMin(t *testing.T) {
	c, err := parse("min,to,from,cost", nil).Assign(arcs, []string{"min"})
	if err != nil || c.Of[Lower] >= 0 || !slices.Equal(c.Names, []int{2, 1}) || !slices.Equal(c.Numbers, []int{3, 0}) {
		t.Errorf("got %+v and %v", c, err)
	}
}

func TestDoubtfulHeadersAreRefused(t *testing.T) {
	for line, want := range map[string]string{
		"from,to,cap,max":           `both "cap" and "max" could be the column capacity`,
		"from,to,cost,cost per ton": `both "cost" and "cost per ton" could be the column cost`,
		"from,to,min":               `"min" could be a lower bound, or minutes`,
		"from,to,capacty":           `is "capacty" the column capacity?`,
		"from,to,cost (fixed)":      `the bracket in "cost (fixed)" is not a known unit`,
		"from,to,weight":            "the column weight multiplies a function",
		"from,cost":                 "there is no column to",
	} {
		if _, err := parse(line, nil).Assign(arcs, nil); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", line, err, want)
		}
	}
}

func TestTransportTablesHaveOneMargin(t *testing.T) {
	for line, want := range map[string]bool{
		",A,B,Supply": true, "Plant,Demand,A,B": true, ",A,Stock (t)": true,
		"node,supply": false, ",A,B": false, ",A,Supply,Demand": false, ",A,,Supply": false, "id,cost,supply": false,
	} {
		if parse(line, nil).HeadsTransport() != want {
			t.Errorf("%s: want %v", line, want)
		}
	}
}

func TestEveryRoleCanBeChosenAndFoundByItsName(t *testing.T) {
	for r := range roleCount {
		if err := CheckChosen(map[string]string{r.String(): ""}); err != nil || !parse(r.String(), nil).Has(r) {
			t.Errorf("%v: %v", r, err)
		}
	}
	if CheckChosen(map[string]string{"colour": ""}) == nil {
		t.Error("an unknown role was accepted")
	}
}
