package report

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"runtime"

	"github.com/dikin-go/dikin/bench/suite"
	"github.com/dikin-go/dikin/tr"
)

// formatVersion rises when a field of the JSON changes its meaning or goes.
const formatVersion = 1

// field is a named value of a run. A nil value does not apply to that run.
type field struct {
	name  string
	value any
}

func when(applies bool, value any) any {
	if applies {
		return value
	}
	return nil
}

// fields are the same for CSV and JSON.
func fields(r suite.Record) []field {
	var s tr.Settings
	dikin := r.Settings != nil
	if dikin {
		s = *r.Settings
	}
	measured, detailed := ran(r), dikin && ran(r)
	return []field{
		{"problem", r.Case}, {"series", r.Series}, {"rows", r.Rows}, {"columns", r.Columns},
		{"solver", r.Solver}, {"version", when(!dikin, r.Version)},
		{"method", when(dikin, s.Method)}, {"preconditioner", when(dikin, s.Projection)},
		{"threads", when(dikin, s.Threads)},
		{"status", when(measured, r.Status)}, {"check", r.Verdict},
		{"objective", when(r.Status == tr.Optimal, r.Objective)},
		{"iterations", when(detailed || r.Stats.Iterations > 0, r.Stats.Iterations)},
		{"steihaug_steps", when(detailed, r.Stats.SteihaugSteps)},
		{"pcg_steps", when(detailed, r.Stats.PCGSteps)},
		{"factorizations", when(detailed, r.Stats.Factorizations)},
		{"pivots", when(detailed, r.Stats.Pivots)},
		{"algorithm", when(r.Stats.Projection != "", r.Stats.Projection)},
		{"repeats", r.Repeats},
		{"seconds", when(measured, r.Time.Seconds())},
		{"prepare_seconds", when(detailed, r.Times.Prepare.Seconds())},
		{"factor_seconds", when(detailed, r.Times.Factor.Seconds())},
		{"subproblem_seconds", when(detailed, r.Times.Subproblem.Seconds())},
		{"search_seconds", when(detailed, r.Times.Search.Seconds())},
		{"vertex_seconds", when(detailed, r.Times.Vertex.Seconds())},
		{"verify_seconds", when(detailed, r.Times.Verify.Seconds())},
		{"phase_one_seconds", when(detailed, r.Times.PhaseOne.Seconds())},
		{"peak_bytes", when(r.PeakBytes > 0, r.PeakBytes)},
		{"note", r.Note},
	}
}

// CSV writes a header, and a line for each record.
func CSV(w io.Writer, records []suite.Record) error {
	lines := make([][]string, 1+len(records))
	for _, f := range fields(suite.Record{}) {
		lines[0] = append(lines[0], f.name)
	}
	for i, r := range records {
		for _, f := range fields(r) {
			cell := ""
			if f.value != nil {
				cell = fmt.Sprint(f.value)
			}
			lines[1+i] = append(lines[1+i], cell)
		}
	}
	return csv.NewWriter(w).WriteAll(lines)
}

// IsCSV reports whether r starts as [CSV] does, or is empty.
func IsCSV(r io.Reader) bool {
	const start = "problem,series,"
	head, err := io.ReadAll(io.LimitReader(r, int64(len(start))))
	return err == nil && (len(head) == 0 || string(head) == start)
}

type object = map[string]any

// JSON writes one object, with the machine, the records and the comparisons.
func JSON(w io.Writer, records []suite.Record) error {
	runs, comparisons := []object{}, []object{}
	for _, r := range records {
		run := object{}
		for _, f := range fields(r) {
			run[f.name] = f.value
		}
		runs = append(runs, run)
	}
	for _, c := range compare(records) {
		speedups := object{}
		for _, r := range c.Ratios {
			speedups[r.Case] = r.Speedup
		}
		comparisons = append(comparisons, object{
			"solver": c.Solver, "peer": c.Peer, "version": c.Version, "speedups": speedups,
			"geometric_mean": when(len(c.Ratios) > 0, c.Speedup), "left_out": append([]string{}, c.LeftOut...),
		})
	}
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(object{
		"format_version": formatVersion,
		"machine": object{
			"go": runtime.Version(), "os": runtime.GOOS, "arch": runtime.GOARCH, "cpus": runtime.NumCPU(),
		},
		"runs": runs, "comparisons": comparisons,
	})
}
