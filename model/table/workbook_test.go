package table_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/table"
)

// workbook has a sheet for each "name:row\nrow...", with bars between the cells. A line such as @A1:B1 merges cells, and
// a number's format follows it after a tilde.
func workbook(t *testing.T, sheets ...string) *bytes.Buffer {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	add := func(name, content string) {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: "xl/" + name})
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(part, "<part>", content, "</part>")
	}
	index, links, formats, styles := "", `<link Type="styles" Target="styles.xml"/>`, "", ""
	for k, sheet := range sheets {
		name, content, _ := strings.Cut(sheet, ":")
		index += fmt.Sprintf(`<sheet name="%s" r:id="%d"/>`, html.EscapeString(name), k)
		links += fmt.Sprintf(`<link Id="%d" Type="worksheet" Target="%[1]d.xml"/>`, k)
		var rows string
		for line := range strings.SplitSeq(content, "\n") {
			if cells, merges := strings.CutPrefix(line, "@"); merges {
				rows += `<mergeCell ref="` + html.EscapeString(cells) + `"/>`
				continue
			}
			rows += "<row>"
			for cell := range strings.SplitSeq(html.EscapeString(line), "|") {
				value, format, _ := strings.Cut(cell, "~")
				if _, err := strconv.ParseFloat(value, 64); err != nil {
					rows += `<c t="str"><v>` + cell + "</v></c>"
					continue
				}
				style := strings.Count(styles, "<")
				rows += fmt.Sprintf(`<c s="%d"><v>%s</v></c>`, style, value)
				formats += fmt.Sprintf(`<numFmt numFmtId="%d" formatCode="%s"/>`, style, format)
				styles += fmt.Sprintf(`<xf numFmtId="%d"/>`, style)
			}
			rows += "</row>"
		}
		add(fmt.Sprint(k, ".xml"), rows)
	}
	add("workbook.xml", index)
	add("_rels/workbook.xml.rels", links)
	add("styles.xml", "<numFmts>"+formats+"</numFmts><cellXfs>"+styles+"</cellXfs>")
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return &file
}

const (
	// A comma in a text must not make thousands of a number's fraction.
	lanes = "Lanes:Plan\n\nfrom|to|cost|capacity\na|7|2,50 €\na|7|1.125|4"
	sites = "Sites:|supply\na|3\n7|-3"
	trips = "Trips:origin|destination|demand\na|7|5"
)

func TestSheetsAreFoundByHeadingsOrByName(t *testing.T) {
	for _, c := range []struct {
		sheets         []string
		named          columns
		supply, demand float64
	}{
		{[]string{"Notes:Read me", sites, lanes}, nil, 3, 0},
		{[]string{trips, lanes}, nil, 0, 5},
		{[]string{trips, sites, lanes}, columns{"nodes": ""}, 0, 5},
		{[]string{trips, sites, lanes}, columns{"nodes": "sites"}, 3, 0},
		{[]string{"Old:from|to|cost\nx|y|1", lanes, "OD:|a|7\na||5"}, columns{"arcs": "Lanes", "demands": "OD"}, 0, 5},
		{[]string{lanes, "Distances:|a|7\na||5"}, nil, 0, 0},
	} {
		net, demands, err := table.ReadAll(t.Context(), workbook(t, c.sheets...), &table.Options{Sheets: c.named})
		if err != nil {
			t.Errorf("%q: %v", c.sheets, err)
			continue
		}
		var demand float64
		for _, d := range demands {
			demand += d.Amount
		}
		if describe(net) != "a>7 0 +Inf 2.5;a>7 0 4 1.125;" || net.Supply(0) != c.supply || demand != c.demand {
			t.Errorf("%q: got %s, the supply %g and the demand %g", c.sheets, describe(net), net.Supply(0), demand)
		}
	}
}

func TestTransportTableOnASheet(t *testing.T) {
	net, _, err := table.ReadAll(t.Context(), workbook(t, "Sites:name|size|supply\na|1|9", "T:|x|Supply\na|2|5\nDemand|5"),
		&table.Options{Sheets: columns{"nodes": ""}})
	if err != nil || describe(net) != "a>x 0 +Inf 2;" || net.Supply(0) != 5 {
		t.Errorf("got %v", err)
	}
}

func TestMistakesInWorkbooks(t *testing.T) {
	for want, sheets := range map[string][]string{
		`Sheets["arcs"] = "NAME"`:                {lanes, "Old:from|to|cost\nx|y|1"},
		`Sheets["nodes"] = "" or Options.Sheets`: {lanes, sites, trips},
		`Columns["node"] = "HEADING"`:            {lanes, "Sites:Ort|supply\na|1"},
		"found no sheet with the columns":        {"A:x", "B:y"},
		`f[Lanes]:6: the cost "dear" is not a`:   {lanes + "\na|b|dear"},
	} {
		_, _, err := table.ReadAll(t.Context(), workbook(t, sheets...), &table.Options{Name: "f"})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestPlacesOnASheet(t *testing.T) {
	places, err := table.ReadPlaces(t.Context(), workbook(t, sites, "Map:name|x|y\na|1.125|2"), &table.Options{Decimal: ','})
	if err != nil || !slices.Equal(places, []table.Place{{Node: "a", X: 1.125, Y: 2}}) {
		t.Errorf("got %v and %v", places, err)
	}
}
