package main

import (
	"math"
	"path/filepath"
	"testing"
)

// Each file says what is extreme about it. NaN stands for infeasible.
func TestExtremeNumbers(t *testing.T) {
	for file, want := range map[string]float64{
		"capacity-1e15.max": 18.95, "capacity-maxint.max": 6, "capacity-maxint-real.max": 5.25, "whole-flows.min": 6,
		"one-unit-over.min": math.NaN(), "one-unit-short.min": math.NaN(), "slight-and-plain-conflict.lp": math.NaN(),
		"cost-1e12.min": 1.37, "cost-1e30.min": 56, "cost-inf.min": 9, "tiny-rhs.lp": -245000, "tiny-mass.min": 2,
		"near-parallel.lp": 4.44829713, "doubling-chain.lp": 1 << 60,
	} {
		for _, flag := range []string{"--method=primal-dual", "--no-vertex", "--method=affine"} {
			path, saved := "testdata/extremes/"+file, filepath.Join(t.TempDir(), "saved.json")
			result := dikin(t, "solve", path, "--json", "-o", saved, flag).object()
			got, _ := result["objective"].(float64)
			switch {
			case math.IsNaN(want) && result["status"] == "infeasible":
			case result["status"] == "optimal" && math.Abs(got-want) <= 1e-7*math.Abs(want):
			default:
				t.Errorf("%s %s: %v at %v, want %v", file, flag, result["status"], got, want)
				continue
			}
			dikin(t, "check", path, saved).exits(0)
		}
	}
}
