// Package report writes a solve or a sweep as one HTML page that needs no script and no other file.
package report

import (
	"bufio"
	_ "embed"
	"fmt"
	"html"
	"io"
	"path/filepath"
	"time"
	"unicode/utf8"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
	"github.com/dikin-go/dikin/tr"
)

const (
	// tableRows is the length at which a table is cut short.
	tableRows = 20
	// longName is the length beyond which a name may break anywhere, so that it does not push the numbers out of sight.
	longName = 20
)

//go:embed style.css
var style string

// Run is a finished solve.
type Run struct {
	File, Problem, Version string
	Method                 tr.Method
	Tolerance              float64
	Answer                 *problem.Answer
	History                []tr.Iteration
	ReadTime, SolveTime    time.Duration
	// Places has the coordinates of nodes by name, with y to the north.
	Places map[string]r2.Vec
}

// page writes HTML without html/template, whose reflection would slow the start of every command.
// It leaves errors to Flush, which reports the first.
type page struct{ *bufio.Writer }

// printf escapes each string among its arguments, so that no name can become markup.
func (p page) printf(format string, args ...any) {
	for k, arg := range args {
		if s, ok := arg.(string); ok {
			args[k] = html.EscapeString(s)
		}
	}
	fmt.Fprintln(p, fmt.Sprintf(format, args...))
}

// newPage begins the page about a file.
func newPage(w io.Writer, file, title, subtitle string) page {
	p := page{bufio.NewWriter(w)}
	name := filepath.Base(file) // the page may be passed on, and its author's folders mean nothing to others
	p.printf(`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>%s: %s</title>`, name, title)
	fmt.Fprint(p, "<style>\n"+style+"</style>\n</head>\n<body>\n<main>\n")
	p.printf(`<header><h1>%s</h1><p>%s</p></header>`, name, subtitle)
	return p
}

func (p page) close(version string) error {
	p.printf("<footer>Dikin %s</footer>\n</main>\n</body>\n</html>", version)
	return p.Flush()
}

// WriteHTML writes the page.
func (r *Run) WriteHTML(w io.Writer) error {
	p := newPage(w, r.File, r.Answer.Verdict(), r.Problem)
	r.writeVerdict(p)
	var flows []problem.Table
	if r.Answer.Picture != nil {
		picture := r.Answer.Picture()
		r.writeNetwork(p, picture)
		flows = picture.LargestFlows(tableRows)
	}
	tables := r.Answer.Evidence(tableRows)
	writeTables(p, tables)
	if r.Answer.Status == tr.Optimal && len(tables) == 0 {
		p.printf(`<section><h2>Bottlenecks</h2><p class="note">There are none.</p></section>`)
	}
	writeTables(p, flows)
	if r.Answer.Stats.Iterations == 0 || len(r.History) == 0 {
		r.writePhases(p) // there is nothing to plot
	} else {
		p.printf(`<div class="pair">`)
		r.writeConvergence(p)
		r.writePhases(p)
		p.printf(`</div>`)
	}
	return p.close(r.Version)
}

func (r *Run) writeVerdict(p page) {
	a, tone := r.Answer, "open"
	switch a.Status {
	case tr.Optimal:
		tone = "good"
	case tr.Infeasible, tr.Unbounded:
		tone = "bad"
	}
	p.printf(`<section class="verdict %s"><h2>%s</h2><p>%s.</p><dl>`, tone, a.Verdict(), a.Reason)
	tolerance := problem.Fact{Label: "Tolerance", Text: fmt.Sprint(r.Tolerance)}
	for _, f := range append(append(a.Measures(), tolerance), a.Work(r.Method)...) {
		p.printf(`<div><dt>%s</dt><dd>%s</dd></div>`, f.Label, f.Text)
	}
	p.printf(`</dl></section>`)
}

func (r *Run) writePhases(p page) {
	p.printf(`<section><h2>Time by phase</h2><p class="note">%s to read, %s to solve.</p><table class="phases">`,
		problem.Duration(r.ReadTime), problem.Duration(r.SolveTime))
	phases := append([]problem.Phase{{Name: "read", Time: r.ReadTime}}, r.Answer.Phases()...)
	longest := time.Nanosecond
	for _, phase := range phases {
		longest = max(longest, phase.Time)
	}
	for _, phase := range phases {
		p.printf(`<tr><th>%s</th><td class="track"><div style="width:%.1f%%"></div></td>`,
			phase.Name, 100*phase.Time.Seconds()/longest.Seconds())
		p.printf(`<td class="number">%s</td></tr>`, problem.Duration(phase.Time))
	}
	p.printf(`</table></section>`)
}

func writeTables(p page, tables []problem.Table) {
	if len(tables) == 2 {
		p.printf(`<div class="pair even">`)
		defer p.printf(`</div>`)
	}
	for _, t := range tables {
		p.printf(`<section><h2>%s</h2>`, t.Title)
		if t.Note != "" {
			p.printf(`<p class="note">%s</p>`, t.Note)
		}
		p.printf(`<div class="scroll"><table class="list"><thead>`)
		writeRow(p, "th", t.Header, t.Labels)
		p.printf(`</thead><tbody>`)
		for _, row := range t.Rows {
			writeRow(p, "td", row, t.Labels)
		}
		p.printf(`</tbody></table></div>`)
		if t.Omitted > 0 {
			p.printf(`<p class="note more">And %s more.</p>`, problem.Grouped(t.Omitted))
		}
		p.printf(`</section>`)
	}
}

func writeRow(p page, tag string, cells []string, labels int) {
	p.printf(`<tr>`)
	for k, cell := range cells {
		class := "number"
		if k < labels {
			class = "label"
		}
		if k < labels && utf8.RuneCountInString(cell) > longName {
			class += " long"
		}
		p.printf(`<%s class="%s">%s</%[1]s>`, tag, class, cell)
	}
	p.printf(`</tr>`)
}
