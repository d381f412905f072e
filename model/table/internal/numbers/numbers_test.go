package numbers

import (
	"fmt"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/internal/xlsx"
	"github.com/dikin-go/dikin/model/table/internal/grid"
)

// column shows the numbers under the heading v, with -1 for an empty cell, and then any error and warnings.
func column(t *testing.T, table *grid.Table, mark byte) string {
	t.Helper()
	if _, err := table.FindHeader(func(row *grid.Row, _ []byte) bool { return string(row.Cell(0)) == "v" }); err != nil {
		t.Fatal(err)
	}
	var values []float64
	n := NewReader(table, mark, []int{0})
	err := table.Each(nil, func() error {
		v, err := n.At(0, "cost", -1)
		values = append(values, v)
		return err
	})
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(values, table.Warnings())
}

func TestLocales(t *testing.T) {
	for _, c := range []struct {
		delimiter string
		mark      byte
		cells     []string
		want      string
	}{
		{"|", 0, []string{"1,200", "", "2.5"}, "[1200 -1 2.5] []"},
		{"|", 0, []string{"1.200", "1 000,5", "−2,5e1"}, "[1200 1000.5 -25] []"},
		{"|", 0, []string{"1’234.5", "∞"}, "[1234.5 +Inf] []"},
		{"|", 0, []string{"$1,234.50", "($2)", "$.5"}, "[1234.5 -2 0.5] []"},
		{"|", 0, []string{"1.250"}, "[1.25] []"},
		{"|", ',', []string{"1.250"}, "[1250] []"},
		{"|", 0, []string{"NA"}, "[-1] [f:2: NA is taken"},
		{";", 0, []string{"1,250"}, `[1.25] [f:2: the comma in "1,250" is taken as a decimal mark`},
		{";", 0, []string{"1.250"}, `f:2: the cost "1.250" could have a decimal mark or a thousands separator`},
		{"|", 0, []string{"1.250 €"}, `f:2: the cost "1.250" could have`},
		{"|", 0, []string{"1,5", "2.5"}, `f:3: the cost "2.5" has the decimal mark '.', but "1,5" on line 2 shows`},
		{"|", '.', []string{"1,5"}, `f:2: the cost "1,5" has the decimal mark ',', but Options.Decimal says`},
		{"|", 0, []string{"2 €", "£2"}, "f:3: the cost is in £ here and in € above"},
		{"|", 0, []string{"1 23"}, `f:2: the cost "1 23" is not a number`},
	} {
		end := c.delimiter + "x\n"
		table, err := grid.FromText(t.Context(), strings.NewReader("v"+end+strings.Join(c.cells, end)+end), "f", 0)
		if err != nil {
			t.Fatal(err)
		}
		if got := column(t, table, c.mark); !strings.HasPrefix(got, c.want) {
			t.Errorf("%q: got %s, want %s", c.cells, got, c.want)
		}
	}
}

func TestAWorkbooksNumbersHaveNoLocale(t *testing.T) {
	for want, cells := range map[string][]xlsx.Cell{
		"[1.125 2.5] []":                  {xlsx.NumberCell(1.125), {Text: "2,5"}},
		"[1.125] [f:2: the point in":      {{Text: "1.125"}},
		"f:2: the cost in A2 is merged":   {{Text: "1", Kind: xlsx.Merged}},
		"f:2: the cell A2 holds an error": {{Text: "an error", Kind: xlsx.Unknown}},
	} {
		rows := []xlsx.Row{{Number: 1, Cells: []xlsx.Cell{{Text: "v"}}}}
		for k, cell := range cells {
			rows = append(rows, xlsx.Row{Number: k + 2, Cells: []xlsx.Cell{cell}})
		}
		if got := column(t, grid.FromBlock(grid.Block{Rows: rows}, "f"), 0); !strings.HasPrefix(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
