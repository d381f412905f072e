package certificate

import (
	"context"
	"errors"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
)

const (
	// A sum within this share of its terms is taken to be meant as zero.
	meantAsZero = 1e-9
	// An entry that polishing shrinks by this factor is taken to be meant as zero too.
	vanished = 1e-6
	// Errors below this share of their terms are as small as polishing can make them.
	polished = 1e-15
)

var errPolished = errors.New("nothing is left to polish")

// polishDuals removes the errors that keep y from being an exact proof that p is infeasible: each column without a
// bound needs a price of zero, or of the right sign.
func polishDuals(ctx context.Context, p *program.Program, y []float64, options *precond.Options) error {
	return polish(ctx, p.ByColumn, y, options, func(j int) (mayFall, mayRise bool) {
		return vec.Finite(p.Lower[j]), vec.Finite(p.Upper[j])
	})
}

// polishRay removes the errors that take A d towards a bound.
func polishRay(ctx context.Context, p *program.Program, d []float64, options *precond.Options) error {
	return polish(ctx, p.A, d, options, func(i int) (mayFall, mayRise bool) {
		return !vec.Finite(p.RowLower[i]), !vec.Finite(p.RowUpper[i])
	})
}

// polish makes the least relative change to v that zeroes each entry of a·v that has a forbidden sign, or nearly so.
func polish(
	ctx context.Context, a *sparse.CSR, v []float64, options *precond.Options, allows func(int) (bool, bool),
) error {
	lines, _ := a.Dims()
	terms, sums := sparse.NewBuilder(lines, len(v)), make([]float64, lines)
	for i := range lines {
		var sum, size float64
		cols, vals := a.Row(i)
		for k, j := range cols {
			sum, size = sum+vals[k]*v[j], size+math.Abs(vals[k]*v[j])
		}
		mayFall, mayRise := allows(i)
		if size == 0 || (mayFall || sum > meantAsZero*size) && (mayRise || sum < -meantAsZero*size) {
			continue
		}
		for k, j := range cols {
			if v[j] != 0 {
				terms.Add(i, int(j), vals[k]*v[j]/size)
			}
		}
		sums[i] = -sum / size
	}
	if vec.MaxAbs(nil, sums) <= polished {
		return errPolished
	}
	change, err := leastNorm(ctx, terms, sums, options)
	for j, c := range change {
		v[j] *= 1 + c
		if math.Abs(1+c) < vanished {
			v[j] = 0
		}
	}
	return err
}

func leastNorm(ctx context.Context, entries *sparse.Builder, b []float64, options *precond.Options) ([]float64, error) {
	a, err := entries.CSR()
	if err != nil {
		return nil, err
	}
	product, err := sparse.NewProduct(a, options.Pool)
	if err != nil {
		return nil, err
	}
	projection, err := precond.NewProjection(product, options)
	if err != nil {
		return nil, err
	}
	rows, cols := a.Dims()
	if err := projection.Factorize(ctx, precond.Metric{Diagonal: program.Filled(cols, 1)}); err != nil {
		return nil, err
	}
	x := make([]float64, cols)
	return x, projection.Project(ctx, x, make([]float64, rows), make([]float64, cols), b)
}
