package console

import (
	"fmt"
	"strings"

	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
)

// Page gathers text for one write.
type Page struct{ strings.Builder }

// Facts adds lines of labels and texts, with the texts aligned.
func (p *Page) Facts(facts []problem.Fact) {
	width := 0
	for _, f := range facts {
		width = max(width, len(f.Label))
	}
	for _, f := range facts {
		fmt.Fprintf(p, "%-*s  %s\n", width, f.Label, Printable(f.Text))
	}
}

// Tables adds tables, with text to the left of its column and numbers to the right.
func (p *Page) Tables(tables ...problem.Table) {
	for _, t := range tables {
		rows := append([][]string{t.Header}, t.Rows...)
		widths := make([]int, len(t.Header))
		for _, row := range rows {
			for k, cell := range row {
				widths[k] = max(widths[k], cells(cell))
			}
		}
		fmt.Fprintf(p, "\n%s\n", t.Title)
		for _, row := range rows {
			line := ""
			for k, cell := range row {
				padding := strings.Repeat(" ", widths[k]-cells(cell))
				if k < t.Labels {
					line += "  " + Printable(cell) + padding
				} else {
					line += "  " + padding + Printable(cell)
				}
			}
			p.WriteString(strings.TrimRight(line, " ") + "\n")
		}
		if t.Omitted > 0 {
			fmt.Fprintf(p, "  and %s more\n", problem.Grouped(t.Omitted))
		}
	}
}
