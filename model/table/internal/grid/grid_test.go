package grid

import (
	"fmt"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/internal/xlsx"
)

func fromText(t *testing.T, content string) *Table {
	t.Helper()
	table, err := FromText(t.Context(), strings.NewReader(content), "f", 0)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func startsWithA(row *Row) bool { return string(row.Cell(0)) == "a" }

func show(row *Row) string {
	var cells []string
	for k := range row.Width() {
		cells = append(cells, string(row.Cell(k)))
	}
	return fmt.Sprintf("%d:%s ", row.Line, strings.Join(cells, "|"))
}

// rest shows the header, the rows, and any error and warnings.
func rest(table *Table) string {
	shown := show(&table.Row)
	err := table.Each(nil, func() error { shown += show(&table.Row); return nil })
	return fmt.Sprint(shown, err, " ", table.Warnings())
}

func findHeader(t *testing.T, table *Table) *Table {
	t.Helper()
	if found, err := table.FindHeader(func(row *Row, _ []byte) bool { return startsWithA(row) }); !found || err != nil {
		t.Fatalf("no header: %v", err)
	}
	return table
}

func TestTextIsCutIntoCells(t *testing.T) {
	for content, want := range map[string]string{
		"a,b\n1,2":                           "1:a|b 2:1|2 <nil> []",
		"\"title\n\na;b\n#note\n1,5;2\n;\n":  "3:a|b 5:1,5|2 <nil> []",
		"sep=:\na:b\n1:2":                    "2:a|b 3:1|2 <nil> []",
		"a,\"b\nc\"\n \"x,\"\"y\"\"\" ,12\"": "1:a|b\nc 3:x,\"y\"|12\" <nil> []",
		"a,b\n":                              "1:a|b f:1: the table has no rows",
		"a,b\n1,2\n3":                        "1:a|b 2:1|2 3:3 f:3: the last row has fewer cells",
		"a,b\n1\n2\n":                        "1:a|b 2:1 3:2 <nil> [f:2: the row has fewer cells",
		"a,b\n1,2,3":                         "1:a|b f:2: the row has 3 cells",
		"a,b\n1,2\n\"3,4\n5,6":               "1:a|b 2:1|2 f:3: a quote opens",
	} {
		if got := rest(findHeader(t, fromText(t, content))); !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %q, want %q", content, got, want)
		}
	}
}

func TestLookingAheadChangesNothing(t *testing.T) {
	const content = "a,b\n1,2\n3,4\n5,6\n\"7"
	want := rest(findHeader(t, fromText(t, content)))
	for last := range 5 {
		table := findHeader(t, fromText(t, content))
		for _, stop := range []int{last / 2, last} {
			for k, row := range table.Ahead() {
				if row.Line != k+2 {
					t.Errorf("row %d is line %d", k, row.Line)
				}
				if k == stop {
					break
				}
			}
		}
		if got := rest(table); got != want {
			t.Errorf("after %d rows: got %q, want %q", last+1, got, want)
		}
	}
}

func TestABetterHeaderMakesATitleOfTheFirst(t *testing.T) {
	for content, want := range map[string]string{
		"a,b\n1,2\nx,y,z\n3,4,5": "3:x|y|z 4:3|4|5 <nil> []", "a,b\n1,2": "1:a|b 2:1|2 <nil> []",
	} {
		table := findHeader(t, fromText(t, content))
		table.PreferHeader(func(row *Row) bool { return row.Width() == 3 })
		if got := rest(table); got != want {
			t.Errorf("%q: got %q, want %q", content, got, want)
		}
	}
}

func TestGivenHeader(t *testing.T) {
	for content, want := range map[string]string{
		"% edges\n1  \"2 3\"\n": "2:a|b 2:1|2 3 <nil> []",
		"A;B\n1;2":              "1:a|b 2:1|2 <nil> [f:1: the row repeats Options.Header",
		"a,c":                   "1:a|b 1:a|c <nil> [f:1: the row looks like a header",
	} {
		table := fromText(t, content)
		if err := table.GiveHeader([]string{"a", "b"}, startsWithA); err != nil {
			t.Fatal(err)
		}
		if got := rest(table); !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %q, want %q", content, got, want)
		}
	}
}

func TestSheetsKeepTheirRowsAndKinds(t *testing.T) {
	table := findHeader(t, FromBlock(Block{Rows: []xlsx.Row{
		{Number: 1, Cells: []xlsx.Cell{{Text: "Plan"}}},
		{Number: 4, Cells: []xlsx.Cell{{Text: "a"}, {Text: "b"}}},
		{Number: 6, Cells: []xlsx.Cell{xlsx.NumberCell(1)}, Hidden: true},
		{Number: 9, Cells: []xlsx.Cell{{}, {Text: "#REF!", Kind: xlsx.Unknown}}, Hidden: true},
	}}, "f[S]"))
	want := "4:a|b 6:1 9:|#REF! <nil> [f[S]:6: the row is hidden, and is read like the others (and 1 more like it)]"
	if got := rest(table); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if err := table.Row.CheckKnown(1); table.Row.CheckKnown(0) != nil || err == nil || !strings.Contains(err.Error(), "B9") {
		t.Errorf("got %v", err)
	}
}
