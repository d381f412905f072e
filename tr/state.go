package tr

import (
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/bound"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// state is an iterate of the scaled program min f(x), A x = b, l ≤ x ≤ u, with what both methods know about it.
type state struct {
	*solve
	*workspace
	settings  *Settings
	program   *program.Program
	mapping   *program.Mapping
	userPoint func() []float64

	f                 *objective.Objective
	model, usualModel *objective.Model
	convex            bool
	sides             []*bound.Side // those with a finite bound
	bounds            int           // the number of finite bounds
	furthestBound     float64
	held              heldColumns
	regularization

	// descends reports that the method lowers f, or a barrier function, at every step.
	descends bool
	// probe asks for a search for negative curvature in the next iteration, and settled reports that none was found.
	probe, settled bool

	residuals          Residuals
	infeasibility, gap float64 // ‖b - A x‖∞ and the gap, both absolute
	checked            float64 // the worst residual on the original problem, if it was checked at this iterate
	// feasibility is the ‖b - A x‖∞ that is expected to meet the tolerance on the original problem.
	feasibility float64
	progress    progress
	counted     precond.Stats

	// These describe the last iteration, as in [Iteration].
	mu, radius, step, predicted float64
	backtracks                  int
}

// valueUnit converts objective values to the user's units.
func (s *state) valueUnit() float64 { return s.mapping.Unit * s.mapping.Cost }

// valueScale is what the gap is relative to: |f|, plus one in the user's units or in ours, whichever is less.
func (s *state) valueScale() float64 { return math.Abs(s.f.Value) + min(1, 1/s.valueUnit()) }

const (
	// farOut is how many times the right-hand sides x must be for its rounding errors to matter.
	farOut = 1e5
	// roundingInRows is those errors, as a share of x.
	roundingInRows = 1e-15
)

// measureFeasibility sets the rows' residual b - A x.
func (s *state) measureFeasibility() {
	s.a.MulVecTo(s.residual, s.x)
	vec.AddScaled(s.pool, s.residual, s.program.RowLower, -1, s.residual)
	s.infeasibility = vec.MaxAbs(s.pool, s.residual)
	size := 1 + vec.MaxAbs(s.pool, s.program.RowLower)
	if s.furthestBound > farOut*size {
		// An optimum on a far bound has rounding errors to match. Beyond all bounds, a large x is no excuse.
		x := min(vec.MaxAbs(s.pool, s.x), s.furthestBound)
		size, s.feasibility = size+x/farOut, max(s.feasibility, roundingInRows*x)
	}
	s.residuals.Primal = s.infeasibility / size
}

// price sets the reduced gradient ∇f - Aᵀy.
func (s *state) price() {
	s.a.MulTransVecTo(s.reduced, s.y)
	vec.AddScaled(s.pool, s.reduced, s.f.Gradient, -1, s.reduced)
	for _, j := range s.held.columns {
		s.reduced[j] = 0
	}
}

// optimality is a dual residual with a gap.
type optimality struct{ dual, gap float64 }

func (a optimality) merge(b optimality) optimality {
	return optimality{max(a.dual, b.dual), a.gap + b.gap}
}

func (s *state) setOptimality(o optimality) {
	s.gap = o.gap
	s.residuals.Dual, s.residuals.Gap = o.dual, o.gap/s.valueScale()
}

// room returns the distance from x to its nearest bound in column j.
func (s *state) room(j int) float64 { return min(s.lower.S[j], s.upper.S[j]) }

// freeRoom, times the variable's own size, is the most that the ellipsoid lets a variable move for a radius of one.
const freeRoom = 10

// setScaling sets X⁻². With two bounds it is the sum of both sides' terms, which is the paper's form with the slack
// u - x eliminated.
func (s *state) setScaling() {
	s.scaling = vec.Resize(s.scaling, len(s.x))
	parallel.For(s.pool, len(s.x), s, func(s *state, lo, hi int) {
		for j := lo; j < hi; j++ {
			below, above, free := 1/s.lower.S[j], 1/s.upper.S[j], 1/(freeRoom*(1+math.Abs(s.x[j])))
			s.scaling[j] = max(below*below+above*above, free*free)
		}
	})
}

// scaledNorm returns ‖X⁻¹d‖.
func (s *state) scaledNorm() float64 { return math.Sqrt(vec.WeightedDot(s.pool, s.scaling, s.d, s.d)) }

// stepToBound returns the multiple of d that first meets a bound.
func (s *state) stepToBound() float64 {
	return 1 / parallel.Max(s.pool, len(s.x), s, func(s *state, lo, hi int) (most float64) {
		for _, b := range s.sides {
			most = max(most, b.FastestApproach(s.d, lo, hi))
		}
		return most
	})
}

// move is a step of α along d.
type move struct {
	*state
	to    []float64
	alpha float64
}

func (m move) locate(lo, hi int) {
	vec.AddScaled(nil, m.to[lo:hi], m.x[lo:hi], m.alpha, m.d[lo:hi])
	for _, b := range m.sides {
		b.Pin(m.to, m.d, m.alpha, lo, hi)
	}
}

// remainder returns f(x + αd) - f(x) - α∇f(x)ᵀd, or NaN if f is undefined there.
func (s *state) remainder(alpha float64) float64 {
	if s.f.IsSmooth() {
		s.trial = vec.Resize(s.trial, len(s.x))
		parallel.For(s.pool, len(s.x), move{s, s.trial, alpha}, move.locate)
		if !s.f.Try(s.trial) {
			return math.NaN()
		}
	}
	return s.f.Remainder(alpha, s.d)
}

// advance moves x by αd, which must be the last step that was tried.
func (s *state) advance(alpha float64) {
	parallel.For(s.pool, len(s.x), move{s, s.x, alpha}, func(m move, lo, hi int) {
		m.locate(lo, hi)
		for _, b := range m.sides {
			b.Advance(m.x, m.d, m.alpha, lo, hi)
		}
	})
	s.f.Accept(s.x)
	s.step = alpha
}

func (s *state) listSides() {
	s.sides, s.bounds = nil, 0
	for _, b := range []*bound.Side{&s.lower, &s.upper} {
		s.bounds += b.Count
		if b.Count > 0 {
			s.sides = append(s.sides, b)
		}
	}
}
