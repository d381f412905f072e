package mps_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/mps"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// seededProgram is feasible and bounded. With whole numbers most of its vertices are degenerate.
func seededProgram(t *testing.T, rng *rand.Rand, whole bool) *model.Program {
	rows, cols := 3+rng.IntN(10), 3+rng.IntN(15)
	draw := func(size float64) float64 {
		if whole {
			return math.Round(size * rng.Float64())
		}
		return size * (0.05 + rng.Float64())
	}
	p, a, value := &model.Program{Lower: make([]float64, cols)}, sparse.NewBuilder(rows, cols), make([]float64, rows)
	for j := range cols {
		x := draw(2)
		p.Cost, p.Upper = append(p.Cost, draw(4)-2), append(p.Upper, x+1+draw(2))
		for _, i := range rng.Perm(rows)[:3] {
			entry := math.Copysign(1+draw(2), rng.NormFloat64())
			a.Add(i, j, entry)
			value[i] += entry * x
		}
	}
	for i, v := range value {
		ends := [][2]float64{{v - draw(1), math.Inf(1)}, {math.Inf(-1), v + draw(1)}, {v - 1, v + 1}, {v, v}}[i%4]
		p.RowLower, p.RowUpper = append(p.RowLower, ends[0]), append(p.RowUpper, ends[1])
	}
	var err error
	if p.A, err = a.CSR(); err != nil {
		t.Fatal(err)
	}
	return p
}

// glpkRanges has GLPK start from our basis, which it must find optimal. It returns the range of the value and that of
// the cost, for each row and then each column.
func glpkRanges(t *testing.T, p *model.Program, basis *tr.Basis) (ranges [][2]tr.Range) {
	var program, start bytes.Buffer
	if err := mps.Write(&program, p); err != nil {
		t.Fatal(err)
	}
	fmt.Fprintf(&start, "s bas %d %d f f 0\n", len(basis.Rows), len(basis.Columns))
	for kind, positions := range [][]tr.Position{basis.Rows, basis.Columns} {
		for k, position := range positions {
			fmt.Fprintf(&start, "%c %d %c 0 0\n", "ij"[kind], k+1, position.String()[0])
		}
	}
	dir := t.TempDir()
	for name, text := range map[string]string{"p.mps": program.String(), "start": start.String() + "e o f\n"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	glpsol := exec.CommandContext(t.Context(), "glpsol", "--freemps", "p.mps", "--ini", "start", "--ranges", "ranges")
	glpsol.Dir = dir
	log, err := glpsol.CombinedOutput()
	if err != nil || !regexp.MustCompile(`(?m)^\* +0: .*\nOPTIMAL`).Match(log) {
		t.Fatalf("GLPK did not take the basis for optimal: %v\n%s", err, log)
	}
	report, err := os.ReadFile(filepath.Join(dir, "ranges"))
	if err != nil {
		t.Fatal(err)
	}
	for _, lines := range regexp.MustCompile(`(?m)^ +\d+ .{12} (?:BS|N[LUS]) .{42}(.{14})(.{14}).*\n.{65}(.{14})(.{14})`).FindAllStringSubmatch(string(report), -1) {
		number := func(k int) float64 {
			v, _ := strconv.ParseFloat(strings.TrimSpace(lines[k]), 64) // a lone point is zero
			return v
		}
		ranges = append(ranges, [2]tr.Range{{Low: number(1), High: number(3)}, {Low: number(2), High: number(4)}})
	}
	return ranges
}

func TestRangesAgreeWithGLPK(t *testing.T) {
	if _, err := exec.LookPath("glpsol"); err != nil || testing.Short() {
		t.Skip("this runs GLPK's glpsol")
	}
	for seed := range uint64(60) {
		p := seededProgram(t, rand.New(rand.NewPCG(seed, 3)), seed%2 == 0)
		r, err := p.Solve(t.Context(), &tr.Settings{Ranges: true})
		if err != nil || r.Ranges == nil {
			t.Fatalf("seed %d: %v, %v", seed, r, err)
		}
		rows, cols := p.Dims()
		theirs := glpkRanges(t, p, r.Basis)
		if len(theirs) != rows+cols {
			t.Fatalf("seed %d: GLPK's report has %d ranges, want %d", seed, len(theirs), rows+cols)
		}
		compare := func(what string, k int, got, want tr.Range) {
			near := func(a, b float64) bool { return a == b || math.Abs(a-b) <= 2e-5*(1+math.Abs(a)) }
			if !near(got.Low, want.Low) || !near(got.High, want.High) {
				t.Errorf("seed %d, %s %d: %v, and GLPK has %v", seed, what, k, got, want)
			}
		}
		// GLPK lets the bound that holds pass the other one.
		compareBound := func(what string, k int, position tr.Position, got, want tr.Range, lower, upper float64) {
			if position == tr.AtLower && lower < upper {
				want.High = min(want.High, upper)
			} else if lower < upper {
				want.Low = max(want.Low, lower)
			}
			if position != tr.Basic {
				compare(what, k, got, want)
			}
		}
		for i, position := range r.Basis.Rows {
			compareBound("row", i, position, r.Ranges.RHS[i], theirs[i][0], p.RowLower[i], p.RowUpper[i])
		}
		for j, position := range r.Basis.Columns {
			held := map[tr.Position]tr.Range{tr.AtLower: r.Ranges.Lower[j], tr.AtUpper: r.Ranges.Upper[j]}[position]
			compareBound("bound", j, position, held, theirs[rows+j][0], p.Lower[j], p.Upper[j])
			compare("cost", j, r.Ranges.Cost[j], theirs[rows+j][1])
		}
	}
}
