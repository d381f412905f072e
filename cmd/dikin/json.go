package main

import (
	"context"
	"encoding/json"
	"errors"
	"io"

	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
	"github.com/dikin-go/dikin/cmd/dikin/internal/report"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr"
)

// measures are the fields that solve and check both print. A number that is missing or not finite is null.
type measures struct {
	Status         tr.Status           `json:"status"`
	Reason         string              `json:"reason"`
	Objective      *float64            `json:"objective"`
	PrimalResidual *float64            `json:"primal_residual"`
	DualResidual   *float64            `json:"dual_residual"`
	Gap            *float64            `json:"gap"`
	RelativeGap    *float64            `json:"relative_gap,omitempty"`
	Sent           *float64            `json:"sent,omitempty"`
	Unmet          *float64            `json:"unmet,omitempty"`
	Prices         map[string]*float64 `json:"prices,omitempty"`
}

func measuresOf(a *problem.Answer) measures {
	m := measures{
		Status: a.Status, Reason: a.Reason, PrimalResidual: ifFinite(a.Residuals.Primal),
		DualResidual: ifFinite(a.Residuals.Dual), Gap: ifFinite(a.Residuals.Gap),
	}
	if a.RelativeGap != nil {
		m.RelativeGap = ifFinite(*a.RelativeGap)
	}
	if a.HasObjective() {
		m.Objective, m.Sent, m.Prices = &a.Objective, a.Sent, make(map[string]*float64)
		m.Unmet = a.Unmet
		for _, limit := range a.Limits {
			m.Prices[limit.Name] = ifFinite(limit.Price)
		}
	}
	return m
}

func ifFinite(v float64) *float64 {
	if !vec.Finite(v) {
		return nil
	}
	return &v
}

type summary struct {
	measures
	Local              bool               `json:"local"`
	Optima             int                `json:"optima,omitempty"`
	Vertex             bool               `json:"vertex"`
	Basis              bool               `json:"basis"`
	Iterations         int                `json:"iterations"`
	PhaseOneIterations int                `json:"phase_one_iterations"`
	CGIterations       int                `json:"cg_iterations"`
	Factorizations     int                `json:"factorizations"`
	Pivots             int                `json:"pivots"`
	Preconditioner     string             `json:"preconditioner"`
	ReadSeconds        float64            `json:"read_seconds"`
	SolveSeconds       float64            `json:"solve_seconds"`
	PhaseSeconds       map[string]float64 `json:"phase_seconds"`
}

func summaryOf(r *report.Run) summary {
	a, stats := r.Answer, r.Answer.Stats
	s := summary{
		measures: measuresOf(a), Local: a.Local, Optima: a.Optima, Vertex: a.Vertex, Basis: a.Basis != nil,
		Iterations: stats.Iterations, PhaseOneIterations: stats.PhaseOneIterations,
		CGIterations: stats.SteihaugSteps + stats.PCGSteps, Factorizations: stats.Factorizations,
		Pivots: stats.Pivots, Preconditioner: stats.Projection,
		ReadSeconds: r.ReadTime.Seconds(), SolveSeconds: r.SolveTime.Seconds(), PhaseSeconds: map[string]float64{},
	}
	for _, phase := range a.Phases() {
		s.PhaseSeconds[phase.Name] = phase.Time.Seconds()
	}
	return s
}

// failure is what --json prints for a run that ended before it had an answer.
func failure(err error) any {
	if errors.Is(err, context.Canceled) {
		return summary{
			measures:     measures{Status: tr.Interrupted, Reason: "the run was cancelled before it had a point"},
			PhaseSeconds: map[string]float64{},
		}
	}
	return map[string]string{"error": err.Error()}
}

func writeJSON(out io.Writer, v any) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(v)
}
