package presolve_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
)

var inf = math.Inf(1)

// line is a row or a column with its planted value and multiplier.
type line struct{ lower, upper, value, dual float64 }

// planted is a random program around a known optimum. Its data are small integers, so planting rounds nothing.
type planted struct {
	rng        *rand.Rand
	rows, cols []line
	a          map[[2]int]float64
	curvature  map[int]float64
	tilt       map[int]float64 // added to the costs
	spared     map[[2]int]bool // the rows (i, -1) and columns (-1, j) whose multipliers spoil leaves out
}

func (p *planted) small(size int) float64 { return float64(p.rng.IntN(2*size+1) - size) }

func (p *planted) nonzero() float64 { return float64((1 + p.rng.IntN(4)) * (1 - 2*p.rng.IntN(2))) }

// around returns bounds that hold at v, with a multiplier that suits them.
func (p *planted) around(v float64) line {
	away := func() float64 { return []float64{1, 3, 20, inf, inf}[p.rng.IntN(5)] }
	switch p.rng.IntN(4) {
	case 0:
		return line{v, v + away(), v, float64(p.rng.IntN(4))}
	case 1:
		return line{v - away(), v, v, -float64(p.rng.IntN(4))}
	}
	return line{v - away(), v + away(), v, 0}
}

func (p *planted) equalTo(v float64) line { return line{v, v, v, p.small(3)} }

func (p *planted) someRows(n int) []int { return p.rng.Perm(len(p.rows))[:n] }
func (p *planted) someCols(n int) []int { return p.rng.Perm(len(p.cols))[:n] }

// addColumn adds a column with random entries in the given rows, whose bounds move with their values.
func (p *planted) addColumn(c line, rows ...int) int {
	p.cols = append(p.cols, c)
	for _, i := range rows {
		p.set(i, len(p.cols)-1, p.nonzero())
	}
	return len(p.cols) - 1
}

func (p *planted) set(i, j int, a float64) {
	r, change := &p.rows[i], (a-p.a[[2]int{i, j}])*p.cols[j].value
	p.a[[2]int{i, j}], r.lower, r.upper, r.value = a, r.lower+change, r.upper+change, r.value+change
}

// addRow adds a row with random entries in the given columns. r is relative to its value.
func (p *planted) addRow(r line, cols ...int) int {
	p.rows = append(p.rows, r)
	for _, j := range cols {
		p.set(len(p.rows)-1, j, p.nonzero())
	}
	return len(p.rows) - 1
}

func newPlanted(seed uint64) *planted {
	p := &planted{
		rng: rand.New(rand.NewPCG(seed, 1)), a: map[[2]int]float64{},
		curvature: map[int]float64{}, tilt: map[int]float64{}, spared: map[[2]int]bool{},
	}
	for range 4 + p.rng.IntN(4) {
		if p.rng.IntN(2) == 0 {
			p.addRow(p.equalTo(0))
		} else {
			p.addRow(p.around(0))
		}
	}
	for range 7 + p.rng.IntN(6) {
		p.addColumn(p.around(p.small(5)), p.someRows(2+p.rng.IntN(3))...)
	}
	return p
}

// curve gives some of the columns curvature.
func (p *planted) curve() {
	for _, j := range p.someCols(len(p.cols) / 3) {
		p.curvature[j] = float64(1 + p.rng.IntN(3))
	}
}

// spoil asks for a cost below the optimum. The proof of that conflict needs the planted multipliers.
func (p *planted) spoil() {
	costs := make([]float64, len(p.cols))
	for j, c := range p.cols {
		if !p.spared[[2]int{-1, j}] {
			costs[j] = c.dual
		}
		for i, r := range p.rows {
			if !p.spared[[2]int{i, -1}] {
				costs[j] += p.a[[2]int{i, j}] * r.dual
			}
		}
	}
	i := p.addRow(line{-inf, -1, 0, 0})
	for j, cost := range costs {
		p.set(i, j, cost)
	}
}

// open frees every bound in the way of a random direction, and tilts the objective down along it.
func (p *planted) open() {
	free := func(l *line, change float64) {
		if l.dual = 0; change > 0 {
			l.upper = inf
		} else if change < 0 {
			l.lower = -inf
		}
	}
	changes := make([]float64, len(p.rows))
	for _, j := range p.someCols(2) {
		d := p.nonzero()
		free(&p.cols[j], d)
		p.tilt[j] = -d
		for i := range changes {
			changes[i] += d * p.a[[2]int{i, j}]
		}
	}
	for i, change := range changes {
		if change != 0 {
			free(&p.rows[i], change)
		}
	}
}

// program returns the program, with the planted point and the objective there.
func (p *planted) program(t testing.TB) (q *program.Program, x []float64, value float64) {
	q = &program.Program{Rows: len(p.rows), Cols: len(p.cols), Diagonal: make([]float64, len(p.cols))}
	entries := sparse.NewBuilder(q.Rows, q.Cols)
	for _, r := range p.rows {
		q.RowLower, q.RowUpper = append(q.RowLower, r.lower), append(q.RowUpper, r.upper)
	}
	for j, c := range p.cols {
		cost := c.dual - p.curvature[j]*c.value + p.tilt[j]
		for i, r := range p.rows {
			if a := p.a[[2]int{i, j}]; a != 0 {
				entries.Add(i, j, a)
				cost += a * r.dual
			}
		}
		q.Lower, q.Upper, q.Linear = append(q.Lower, c.lower), append(q.Upper, c.upper), append(q.Linear, cost)
		q.Diagonal[j], x, value = p.curvature[j], append(x, c.value), value+(cost+p.curvature[j]*c.value/2)*c.value
	}
	a, err := entries.CSR()
	if err != nil {
		t.Fatal(err)
	}
	q.SetA(a)
	q.DropZeroQuadratic()
	return q, x, value
}

// cloned returns a copy of a linear or separable program that shares nothing with it.
func cloned(p *program.Program) *program.Program {
	q := *p
	for _, v := range []*[]float64{&q.RowLower, &q.RowUpper, &q.Lower, &q.Upper, &q.Linear, &q.Diagonal} {
		*v = slices.Clone(*v)
	}
	q.SetA(p.ByColumn.Transpose())
	return &q
}
