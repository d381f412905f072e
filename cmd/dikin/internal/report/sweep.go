package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
	"github.com/dikin-go/dikin/model/sweep"
	"github.com/dikin-go/dikin/tr"
)

// rankingRows is the length at which a sweep's tables are cut short. The file of results has the rest.
const rankingRows = 200

// Sweep is a finished sweep.
type Sweep struct {
	File, Problem, Version string
	Part, Parts            int
	Time                   time.Duration
	*sweep.Outcome
}

// measure is a number of each result.
type measure struct {
	name string
	of   func(*sweep.Result) float64
	// gain says that more is better.
	gain bool
	// service says that it tells how much is delivered.
	service bool
}

// measures returns the objective, and then the others that the problem has.
func (s *Sweep) measures() []measure {
	others := []measure{
		{"amount sent", func(r *sweep.Result) float64 { return r.Sent }, true, true},
		{"unmet demand", func(r *sweep.Result) float64 { return r.Unmet }, false, true},
		{"travel time", func(r *sweep.Result) float64 { return r.TravelTime }, false, false},
	}
	others = slices.DeleteFunc(others, func(m measure) bool {
		return !slices.ContainsFunc(s.Results, func(r sweep.Result) bool { return !math.IsNaN(m.of(&r)) })
	})
	return slices.Insert(others, 0, measure{"objective", func(r *sweep.Result) float64 { return r.Objective }, s.Maximize, false})
}

// Facts sums the sweep up.
func (s *Sweep) Facts() []problem.Fact {
	base := verdict(s.Base.Status) + ": " + s.Base.Reason
	if s.Base.Status == tr.Optimal {
		base = "optimal, " + problem.Digits(s.Base.Objective, 10)
		for _, m := range s.measures()[1:] {
			if value := m.of(&s.Base); !math.IsNaN(value) {
				base += "; " + m.name + " " + problem.Figure(value)
			}
		}
	}
	scenarios := problem.Grouped(len(s.Results) + s.Left)
	if s.Parts > 0 {
		scenarios += fmt.Sprintf(" in part %d of %d", s.Part, s.Parts)
	}
	if tally := s.tally(); tally != "" {
		scenarios += ": " + tally
	}
	took := problem.Duration(s.Time)
	if s.Kept > 0 {
		took += ", with " + problem.Count(s.Kept, "result") + " kept from before"
	}
	return []problem.Fact{{Label: "Base", Text: base}, {Label: "Scenarios", Text: scenarios}, {Label: "Time", Text: took}}
}

func verdict(status tr.Status) string { return strings.ReplaceAll(status.String(), "_", " ") }

func (s *Sweep) tally() string {
	counts := map[tr.Status]int{}
	for _, r := range s.Results {
		counts[r.Status]++
	}
	var parts []string
	for _, status := range []tr.Status{tr.Optimal, tr.Infeasible, tr.Unbounded, tr.Stalled, tr.IterationLimit, tr.TimeLimit} {
		if counts[status] > 0 {
			parts = append(parts, problem.Grouped(counts[status])+" "+verdict(status))
		}
	}
	if s.Left > 0 {
		parts = append(parts, problem.Grouped(s.Left)+" left")
	}
	return strings.Join(parts, ", ")
}

// split returns the ranking in two: the results without an objective, and the optima.
func (s *Sweep) split() (others, optima []sweep.Result) {
	ranked := s.Ranked()
	if first := slices.IndexFunc(ranked, func(r sweep.Result) bool { return r.Status == tr.Optimal }); first >= 0 {
		return ranked[:first], ranked[first:]
	}
	return ranked, nil
}

// Tables ranks the results, with the worst first and up to a limit in each table.
func (s *Sweep) Tables(limit int) (tables []problem.Table) {
	add := func(t problem.Table, results []sweep.Result, row func(*sweep.Result) []string) {
		for k := range min(len(results), limit) {
			t.Rows = append(t.Rows, row(&results[k]))
		}
		if t.Omitted = len(results) - len(t.Rows); len(results) > 0 {
			tables = append(tables, t)
		}
	}
	others, optima := s.split()
	add(problem.Table{Title: "Without an optimum", Header: []string{"scenario", "status", "reason"}, Labels: 3}, others,
		func(r *sweep.Result) []string { return []string{r.Scenario, verdict(r.Status), r.Reason} })

	ranking := problem.Table{Title: "Optima, the worst first", Header: []string{"scenario"}, Labels: 1}
	measures := s.measures()
	slices.Reverse(measures)
	for _, m := range measures {
		ranking.Header = append(ranking.Header, m.name)
	}
	compared := s.Base.Status == tr.Optimal
	if compared {
		ranking.Header = append(ranking.Header, "change", "%")
	}
	if slices.ContainsFunc(optima, func(r sweep.Result) bool { return r.Reason != "" }) {
		ranking.Title = "Local optima, the worst first"
	}
	add(ranking, optima, func(r *sweep.Result) []string {
		row := []string{r.Scenario}
		for _, m := range measures {
			row = append(row, strings.TrimSuffix(problem.Figure(m.of(r)), "NaN"))
		}
		if compared {
			change := shownChange(r.Objective, s.Base.Objective)
			row = append(row, signed(change, 5), signed(100*change/math.Abs(s.Base.Objective), 3))
		}
		return row
	})
	return tables
}

// shownChange leaves out the digits that the default tolerance does not make good.
func shownChange(value, base float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(1+math.Abs(base)))) - 7)
	return unit * math.Round((value-base)/unit)
}

func signed(v float64, digits int) string {
	switch {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return ""
	case v > 0:
		return "+" + problem.Digits(v, digits)
	}
	return problem.Digits(v, digits)
}

// charts puts any change in service first. Costs are then not called better or worse, since delivering less costs less.
func (s *Sweep) charts(optima []sweep.Result) []*chart {
	var services, costs []*chart
	for _, m := range s.measures() {
		if c := newChart(m, &s.Base, optima); m.service && c.low < c.high {
			services = append(services, c)
		} else if !m.service {
			costs = append(costs, c)
		}
	}
	for _, c := range costs {
		c.neutral = c.neutral || len(services) > 0
	}
	return append(services, costs...)
}

// WriteHTML writes the page.
func (s *Sweep) WriteHTML(w io.Writer) error {
	p := newPage(w, s.File, "what-ifs", s.Problem)
	others, optima := s.split()
	tone := "good"
	if s.Left > 0 || slices.ContainsFunc(others, func(r sweep.Result) bool { return !r.Proved() }) {
		tone = "open"
	} else if len(others) > 0 {
		tone = "bad"
	}
	p.printf(`<section class="verdict %s"><h2>%s</h2><dl>`, tone, cmp.Or(s.tally(), "no scenarios"))
	for _, f := range s.Facts() {
		if f.Label == "Scenarios" {
			f.Text, _, _ = strings.Cut(f.Text, ":")
		}
		p.printf(`<div><dt>%s</dt><dd>%s</dd></div>`, f.Label, f.Text)
	}
	p.printf(`</dl></section>`)
	for _, c := range s.charts(optima) {
		c.write(p, len(others))
	}
	for _, t := range s.Tables(rankingRows) {
		writeTables(p, []problem.Table{t})
	}
	return p.close(s.Version)
}
