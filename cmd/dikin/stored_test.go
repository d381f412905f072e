package main

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/solution"
	"github.com/dikin-go/dikin/tr"
)

// The files in solutions-v1 were written by the first release. They must never be written again.
func TestSolutionsOfVersion1StillOpen(t *testing.T) {
	for problem, want := range map[string]tr.Status{
		depots: tr.Optimal, shortage: tr.Infeasible, feed: tr.Optimal, dispatch: tr.Optimal,
		river: tr.Optimal, water: tr.Optimal, "testdata/pipes.max": tr.Optimal,
		"testdata/cycle.min": tr.Unbounded, "testdata/runaway.lp": tr.Unbounded,
		"testdata/conflict.lp": tr.Infeasible,
	} {
		var flags []string
		if problem == water {
			flags = append(flags, waterNodes)
		}
		for _, format := range []string{".json", ".csv"} {
			stored := samples + "solutions-v1/" + strings.TrimSuffix(filepath.Base(problem), filepath.Ext(problem)) + format
			text, err := os.ReadFile(stored)
			if err != nil {
				t.Fatal(err)
			}
			file, err := solution.Read(t.Context(), strings.NewReader(string(text)), stored)
			if err != nil {
				t.Fatal(err)
			}
			if file.Status != want || len(file.X) == 0 || max(file.Columns.Len, file.From.Len) != len(file.X) {
				t.Errorf("%s: %v, with %d values", stored, file.Status, len(file.X))
			}
			dikin(t, append([]string{"check", problem, stored}, flags...)...).exits(0)
			if want == tr.Optimal && (problem != river || format == ".json") {
				again := dikin(t, append([]string{"solve", problem, "--json", "--warm-start", stored}, flags...)...).exits(0).object()
				if got := again["objective"].(float64); math.Abs(got-file.Objective) > 1e-7*math.Abs(got) {
					t.Errorf("%s: %v after a warm start, and %v stored", stored, got, file.Objective)
				}
			}
		}
	}
}
