package table_test

import (
	"math"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/table"
)

func TestMistakesInOptions(t *testing.T) {
	const list, matrix = "from,to,cost,co2,risk,risk,directed\na,b,1,-1,0,0,no", ",x,Supply\na,2,5\nDemand,5"
	limits := func(headings ...string) (opts table.Options) {
		for _, heading := range headings {
			opts.Limits = append(opts.Limits, table.Limit{Column: heading})
		}
		return opts
	}
	for _, c := range []struct {
		content string
		opts    table.Options
		want    string
	}{
		{list, table.Options{Delimiter: 'x'}, "'x' cannot be the delimiter"},
		{list, table.Options{Decimal: ';'}, "a point or a comma"},
		{list, table.Options{BlankCost: new(math.NaN())}, "NaN cannot be the cost"},
		{list, table.Options{Sheets: columns{"links": "A"}}, `not "links"`},
		{list, table.Options{Columns: columns{"cost": "toll"}}, `f:1: no column is headed "toll", which Options.Columns`},
		{list, limits("toll"), `f:1: no column is headed "toll", which Options.Limits`},
		{list, limits("risk"), `f:1: both "risk" and "risk"`},
		{list, limits("co2", "CO2"), `f:1: Options.Limits names the column "co2" twice`},
		{list, limits("co2"), "f:2: the co2 is -1, and a negative one does not combine"},
		{matrix, limits("x"), "f:1: Options.Limits needs a list of arcs"},
	} {
		if _, _, err := read(c.content, "", c.opts); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestWarningsComeAsTextAndAsErrors(t *testing.T) {
	var got string
	opts := table.Options{WarnError: func(warning error) { got += warning.Error() + "\n" }}
	if _, want, err := read("from,to,cost,note\na,b,,x", "", opts); err != nil || got != want || strings.Count(got, "\n") != 2 {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}
}
