package main

import (
	"testing"
)

func TestPlansAreRunAndWritten(t *testing.T) {
	stdout, _ := invoke(t, 0, "run --family expansion,scenarios --arcs 120 --copies 8 --cost linear")
	contains(t, stdout, "expansion-120x8-linear-1", "scenarios-120x8-linear-1", "2 of 2 solved")

	t.Chdir(t.TempDir())
	invoke(t, 0, "generate --family power-grid --arcs 120 plan.mps")
	contains(t, content(t, "plan.mps"), "power-grid-120x10-quadratic-1", "QUADOBJ")
	stdout, _ = invoke(t, 0, "run plan.mps")
	contains(t, stdout, "1 of 1 solved")
}
