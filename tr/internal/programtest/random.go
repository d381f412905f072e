package programtest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Random draws convex programs of one kind, whose rows are independent.
type Random struct {
	*rand.Rand
	Network, Curved, Coupled bool
}

// Each runs a test on a few seeds of each kind: general or a network, and linear, separable or coupled.
func Each(t *testing.T, test func(t *testing.T, r Random)) {
	for k := range 24 {
		r := Random{rand.New(rand.NewPCG(uint64(k), 1)), k%2 == 1, k%3 > 0, k%3 > 1}
		t.Run(fmt.Sprintf("%d,network=%v,curved=%v,coupled=%v", k, r.Network, r.Curved, r.Coupled), func(t *testing.T) { test(t, r) })
	}
}

// Vector returns n numbers between low and high.
func (r Random) Vector(n int, low, high float64) []float64 {
	v := make([]float64, n)
	for k := range v {
		v[k] = low + (high-low)*r.Float64()
	}
	return v
}

func (r Random) matrices(rows, cols int) *program.Program {
	s := Spec{RowLower: make([]float64, rows)}
	for j := 0; r.Network && j < cols; j++ {
		tail, head := j, j-1 // a path to the ground
		if j >= rows {
			tail = r.IntN(rows)
			head = (tail + 1 + r.IntN(rows-1)) % rows
		}
		s.Tail, s.Head = append(s.Tail, int32(tail)), append(s.Head, int32(max(head, sparse.Ground)))
	}
	for i := 0; !r.Network && i < rows; i++ {
		row := r.Vector(cols, -2, 2)
		row[r.IntN(cols)] = 0
		s.A = append(s.A, row)
	}
	for j := 0; r.Curved && j < cols; j++ {
		s.Q = append(s.Q, make([]float64, cols))
		s.Q[j][j] = 1 + r.Float64()
		if r.Coupled && j > 0 {
			s.Q[j][j-1] = r.Float64() - 0.5
			s.Q[j-1][j] = s.Q[j][j-1]
		}
	}
	p := s.Program()
	p.Constant = r.Float64()
	return p
}

// around returns the k-th kind of range around v, with a multiplier that is complementary to it.
func (r Random) around(v float64, k int) (lower, upper, multiplier float64) {
	inf, room, size := math.Inf(1), 0.5+r.Float64(), 0.5+r.Float64()
	kinds := [][3]float64{{v, v, size - 1}, {v, inf, size}, {v - room, v, -size}, {-inf, inf, 0}, {v - room, v + room, 0}, {-inf, v + room, 0}}
	kind := kinds[k%len(kinds)]
	return kind[0], kind[1], kind[2]
}

// Solved returns a program with every kind of row and bound, and an optimum of it.
func (r Random) Solved(rows, cols int) (p *program.Program, x, y, z []float64) {
	p = r.matrices(rows, cols)
	x, y, z = r.Vector(cols, -3, 3), make([]float64, rows), make([]float64, cols)
	for i, v := range Times(p.Matrix(), x) {
		p.RowLower[i], p.RowUpper[i], y[i] = r.around(v, i)
	}
	for j, v := range x {
		p.Lower[j], p.Upper[j], z[j] = r.around(v, j)
	}
	p.Linear = Plus(z, -1, Reduced(p, x, y))
	return p, x, y, z
}

// Interior returns a bounded program in standard form, and a strictly feasible point of it.
func (r Random) Interior(rows, cols int) (p *program.Program, x []float64) {
	p = r.matrices(rows, cols)
	x, z := r.Vector(cols, -2, 2), r.Vector(cols, 0.5, 2)
	p.RowLower = Times(p.Matrix(), x)
	p.RowUpper = p.RowLower
	for j, v := range x {
		p.Lower[j], p.Upper[j] = v-0.5-r.Float64(), v+0.5+r.Float64()
		switch {
		case j == 0:
			p.Lower[j], p.Upper[j], z[j] = math.Inf(-1), math.Inf(1), 0
		case j%3 == 1:
			p.Upper[j] = math.Inf(1)
		case j%3 == 2:
			p.Lower[j], z[j] = math.Inf(-1), -z[j]
		}
	}
	p.Linear = Plus(z, -1, Reduced(p, x, r.Vector(rows, -1, 1)))
	return p, x
}
