package lp_test

import (
	"context"
	"io"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/internal/modeltest"
	"github.com/dikin-go/dikin/model/lp"
)

var format modeltest.Format = func(ctx context.Context, r io.Reader, name string,
	warn func(string)) (*model.Program, error) {
	return lp.Read(ctx, r, &lp.Options{Name: name, Warn: warn})
}

const everything = `\ a comment
Maximize
 gain : 2a - -3e1 b + 4 - [ a^2 + 6 a*b - 2 b ^ 2 ]/2 \ a comment
   + 2e + 1.5 * x[1,-2] + a
Subject To
 one: a + 2
   b - 1 =< 5
 -1 <= a - e <= 1e30
 limit-2: 9 >= b + x[1,-2] >= 2
 end: 3 <= e
 0 >= -5
 - a + a + b > -inf
 empty: = 0
Bounds
 a free
 -INF <= b <= -1
 4 >= e
 x[1,-2] = 1
Generals
 a b
Binaries
 e
Semi-Continuous
End
`

const everythingRead = `max 4
one: [-Inf, 6] 1*a 2*b
R2: [-1, +Inf] 1*a -1*e
limit-2: [2, 9] 1*b 1*x[1,-2]
end: [3, +Inf] 1*e
R5: [-Inf, 5]
R6: [-Inf, +Inf] 1*b
empty: [0, 0]
a [-Inf, +Inf] 3 -1*a -3*b integer
b [-Inf, -1] 30 -3*a 2*b integer
e [0, 1] 2 integer
x[1,-2] [1, 1] 1.5`

func TestSavedForms(t *testing.T) {
	for _, file := range []string{
		everything,
		strings.ToLower(everything),
		strings.ReplaceAll(everything, " ", "\t"),
		strings.ReplaceAll(everything, "\n", " \r\n\r\n"),
		strings.ReplaceAll(everything, "\n", "\n  "),
		strings.ReplaceAll(everything, "\n ", "\n"),
		strings.NewReplacer("Maximize\n", "MAX", "Subject To\n", "s.t.").Replace(everything),
		"\ufeff" + strings.TrimSpace(everything),
	} {
		format.Expect(t, file, everythingRead)
	}
}

func TestVariablesNamedLikeKeywords(t *testing.T) {
	format.Expect(t, "min\n max +\n st\nst\n bin + st >= 1\n end - max <= 2\nbounds\n bin <= 3\n end free\ngen\n bin\nend",
		"min 0\nR1: [1, +Inf] 1*st 1*bin\nR2: [-Inf, 2] -1*max 1*end\n"+
			"max [0, +Inf] 1\nst [0, +Inf] 1\nbin [0, 3] 0 integer\nend [-Inf, +Inf] 0")
}

func TestNamesAndWarnings(t *testing.T) {
	p, warnings, err := format.Read("\\Problem name: a b\nmin\n cost: x\n" +
		"st\n x < 1\n R1: x < 2\n R1: x < 3\nbounds\n y < 1\nend")
	if err != nil || p.Name != "a b" || p.ObjectiveName != "cost" || p.RowNames[0] != "R1_" {
		t.Errorf("got %+v, %v", p, err)
	}
	if !strings.Contains(warnings, "f:7: more than one row") || !strings.Contains(warnings, `f:9: variable "y"`) {
		t.Errorf("got the warnings\n%s", warnings)
	}
	if _, warnings, _ = format.Read("min\n x\nst\nBounds:\n x > -1\nend"); !strings.Contains(warnings, "f:4: ") {
		t.Errorf("a keyword with a colon got the warnings %q", warnings)
	}
}

func TestWhatWouldBeMisreadGetsAWarning(t *testing.T) {
	for objective, want := range map[string]string{
		"2 (x + y)": `f:2: "(x" is read as`, "x/2": `f:2: "x/2" is read as`, "x + y;": `f:2: "y;" is read as`,
		"x(New-York)": `f:2: "x(New" is read as`, "x\n\\* constant term = 3 *\\": "f:3: the constant 3, which GLPK",
		"x(a,b) + r_('A',_'1') + km/h + ~r_1": "",
	} {
		_, warnings, err := format.Read("min\n " + objective + "\nend")
		if err != nil || !strings.HasPrefix(warnings, want) || want == "" && warnings != "" {
			t.Errorf("%q: got %q and %v, want %q", objective, warnings, err, want)
		}
	}
}

func TestBadFiles(t *testing.T) {
	const head = "min\n x\nst\n"
	for _, c := range [][2]string{
		{"NAME\n", "f:1: want Minimize or Maximize"},
		{"max: 3x + 2y;\n", "lp_solve"},
		{"min\n x y\n", `f:2: want +, - or a line with Subject To, found "y"`},
		{"min\n x^2\n", "f:2: want +, - or a line with Subject To, found \"^\"; quadratic terms go inside"},
		{"min\n [ x^2 ]\n", "want / 2"},
		{"min\n [ x^3 ] / 2\n", "f:2: want the exponent 2"},
		{"min\n [ x ] / 2\n", "f:2: want ^ 2"},
		{"min\n 1,5x\n", `f:2: "," is not`},
		{"min\n 1.2.3 x\n", `f:2: "1.2.3" is not`},
		{"min\n −x\n", "f:2: \"−x\" holds the character U+2212"},
		{"min\n x + NaN\n", `f:2: "NaN" is not`},
		{"min\n 1e999 x\n", "f:2: the coefficient"},
		{"min\n inf x\n", "f:2: the coefficient"},
		{"min\n x + inf\n", "constant is infinite"},
		{head + " x >= y\n", "f:4: want a number"},
		{head + " x >= 2 y\n + x <= 1\n", "f:4: want the line to end"},
		{head + " x >= 2 + y\n", "f:4: want the line to end"},
		{head + " x <> 2\n", "f:4: "},
		{head + " 1 <= x >= 0\n", "f:4: the two relations"},
		{head + " 2 <= x <= 1\n", "f:4: the row has crossed bounds"},
		{head + " x + [ x^2 ] <= 1\n", "f:4: quadratic constraints"},
		{head + " b = 1 -> x <= 1\n", "f:4: indicator constraints"},
		{head + "bounds\n x <= -1\n", `f:5: variable "x" has crossed bounds`},
		{head + "bounds\n 2 x <= 1\n", "f:5: want <=, >= or ="},
		{head + "bounds\nst\n", "f:5: \"st\" must come before"},
		{head + "max\n x >= 1\n", "f:5: "},
		{head + "semi\n x\n", "f:5: semi-continuous"},
		{head + "sos\n s1: S1:: x:1\n", "f:5: special ordered"},
		{head + "end\n x >= 1\n", "f:5: want nothing after End"},
	} {
		format.ExpectError(t, c[0]+"end\n", c[1])
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	format.ExpectTruncationsRefused(t, strings.Replace(everything, "end:", "last:", 1))
}

func TestCancel(t *testing.T) { format.ExpectCancelled(t, everything) }

func FuzzRead(f *testing.F) {
	f.Add(everything)
	f.Fuzz(func(t *testing.T, file string) {
		p, _, err := format.Read(file)
		if err != nil {
			if !modeltest.Placed(err) {
				t.Errorf("the error %q has no place", err)
			}
			return
		}
		if _, err := p.Relaxed().Problem(); err != nil {
			t.Error(err)
		}
	})
}
