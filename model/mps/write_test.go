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
	names := []string{"x", "RHS", "1$", "*", "7", "BND", "a_name_of_more_than_eight_letters", "MARKER", "é"}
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
	p.ColumnNames = []string{"$1", "-", "'MARKER'", "_-", "a b"}
	want = []string{"_$1", "_-_2", "_'MARKER'", "_-", "a_b"}
	if got := rewritten(t, p).ColumnNames; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestWrittenFileSuitsFreeReaders(t *testing.T) {
	var b model.Builder
	b.Variable("BND", 1, 2, 1)
	b.Between("RHS", model.Terms{"BND": 1}, 1, 3)
	b.Between("two words", model.Terms{"BND": 1}, 1, 1)
	p, _ := b.Program()
	var file strings.Builder
	if err := mps.Write(&file, p); err != nil {
		t.Fatal(err)
	}
	words := strings.Join(strings.Fields(file.String()), " ")
	for _, want := range []string{"NAME UNNAMED FREE", "RHS1 RHS 1 RHS1 two_words 1", "LO BND1 BND 1"} {
		if !strings.Contains(words, want) {
			t.Errorf("no %q in\n%s", want, &file)
		}
	}
}

func TestCaveats(t *testing.T) {
	for want, change := range map[string]func(*model.Builder){
		"":          func(*model.Builder) {},
		"OBJSENSE":  func(b *model.Builder) { b.Maximize = true },
		"3, for -3": func(b *model.Builder) { b.Constant = 3 },
		"QUADOBJ":   func(b *model.Builder) { b.Quadratic("x", "x", 1) },
		"160 bytes": func(b *model.Builder) { b.Variable(strings.Repeat("y", 160), 0, 1, 1) },
	} {
		var b model.Builder
		b.Variable("x", 0, 1, 1)
		change(&b)
		p, _ := b.Program()
		if got := mps.Caveats(p); len(got) != min(len(want), 1) || !strings.Contains(strings.Join(got, ""), want) {
			t.Errorf("got %q, want %q", got, want)
		}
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
