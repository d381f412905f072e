// Package answer takes a point of a derived program back to the user's, and judges it there.
package answer

import (
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Answer is a point of the user's program, with its multipliers and what the check found there.
type Answer struct {
	X, Y, Z []float64
	check.Measures
}

// Restorer makes answers.
type Restorer struct {
	Functions *objective.Functions
	Pool      *parallel.Pool
	Tolerance float64
}

// Restore sets dst, whose storage it reuses, from the derived program's x and y. A nil y is zero.
func (r Restorer) Restore(dst *Answer, m *program.Mapping, x, y []float64) {
	p := m.Original
	dst.X, dst.Y, dst.Z = vec.Resize(dst.X, p.Cols), vec.Resize(dst.Y, p.Rows), vec.Resize(dst.Z, p.Cols)
	m.Point(r.Pool, dst.X, x, p.Smooth)
	m.Duals(dst.Y, y)
	point := &check.Point{Program: p, Pool: r.Pool, X: dst.X, Y: dst.Y, Z: dst.Z}
	if p.Smooth {
		point.Value, point.Gradient, point.GradientError = r.Functions.Evaluate(dst.X)
	}
	if m.Presolve != nil {
		point.Fixed = m.Presolve.Removed
		for j := range dst.Z {
			dst.Z[j], _ = point.Slope(j)
		}
		m.Presolve.RestoreDuals(dst.Y, dst.Z)
	}
	point.Complete(r.Tolerance)
	dst.Measures = point.Measure()
}
