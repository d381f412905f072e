package main

import (
	"fmt"

	"github.com/dikin-go/dikin/cmd/dikin/internal/console"
	"github.com/dikin-go/dikin/cmd/dikin/internal/report"
	"github.com/dikin-go/dikin/model/sweep"
	"github.com/dikin-go/dikin/tr"
)

func (s *sweeper) lacksClosings(r *report.Sweep) bool {
	return s.plan.CloseEach && r.Base.Status != tr.Optimal
}

// summarize prints the summary for people, which gives way on standard output to the one for programs.
func (s *sweeper) summarize(r *report.Sweep) error {
	var page console.Page
	page.Facts(r.Facts())
	page.Tables(r.Tables(summaryRows)...)
	std := &s.solver
	std.log.Printf("")
	if !std.json {
		return show(std.out, page.String())
	}
	if !std.quiet {
		fmt.Fprint(std.err, page.String())
	}
	summary := sweepSummary{
		Base: scenarioOf(r.Base), Results: []scenarioSummary{}, Kept: r.Kept, Left: r.Left, SolveSeconds: r.Time.Seconds(),
	}
	for _, result := range r.Results {
		summary.Results = append(summary.Results, scenarioOf(result))
	}
	return writeJSON(std.out, summary)
}

type sweepSummary struct {
	Base         scenarioSummary   `json:"base"`
	Results      []scenarioSummary `json:"results"`
	Kept         int               `json:"kept"`
	Left         int               `json:"left"`
	SolveSeconds float64           `json:"solve_seconds"`
}

// scenarioSummary has the columns of the results, by the same names.
type scenarioSummary struct {
	Scenario       string    `json:"scenario"`
	Status         tr.Status `json:"status"`
	Objective      *float64  `json:"objective"`
	Change         *float64  `json:"change"`
	RelativeChange *float64  `json:"relative_change"`
	Sent           *float64  `json:"sent,omitempty"`
	Unmet          *float64  `json:"unmet,omitempty"`
	TravelTime     *float64  `json:"travel_time,omitempty"`
	Iterations     int       `json:"iterations"`
	Pivots         int       `json:"pivots"`
	Reason         string    `json:"reason"`
}

func scenarioOf(r sweep.Result) scenarioSummary {
	return scenarioSummary{
		Scenario: r.Scenario, Status: r.Status, Reason: r.Reason, Iterations: r.Iterations, Pivots: r.Pivots,
		Objective: ifFinite(r.Objective), Change: ifFinite(r.Change), RelativeChange: ifFinite(r.RelativeChange),
		Sent: ifFinite(r.Sent), Unmet: ifFinite(r.Unmet), TravelTime: ifFinite(r.TravelTime),
	}
}
