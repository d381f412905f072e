package objective

import (
	"context"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
)

const (
	// centralStep, about the cube root of the machine precision, balances truncation against rounding.
	centralStep = 1e-5
	// A derivative is wrong if it differs by this share, beyond the estimated error of the differences.
	mismatchShare = 1e-5
	// noiseShare of a value is allowed for its rounding errors.
	noiseShare = 1e-14
	// The check is made at least this far inside the bounds, relative to the range or the bound's size.
	checkMargin = 1e-2
)

// Mismatch is a derivative that disagrees with differences.
type Mismatch struct {
	Field       string
	Row, Column int
	Got, Want   float64
}

type checker struct {
	*Functions
	p        *program.Program
	x        []float64
	gradient []float64
	samples  [4][]float64 // of the value and then the gradient, at x - 2h, x - h, x + h and x + 2h
	column   []float64
	unit     []float64
	hessian  *sparse.CSR // transposed
}

// FindMismatch returns the first wrong derivative near x, or nil. A nil x is the origin.
func FindMismatch(ctx context.Context, u *Functions, p *program.Program, x []float64) (*Mismatch, error) {
	c := &checker{Functions: u, p: p, x: make([]float64, p.Cols)}
	c.column, c.unit = make([]float64, p.Cols), make([]float64, p.Cols)
	copy(c.x, x)
	for j, v := range c.x {
		lower, upper := p.Lower[j], p.Upper[j]
		margin := checkMargin * min(upper-lower, 1+min(math.Abs(lower), math.Abs(upper)))
		c.x[j] = min(max(v, lower), upper)
		if v <= lower {
			c.x[j] += margin
		} else if v >= upper {
			c.x[j] -= margin
		}
	}
	for k := range c.samples {
		c.samples[k] = make([]float64, 1+p.Cols)
	}
	_, c.gradient, _ = u.Evaluate(c.x)
	if u.Hess != nil {
		b := sparse.NewBuilder(p.Cols, p.Cols)
		u.Hess(b, c.x)
		hessian, err := b.CSR()
		if err != nil {
			return nil, fmt.Errorf("the Hessian from Hess: %w", err)
		}
		c.hessian = hessian.Transpose()
	}
	// A wrong gradient would also be reported as a wrong Hessian, so it takes precedence.
	var second *Mismatch
	for j := 0; j < p.Cols && ctx.Err() == nil; j++ {
		h := c.sampleAlong(j)
		if h == 0 {
			continue
		}
		if want, agrees := c.compare(c.gradient[j], 0, h); !agrees && !u.IsDifferenced() {
			return &Mismatch{"Grad", j, j, c.gradient[j], want}, nil
		}
		if second == nil {
			second = c.checkColumn(j, h)
		}
	}
	return second, ctx.Err()
}

// sampleAlong fills the samples and returns h, which is zero if the variable has no room.
func (c *checker) sampleAlong(j int) float64 {
	centre := c.x[j]
	room := min(centre-c.p.Lower[j], c.p.Upper[j]-centre)
	h := centre + min(centralStep*(1+math.Abs(centre)), checkMargin*room) - centre
	if !(h > 0 && 3*h < room) {
		return 0
	}
	for k, steps := range [4]float64{-2, -1, 1, 2} {
		c.x[j] = centre + steps*h
		clear(c.samples[k])
		c.samples[k][0] = c.Both(c.samples[k][1:], c.x)
	}
	c.x[j] = centre
	return h
}

// compare returns the derivative of entry k of the samples, and whether got agrees with it. The gap between two
// central differences bounds their truncation error.
func (c *checker) compare(got float64, k int, h float64) (float64, bool) {
	narrow, wide := (c.samples[2][k]-c.samples[1][k])/(2*h), (c.samples[3][k]-c.samples[0][k])/(4*h)
	want := narrow + (narrow-wide)/3
	if !vec.Finite(want) {
		return math.NaN(), false
	}
	slack := mismatchShare*math.Abs(want) + 2*math.Abs(narrow-wide) + noiseShare*(1+math.Abs(c.samples[1][k]))/h
	return want, math.Abs(got-want) <= slack
}

func (c *checker) checkColumn(j int, h float64) *Mismatch {
	clear(c.column)
	var field string
	switch {
	case c.hessian != nil:
		field = "Hess"
		rows, vals := c.hessian.Row(j)
		for k, i := range rows {
			c.column[i] = vals[k]
		}
	case c.HessProd != nil:
		field, c.unit[j] = "HessProd", 1
		c.HessProd(c.column, c.x, c.unit)
		c.unit[j] = 0
	case c.HessDiag != nil:
		field = "HessDiag"
		c.HessDiag(c.column, c.x)
		clear(c.column[:j])
		clear(c.column[j+1:])
	default:
		return nil
	}
	for i, got := range c.column {
		if want, agrees := c.compare(got, 1+i, h); !agrees && c.p.Lower[i] < c.p.Upper[i] {
			return &Mismatch{field, i, j, got, want}
		}
	}
	return nil
}
