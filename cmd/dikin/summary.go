package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/dikin-go/dikin/cmd/dikin/internal/console"
	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
	"github.com/dikin-go/dikin/cmd/dikin/internal/report"
	"github.com/dikin-go/dikin/tr"
)

// summaryRows is the length at which a table in the terminal is cut short. The solution file has the rest.
const summaryRows = 10

// summarize prints the summary for people, which gives way on standard output to the one for programs.
func (s *solver) summarize(r *report.Run) error {
	s.log.Printf("")
	if !s.json {
		return show(s.out, summaryText(r))
	}
	if !s.quiet {
		fmt.Fprint(s.err, summaryText(r))
	}
	return writeJSON(s.out, summaryOf(r))
}

func show(out io.Writer, text string) error {
	_, err := io.WriteString(out, text)
	return err
}

func summaryText(r *report.Run) string {
	a := r.Answer
	facts := []problem.Fact{{Label: "Status", Text: a.Verdict()}, {Label: "Reason", Text: a.Reason}}
	facts = append(append(facts, a.Measures()...), a.Work(r.Method)...)
	facts = append(facts, problem.Fact{
		Label: "Time", Text: problem.Duration(r.ReadTime) + " to read, " + problem.Duration(r.SolveTime) + " to solve",
	})
	var phases []string
	for _, phase := range a.Phases() {
		phases = append(phases, phase.Name+" "+problem.Duration(phase.Time))
	}
	if len(phases) > 0 {
		facts = append(facts, problem.Fact{Label: "Phases", Text: strings.Join(phases, ", ")})
	}
	var page console.Page
	page.Facts(facts)
	if a.Status != tr.Optimal || a.Ranges != nil {
		page.Tables(a.Evidence(summaryRows)...)
	}
	return page.String()
}
