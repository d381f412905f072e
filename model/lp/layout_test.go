package lp_test

import (
	"strings"
	"testing"
)

func TestSeveralItemsOnALine(t *testing.T) {
	const (
		file = "Maximize|obj: 2 a + b + c|Subject To|r: a + b <= 4|a - c >= -1|Bounds|-1 <= a <= 3|b <= 2|c free|" +
			"Generals|a|b|End"
		want = "max 0\nr: [-Inf, 4] 1*a 1*b\nR2: [-1, +Inf] 1*a -1*c\n" +
			"a [-1, 3] 2 integer\nb [0, 2] 1 integer\nc [-Inf, +Inf] 1"
	)
	items := strings.Split(file, "|")
	for breaks := range 1 << (len(items) - 1) {
		var laid strings.Builder
		for k, item := range items {
			laid.WriteString(item + []string{" ", "\n"}[breaks>>k&1])
		}
		format.Expect(t, laid.String(), want)
	}
}

func TestWrappedVariablesNamedLikeKeywords(t *testing.T) {
	for _, word := range []string{"gen", "bin", "int", "semi", "sos", "max"} {
		format.Expect(t, strings.ReplaceAll("Maximize\n obj: 2\n V\nSubject To\n c:\n V\n <= 4\n V\n >= 1\n"+
			"Bounds\n 2 <=\n V\nEnd", "V", word),
			strings.ReplaceAll("max 0\nc: [-Inf, 4] 1*V\nR2: [1, +Inf] 1*V\nV [2, +Inf] 2", "V", word))
	}
	format.Expect(t, "min\n x + 2\ngen\n x\nend", "min 2\nx [0, +Inf] 1 integer")
	format.Expect(t, "min\n  x + 2\n st\n  x >= 1\n gen\n  x\n end", "min 2\nR1: [1, +Inf] 1*x\nx [0, +Inf] 1 integer")
}

func TestSparseFiles(t *testing.T) {
	for file, want := range map[string]string{
		"min\n 2 ...100 + .5 .x\nend":                 "min 0\n...100 [0, +Inf] 2\n.x [0, +Inf] 0.5",
		"Subject To\n x >= 1\nEnd":                    "min 0\nR1: [1, +Inf] 1*x\nx [0, +Inf] 0",
		"Minimize Subject To x >= 1 End":              "min 0\nR1: [1, +Inf] 1*x\nx [0, +Inf] 0",
		"Minimize obj: 7 Subject To End":              "min 7",
		"min\n x\n\\* constant term = -3 *\\\nend":    "min -3\nx [0, +Inf] 1",
		"min\n x + 3\n\\* constant term = 3 *\\\nend": "min 3\nx [0, +Inf] 1",
	} {
		format.Expect(t, file, want)
	}
}

func TestOtherLanguagesAreNamed(t *testing.T) {
	for file, want := range map[string]string{
		"/* Objective function */\nmax: +3 x;\n":             "lp_solve's LP format",
		"// a plan\nmin: x;\n":                               "lp_solve's LP format",
		"c1: x + y >= 2;\n":                                  "lp_solve's LP format",
		"max 3 x\nst\n c1: x <= 2;\n":                        "lp_solve's LP format",
		"Minimize multi-objectives\n first: Priority=2\nEnd": "f:1: this is Gurobi's multi-objective form",
	} {
		format.ExpectError(t, file, want)
	}
}

func TestRunOnItemsAreRefused(t *testing.T) {
	for _, bound := range []string{"x >= 2 y", "x >= 2y <= 5", "x <= 4 - 1", "x free y"} {
		format.ExpectError(t, "min\n x + y\nbounds\n "+bound+"\nend", "f:4: ")
	}
}
