package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/internal/xlsx"
)

func TestTransportTableToWorkbook(t *testing.T) {
	const problem = "../../testdata/transport.csv"
	// Hull sends all it has to Derby, and Cardiff the rest.
	const optimum = 40*3 + 5*7 + 30*2 + 25*4
	flows := scratch(t, "flows.xlsx")
	dikin(t, "solve", problem, "--json", "-o", flows).reaches(optimum).logs(`the column "Supply" as supply`)
	dikin(t, "check", problem, flows).exits(0)
	dikin(t, "solve", problem, "--sheet", "arcs=A").exits(2).logs("--sheet is for workbooks")
}

func TestWorkbookOfDemands(t *testing.T) {
	row := slices.Values([][]xlsx.Cell{{{Text: "a"}, {Text: "b"}, xlsx.NumberCell(3)}})
	var file strings.Builder
	if err := xlsx.Write(&file, []xlsx.Table{
		{Name: "Orders", Header: []string{"from", "to", "amount"}, Rows: row},
		{Name: "Lanes", Header: []string{"from", "to", "cost"}, Rows: row},
	}); err != nil {
		t.Fatal(err)
	}
	piped(t, file.String(), "solve", "-", "--json", "--routes", scratch(t, "routes.csv")).reaches(9).
		logs(`[Orders]: read "from" as origin`)
	piped(t, file.String(), "solve", "-", "--unbalanced").exits(2).logs("--sheet demands=")
	piped(t, file.String(), "solve", "-", "--format", "mps").exits(2).logs("workbook")
}

func TestEdgeListWithBlankCost(t *testing.T) {
	nodes := save(t, "nodes.csv", ",supply\np,2\nq,-2\n")
	piped(t, "p q 5\np q \"\"\n", "solve", "-", "--json", "--nodes", nodes, "--header", "from,to,cost", "--blank-cost", "inf").
		reaches(10)
}
