package mps_test

import (
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/internal/modeltest"
	"github.com/dikin-go/dikin/model/mps"
)

func rewritten(t *testing.T, p *model.Program) *model.Program {
	t.Helper()
	var file strings.Builder
	if err := mps.Write(&file, p); err != nil {
		t.Fatal(err)
	}
	again, _, err := format.Read(file.String())
	if err != nil {
		t.Fatalf("%v in\n%s", err, &file)
	}
	return again
}

func randomProgram(random *rand.Rand) (*model.Program, error) {
	number := func() float64 { return math.Ldexp(random.NormFloat64(), 30*random.IntN(3)-30) }
	interval := func() (lower, upper float64) {
		a, b, inf := number(), number(), math.Inf(1)
		choices := [][2]float64{{min(a, b), max(a, b)}, {a, a}, {a, inf}, {-inf, a}, {-inf, inf},
			{0, inf}, {0, a * a / 1e9}}
		c := choices[random.IntN(len(choices))]
		return c[0], c[1]
	}
	names := []string{"x", "RHS", "$1", "*", "7", "BND", "a_name_of_more_than_eight_letters", "'MARKER'", "é"}
	pick := func() string { return names[random.IntN(len(names))] }
	b := model.Builder{Maximize: random.IntN(2) == 0, Constant: number()}
	var integer []bool
	for _, name := range names {
		lower, upper := interval()
		b.Variable(name, lower, upper, number()*float64(random.IntN(2)))
		integer = append(integer, random.IntN(3) == 0)
	}
	for _, name := range names[:random.IntN(len(names))] {
		lower, upper := interval()
		b.Between(name, model.Terms{pick(): number(), pick(): number()}, lower, upper)
		b.Quadratic(pick(), pick(), number())
	}
	p, err := b.Program()
	if err == nil {
		p.Integer = integer
	}
	return p, err
}

func TestRoundTripIsExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		p, err := randomProgram(random)
		if err != nil {
			t.Fatal(err)
		}
		if got, want := modeltest.Describe(rewritten(t, p)), modeltest.Describe(p); got != want {
			t.Fatalf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestRangesThatNoFloatSpans(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var b model.Builder
	b.Variable("x", 0, 1, 0)
	for i := range 1000 {
		b.Between(strconv.Itoa(i), nil, -random.Float64(), random.Float64())
	}
	p, _ := b.Program()
	again := rewritten(t, p)
	if !slices.Equal(again.RowLower, p.RowLower) || !slices.Equal(again.RowUpper, p.RowUpper) {
		t.Error("a range changed")
	}
}

func TestWrittenNames(t *testing.T) {
	p := &model.Program{Cost: make([]float64, 5), ColumnNames: []string{"New York", "New_York", "", "a\nb", "C3"}}
	want := []string{"New_York_1", "New_York", "C3", "a_b", "C3_5"}
	if got := rewritten(t, p).ColumnNames; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	p, _, _ = format.Read(strings.ReplaceAll(fixedForm, "é", "$"))
	if got := modeltest.Describe(rewritten(t, p)); got != modeltest.Describe(p) {
		t.Errorf("the fixed form's names changed:\n%s", got)
	}
}

func TestWriteErrors(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	if err := mps.Write(w, &model.Program{Cost: []float64{1}}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
	if err := mps.Write(io.Discard, &model.Program{Cost: []float64{math.NaN()}}); err == nil {
		t.Error("NaN was written")
	}
}
