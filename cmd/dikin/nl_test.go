package main

import (
	"math"
	"os"
	"strconv"
	"strings"
	"testing"
)

const mixture = samples + "mixture.nl"

// equilibrium returns the optimum of mixture.nl, and the price of nitrogen. The amount z of NO has
// z² e = (1 - z/2)(2 - z/2).
func equilibrium() (objective, price float64) {
	a := math.E - 0.25
	z := (math.Sqrt(1.5*1.5+8*a) - 1.5) / (2 * a)
	n, o := 1-z/2, 2-z/2
	return n*math.Log(n) + o*math.Log(o) + z*math.Log(z) + z/2, (math.Log(n) + 1) / 2
}

// changedMixture saves mixture.nl, without its names, with each old text replaced by the new one after it.
func changedMixture(t *testing.T, pairs ...string) string {
	t.Helper()
	return save(t, "model.nl", strings.NewReplacer(pairs...).Replace(contents(t, mixture)))
}

const (
	entropyTerms = "o54\n3\no2\nv0\no43\nv0\no2\nv1\no43\nv1\no2\nv2\no43\nv2\n"
	noIntegers   = " 0 0 0 0 0\t# discrete"
	oneInteger   = " 0 0 0 0 1\t# discrete"
)

func TestEveryCommandTakesNL(t *testing.T) {
	want, _ := equilibrium()
	for _, hessian := range []string{"exact", "differences", "lbfgs"} {
		if dikin(t, "solve", mixture, "--json", "--hessian", hessian).reaches(want).object()["local"] != false {
			t.Errorf("%s: the optimum is not global", hessian)
		}
	}
	piped(t, contents(t, mixture), "solve", "-", "--json").reaches(want)
	dikin(t, "solve", feed, "--hessian", "lbfgs").exits(exitBadInput).logs("--hessian is for the nl format")

	stored, page := scratch(t, "out.csv"), scratch(t, "run.html")
	dikin(t, "solve", mixture, "-o", stored, "--report", page).exits(exitOK).logs("nonlinear program, 2 rows, 3 columns")
	wantTexts(t, contents(t, stored), "column,NO,", "row,oxygen,")
	wantTexts(t, contents(t, page), "nitrogen")
	dikin(t, "check", mixture, stored).exits(exitOK).prints("Verdict verified")
	dikin(t, "check", changedMixture(t, "2 0.5\n", "2 0.6\n"), stored).exits(exitNotShown).prints("NOT verified")
	dikin(t, "solve", mixture, "--warm-start", stored, "--json").reaches(want)

	dikin(t, "info", mixture).exits(exitOK).prints("Format nl", "separable; proved convex")
	dikin(t, "convert", mixture, "-", "--to", "mps").exits(exitBadInput).logs("MPS cannot hold", "it has x log x")

	// The first two variables are 1 - z/2 and 2 - z/2, so this is (z - 2)² + z/2.
	quadratic, converted := changedMixture(t, entropyTerms, "o5\no2\nn2\nv0\nn2\n"), scratch(t, "out.mps")
	dikin(t, "convert", quadratic, converted).exits(exitOK)
	dikin(t, "solve", quadratic, "--json").reaches(0.9375)
	dikin(t, "solve", converted, "--json").reaches(0.9375)

	whole := changedMixture(t, noIntegers, oneInteger)
	dikin(t, "solve", whole).exits(exitBadInput).logs("1 integer variable, such as C3", "give --relax")
	dikin(t, "info", whole).exits(exitOK).prints("solve needs --relax", "proved convex")
	dikin(t, "solve", whole, "--relax", "--json").reaches(want)
}

// askAsAMPL returns the message of the .sol file, and the words after its options.
func askAsAMPL(t *testing.T, path string, options ...string) (message string, words []string) {
	t.Helper()
	stub := strings.TrimSuffix(path, ".nl")
	dikin(t, append([]string{stub, "-AMPL"}, options...)...).exits(exitOK)
	message, rest, _ := strings.Cut(contents(t, stub+".sol"), "\n\nOptions\n3\n1\n1\n0\n")
	rest, _, _ = strings.Cut(rest, "suffix ")
	return message, strings.Fields(rest)
}

func TestAMPLDualsAreRatesInEitherSense(t *testing.T) {
	_, price := equilibrium()
	for sign, path := range map[float64]string{
		1: changedMixture(t), -1: changedMixture(t, "O0 0", "O0 1", "o54", "o16\no54", "2 0.5\n", "2 -0.5\n"),
	} {
		message, words := askAsAMPL(t, path)
		if !strings.HasPrefix(message, "Dikin: optimal; objective") || len(words) != 12 ||
			strings.Join(words[:4], " ") != "2 2 3 3" || strings.Join(words[9:], " ") != "objno 0 0" {
			t.Fatalf("got %q and %q", message, words)
		}
		if got, _ := strconv.ParseFloat(words[4], 64); math.Abs(got-sign*price) > 1e-6 {
			t.Errorf("the dual is %v, want %v", got, sign*price)
		}
	}
}

func TestAMPLSolveCodes(t *testing.T) {
	t.Setenv(amplOptions, "max_iter 1 method='affine'")
	for _, c := range []struct {
		code, message string
		changes       []string
		options       []string
	}{
		{"400", "iteration limit", nil, nil},
		{"0", "optimal", nil, []string{"max_iter=100", "quiet"}},
		{"401", "time limit", nil, []string{"max_iter=100", "time_limit=1e-9"}},
		{"200", "infeasible", []string{"4 4\n", "4 -4\n"}, []string{"max_iter=100"}},
		{"300", "unbounded", []string{entropyTerms, "o16\nv0\n", "4 2\n", "2 2\n"}, []string{"max_iter=100"}},
		{"200", "crossed bounds", []string{"4 4\n", "0 4 3\n"}, nil},
		{"100", "the term abs(", []string{entropyTerms, "o2\nn9\no15\no1\no2\nv0\nv1\nn0.3\n"}, []string{"max_iter=1e3"}},
		{"501", "set the option relax=1", []string{noIntegers, oneInteger}, nil},
		{"0", "optimal", []string{noIntegers, oneInteger}, []string{"max_iter=100", "relax=1"}},
	} {
		message, words := askAsAMPL(t, changedMixture(t, c.changes...), c.options...)
		if !strings.Contains(message, c.message) || words[len(words)-1] != c.code {
			t.Errorf("%q: got %q and %q, want the code %s", c.options, message, words, c.code)
		}
	}
}

func TestAMPLWritesNoAnswerToBadInput(t *testing.T) {
	path := changedMixture(t)
	dikin(t, path, "-AMPL", "tolerance=1").exits(exitBadInput).logs(`unknown option "tolerance"`, "time_limit")
	dikin(t, path, "-AMPL", "tol=2").exits(exitBadInput).logs(`option tol="2"`)
	dikin(t, path+"x", "-AMPL").exits(exitBadInput).logs("cannot open", "model.nlx.nl")
	if _, err := os.Stat(strings.TrimSuffix(path, "nl") + "sol"); err == nil {
		t.Error("there is a .sol file")
	}
	dikin(t, changedMixture(t, "n0\nC1", "o44\nv0\nC1"), "-AMPL").exits(exitBadInput).logs(`:11: constraint "R1" is nonlinear`)
	dikin(t, path, "-AMPL").exits(exitOK).logs("model.sol")
}

func TestAMPLTakesIpoptsOptionsAndGivesItsSuffixes(t *testing.T) {
	// The least (x - 3)² + (y + 1)² with both in [0, 2], from dual values for a row that does not hold.
	const model = "g3 1 1 0\n2 1 1 0 0\n0 1\n0 0\n0 2 0\n0 0 0 1\n0 0 0 0 0\n2 0\n0 0\n0 0 0 0 0\nC0\nn0\n" +
		"O0 0\no0\no5\no0\nv0\nn-3\nn2\no5\no0\nv1\nn1\nn2\nd1\n0 0\nx1\n0 2\nr\n1 9\nb\n0 0 2\n0 0 2\nJ0 2\n0 1\n1 1\n"
	path, options := save(t, "box.nl", model), save(t, "it's.opt", "tol 1d-9 # tight\nmu_strategy adaptive\n")
	run := dikin(t, path, "-AMPL", `option_file_name="`+options+`"`, "max_cpu_time=1e20", `linear_solver="ma27"`, "no_vertex").exits(exitOK)
	run.logs("passed over: mu_strategy, linear_solver", "| Number of Iterations: ").prints("the tolerance 1e-09")
	suffixes := strings.Split(contents(t, strings.TrimSuffix(path, "nl")+"sol"), "suffix ")[1:]
	for k, want := range []struct {
		head string
		x, y float64
	}{{"4 2 3 0 0 rc", -2, 2}, {"4 2 13 0 0 ipopt_zL_out", 0, 2}, {"4 2 13 0 0 ipopt_zU_out", -2, 0}} {
		words := strings.Fields(suffixes[k])
		x, _ := strconv.ParseFloat(words[7], 64)
		y, _ := strconv.ParseFloat(words[9], 64)
		if strings.Join(words[:6], " ") != want.head || math.Hypot(x-want.x, y-want.y) > 1e-6 {
			t.Errorf("got %q, want %v", words, want)
		}
	}
	dikin(t, "-v").exits(exitOK).prints("dikin version v")
}
