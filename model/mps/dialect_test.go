package mps_test

import (
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/mps"
)

const (
	byGLPK       = "* Problem:    p\n* Class:      LP\n* Rows:       1\n* Columns:    1\n* Non-zeros:  1\n* Format:     Free MPS\n*\n"
	byLPSolve    = "*<meta creator='lp_solve v5.5'>\n*<meta origsense='MIN'>\n"
	byLPSolveMax = "*<meta creator='lp_solve v5.5'>\n*<meta origsense='MAX'>\n"
	byPuLP       = "*SENSE:Maximize\n"
	dialectBody  = "ROWS\n N z\nCOLUMNS\n x z 2\nRHS\n b z 10\nENDATA\n"
)

func TestDialects(t *testing.T) {
	for _, c := range []struct{ head, objective, cost, warning string }{
		{"", "min -10", "2", ""},
		{"* Format: Free MPS\n", "min -10", "2", ""},
		{"*SENSE:Minimize\n", "min -10", "2", ""},
		{byGLPK, "min 10", "2", "f:13: GLPK wrote this file"},
		{byGLPK, "min 10", "2", "unless --maximize"},
		{byLPSolve, "min 10", "2", "lp_solve wrote this file"},
		{byLPSolveMax, "max -10", "-2", "f:2: lp_solve negated"},
		{byLPSolveMax + "OBJSENSE\n MAX\n", "max -10", "2", "the constant -10"},
		{byPuLP, "max -10", "2", "f:1: the objective is maximised"},
		{byPuLP + "OBJSENSE\n MIN\n", "min -10", "2", ""},
	} {
		file := c.head + dialectBody
		for _, saved := range []string{file, strings.ToLower(file), " " + strings.ReplaceAll(file, "\n", " \r\n ")} {
			warnings := format.Expect(t, saved, c.objective+"\nx [0, +Inf] "+c.cost)
			if !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
				t.Errorf("%q: got the warnings %q, want %q", c.head, warnings, c.warning)
			}
		}
	}
}

func TestSenseOption(t *testing.T) {
	for _, head := range []string{"", byPuLP, byGLPK, byLPSolveMax, "OBJSENSE MAX\n"} {
		for _, maximize := range []bool{false, true} {
			p, err := mps.Read(t.Context(), strings.NewReader(head+dialectBody), &mps.Options{Maximize: &maximize})
			if err != nil || p.Maximize != maximize {
				t.Errorf("%q, with Maximize %v: got %+v, %v", head, maximize, p, err)
			}
		}
	}
}

func TestLPSolveIntegersHaveNoUpperBound(t *testing.T) {
	format.Expect(t, byLPSolve+"ROWS\n N z\nCOLUMNS\n m 'MARKER' 'INTORG'\n x z 2\nENDATA\n", "min 0\nx [0, +Inf] 2 integer")
}
