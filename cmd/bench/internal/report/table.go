// Package report presents a suite's records as a table, as CSV or JSON, and as plots.
package report

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/dikin-go/dikin/bench/suite"
	"github.com/dikin-go/dikin/tr"
)

// Table writes the records for a person to read: the runs, what went wrong, the comparisons and the totals.
func Table(w io.Writer, records []suite.Record) error {
	var page bytes.Buffer
	writeRuns(&page, records)
	writeNotes(&page, records)
	for _, c := range compare(records) {
		writeComparison(&page, c)
	}
	writeTotals(&page, records)
	_, err := page.WriteTo(w)
	return err
}

// align writes rows as columns: so many flush left, and the rest flush right.
func align(page *bytes.Buffer, left int, rows [][]string) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for k, cell := range row {
			widths[k] = max(widths[k], len([]rune(cell)))
		}
	}
	for _, row := range rows {
		line := ""
		for k, cell := range row {
			if k < left {
				line += fmt.Sprintf("%-*s  ", widths[k], cell)
			} else {
				line += fmt.Sprintf("%*s  ", widths[k], cell)
			}
		}
		fmt.Fprintln(page, strings.TrimRight(line, " "))
	}
}

func writeRuns(page *bytes.Buffer, records []suite.Record) {
	rows := [][]string{{
		"problem", "solver", "status", "check", "columns", "objective", "iter", "cg", "seconds", "MB",
		"prepare", "factor", "subprob", "search", "vertex", "verify",
	}}
	for _, r := range records {
		rows = append(rows, runCells(r))
	}
	align(page, 4, rows)
}

func runCells(r suite.Record) []string {
	if !ran(r) {
		return []string{r.Case, r.Solver, "-", string(r.Verdict)}
	}
	objective, iterations, steps, megabytes := "-", "-", "-", "-"
	if r.Status == tr.Optimal {
		objective = fmt.Sprintf("%.10g", r.Objective)
	}
	if r.Settings != nil || r.Stats.Iterations > 0 {
		iterations = strconv.Itoa(r.Stats.Iterations)
	}
	if r.PeakBytes > 0 {
		megabytes = fmt.Sprintf("%.0f", float64(r.PeakBytes)/1e6)
	}
	var phases []string
	if t := r.Times; r.Settings != nil {
		steps = strconv.Itoa(r.Stats.SteihaugSteps + r.Stats.PCGSteps)
		for _, phase := range []time.Duration{t.Prepare, t.Factor, t.Subproblem, t.Search, t.Vertex, t.Verify} {
			phases = append(phases, seconds(phase))
		}
	}
	return append([]string{
		r.Case, r.Solver, r.Status.String(), string(r.Verdict),
		strconv.Itoa(r.Columns), objective, iterations, steps, seconds(r.Time), megabytes,
	}, phases...)
}

func ran(r suite.Record) bool { return r.Verdict != suite.Failed && r.Verdict != suite.Skipped }

func seconds(d time.Duration) string { return fmt.Sprintf("%.4f", d.Seconds()) }

// writeNotes gives each reason for skipping only once.
func writeNotes(page *bytes.Buffer, records []suite.Record) {
	var notes []string
	for _, r := range records {
		note := fmt.Sprintf("%s: %s, %s: %s", r.Verdict, r.Case, r.Solver, r.Note)
		if r.Verdict == suite.Skipped {
			note = fmt.Sprintf("%s: %s", r.Verdict, r.Note)
		}
		if r.Note != "" && !slices.Contains(notes, note) {
			notes = append(notes, note)
		}
	}
	if len(notes) > 0 {
		fmt.Fprintf(page, "\n%s\n", strings.Join(notes, "\n"))
	}
}

func writeComparison(page *bytes.Buffer, c comparison) {
	fmt.Fprintf(page, "\n%s beside %s %s\n", c.Solver, c.Peer, c.Version)
	rows := [][]string{{"problem", "seconds", c.Peer, "speed-up"}}
	for _, r := range c.Ratios {
		bound := ""
		if r.Limited {
			bound = "<"
		} else if r.PeerLimited {
			bound = ">"
		}
		rows = append(rows, []string{r.Case, seconds(r.Time), seconds(r.PeerTime), bound + factor(r.Speedup)})
	}
	if len(c.Ratios) > 0 {
		mean := []string{fmt.Sprint("geometric mean of ", len(c.Ratios)), "", "", factor(c.Speedup)}
		align(page, 1, append(rows, mean))
	}
	if len(c.LeftOut) > 0 {
		fmt.Fprintln(page, "left out, for want of two times to compare:", strings.Join(c.LeftOut, ", "))
	}
}

// factor has at least three digits, and never an exponent.
func factor(v float64) string {
	return fmt.Sprintf("%.*fx", max(0, 2-int(math.Floor(math.Log10(v)))), v)
}

func writeTotals(page *bytes.Buffer, records []suite.Record) {
	fmt.Fprintln(page)
	totals := tabwriter.NewWriter(page, 0, 0, 2, ' ', 0)
	for _, runs := range groupBy(records, func(r suite.Record) string { return r.Solver }) {
		count, solved := map[suite.Verdict]int{}, 0
		for _, r := range runs {
			count[r.Verdict]++
			if r.Verdict.Solved() {
				solved++
			}
		}
		fmt.Fprintf(totals, "%s\t%d of %d solved", label(runs[0]), solved, len(runs)-count[suite.Skipped])
		for _, v := range []suite.Verdict{suite.Wrong, suite.Differs, suite.Failed, suite.Missed, suite.Skipped} {
			if count[v] > 0 {
				fmt.Fprintf(totals, ", %d %s", count[v], v)
			}
		}
		fmt.Fprintln(totals)
	}
	_ = totals.Flush() // a buffer cannot fail
}

// label names a record's solver in full.
func label(r suite.Record) string {
	if r.Settings != nil {
		return "dikin " + r.Solver
	}
	return r.Solver + " " + r.Version
}

// groupBy keeps the groups, and the records in each, in their first order.
func groupBy[K comparable](records []suite.Record, key func(suite.Record) K) [][]suite.Record {
	var groups [][]suite.Record
	place := map[K]int{}
	for _, r := range records {
		i, ok := place[key(r)]
		if !ok {
			i, groups = len(groups), append(groups, nil)
			place[key(r)] = i
		}
		groups[i] = append(groups[i], r)
	}
	return groups
}
