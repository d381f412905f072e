package mps_test

import (
	"context"
	"io"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/internal/modeltest"
	"github.com/dikin-go/dikin/model/mps"
)

var format modeltest.Format = func(ctx context.Context, r io.Reader, name string,
	warn func(string)) (*model.Program, error) {
	return mps.Read(ctx, r, &mps.Options{Name: name, Warn: warn})
}

const everything = `* a comment
NAME all of it
OBJSENSE
 MAX
OBJNAME gain
ROWS
 N other
 N gain $ a comment
 L l
 G g
 E up
 E down
 L *star
COLUMNS
 a gain 1 l 2
 a other 9 g 3 $ a comment
 m 'MARKER' 'INTORG'
 b up 4
 c down 5 *star 6
 m 'MARKER' 'INTEND'
 d gain -1D1
 e l 7
 f l 8
 a l 0.5
 * a comment
RHS
 rhs l 10 g 20
 up 30 down 40
 rhs gain 2.5
 second l 99
 g 99
RANGES
 rng l -1 g -2
 rng up 3 down -4
BOUNDS
 FR bnd a
 LO bnd c 2
 UP bnd d -3
 MI e
 UP e 1e30
 UP bnd f -1
 LO bnd f -2
 UP second a 0
QUADOBJ
 a a -2
 b a 1
ENDATA
`

const everythingRead = `max -2.5
l: [9, 10] 2.5*a 7*e 8*f
g: [20, 22] 3*a
up: [30, 33] 4*b
down: [36, 40] 5*c
*star: [-Inf, 0] 6*c
a [-Inf, +Inf] 1 -2*a 1*b
b [0, 1] 0 1*a integer
c [2, +Inf] 0 integer
d [-Inf, -3] -10
e [-Inf, +Inf] 0
f [-2, -1] 0`

func TestEverySection(t *testing.T) {
	warnings := format.Expect(t, everything, everythingRead)
	for _, want := range []string{"f:7: rows of type N", "f:30: only the first set in RHS", "f:43: only the first set",
		"f:18: an integer variable", "f:38: a negative upper bound"} {
		if !strings.Contains(warnings, want) {
			t.Errorf("no warning %q among\n%s", want, warnings)
		}
	}
}

func TestSavedForms(t *testing.T) {
	for _, file := range []string{
		strings.ToLower(everything),
		strings.ReplaceAll(everything, " ", "\t"),
		strings.ReplaceAll(everything, "\n", " \r\n\r\n"),
		strings.ReplaceAll(everything, "\n", "\n  "),
		strings.NewReplacer("\n ", "\n").Replace(everything),
		"\ufeff" + strings.TrimSpace(everything),
		strings.Replace(everything, "OBJSENSE\n MAX\nOBJNAME", "OBJSENSE MAXIMIZE\nOBJNAME\n", 1),
		strings.Replace(everything, "1e30", "1.79769313486232e+308", 1),
		strings.Replace(everything, "QUADOBJ", "QSECTION gain", 1),
		strings.Replace(everything, "QUADOBJ", "SOS\nENDATA\nNAME more\nQMATRIX\n a b 1", 1),
	} {
		format.Expect(t, file, everythingRead)
	}
}

const fixedForm = `NAME          FIXED
ROWS
 N  COST
 G  ROW 1
 L  é 2
COLUMNS
    COL 1 A   COST               1.5   ROW 1               2.           00000010
              é 2       0.12345678901234567
    B         é 2                  4   ROW 1                5
RHS
              ROW 1                6
BOUNDS
 UP           COL 1 A              7
 BV           B
ENDATA
`

func TestFixedForm(t *testing.T) {
	const want = "min 0\nROW 1: [6, +Inf] 2*COL 1 A 5*B\né 2: [-Inf, 0] 0.12345678901234566*COL 1 A 4*B\n" +
		"COL 1 A [0, 7] 1.5\nB [0, 1] 0 integer"
	format.Expect(t, fixedForm, want)
	format.Expect(t, strings.ReplaceAll(fixedForm, "é", "\xe9"), want)
}

func TestBadFiles(t *testing.T) {
	const head = "ROWS\n N obj\n E r\nCOLUMNS\n x r 1\n y r 1\n"
	for _, c := range [][2]string{
		{"p min 2 1\n", `f:1: found "p"`},
		{"OBJSENSE\n UP\n", "f:2: OBJSENSE is"},
		{"OBJSENSE\nROWS\n", "f:2: OBJSENSE has no value"},
		{"OBJNAME r\n" + head, "no such row of type N"},
		{"ROWS\n X r\n", "f:2: row type"},
		{"ROWS\n L r\n G r\n", "f:3: row \"r\" is already declared, on line 2"},
		{"ROWS\n N first 2 1 0 0\n", "f:2: a row of type N with a priority, a weight and tolerances is Gurobi's"},
		{head + " z s 1\n", `f:7: "s" is not declared in ROWS`},
		{head + " z r 1 *s 1\n", `f:7: "*s" is not declared`},
		{head + " z ro 1", `f:7: "ro" is not declared in ROWS; the file ends on this line, and may be truncated`},
		{head + " z r NaN\n", `f:7: "NaN" is not a number`},
		{head + " z r 1,5\n", `f:7: "1,5" is not a number`},
		{head + " z r inf\n", "f:7: the coefficient"},
		{head + " z" + strings.Repeat(" r 1", 9) + "\n", "f:7: the line has more pairs"},
		{head + " r 1\n", "f:7: want a name"},
		{head + " x obj 1e308 obj 1e308\n", "not finite"},
		{head + "RHSS\n", "f:7: \"RHSS\" is not a known section"},
		{head + "RHS\n b r\n", `f:8: row "r" has no value`},
		{head + "RHS\n b r 1 r 2\n", "f:8: RHS gives row \"r\" two values"},
		{head + "RHS\n b r 1e30\n", "f:8: row \"r\" of type E"},
		{head + "BOUNDS\n UP b z 1\n", `f:8: "z" is not declared`},
		{head + "BOUNDS\n UP b x\n", "f:8: the bound on \"x\" has no value"},
		{head + "BOUNDS\n LO b x 2\n UP b x 1\n", `f:9: variable "x" has crossed bounds`},
		{head + "BOUNDS\n SC b x 2\n", "f:8: bound type \"SC\": semi-continuous"},
		{head + "SOS\n S1 SOS s 1\n", "f:8: section SOS: special ordered"},
		{head + " s 'MARKER' 'SOSORG'\n", "f:7: special ordered"},
		{head + "QCMATRIX r\n x x 1\n", "quadratic constraints"},
		{head + "QSECTION r\n", "f:7: QSECTION for row \"r\": quadratic constraints"},
		{head + "QUADOBJ\n x y 1\n y x 1\n", "f:8: \"x\" and \"y\" are listed in both orders"},
		{head + "QMATRIX\n x y 1\n", "f:8: \"x\" and \"y\" are listed in one order"},
		{head + "ENDATA\n" + head, "f:8: ROWS must come before"},
	} {
		format.ExpectError(t, c[0]+"ENDATA\n", c[1])
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	format.ExpectTruncationsRefused(t, everything)
}

func TestCancel(t *testing.T) { format.ExpectCancelled(t, everything) }

func FuzzRead(f *testing.F) {
	f.Add(everything)
	f.Add(fixedForm)
	f.Fuzz(func(t *testing.T, file string) {
		p, _, err := format.Read(file)
		if err != nil {
			if !modeltest.Placed(err) {
				t.Errorf("the error %q has no place", err)
			}
			return
		}
		again := rewritten(t, p)
		p.RowNames, p.ColumnNames, again.RowNames, again.ColumnNames = nil, nil, nil, nil
		if got, want := modeltest.Describe(again), modeltest.Describe(p); got != want {
			t.Errorf("writing turned\n%s\ninto\n%s", want, got)
		}
	})
}
