package subproblem

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/clock"
)

// A step that meets a bound is bent rather than shortened, or one variable after another would cut it to nothing
// (Lin and Moré 1999). The entries that overshoot are made stiff in G, and a projection adjusts the step to suit.
//
// Without rows they stop just short of their bounds, and where G is the model's Hessian the others go to the minimiser
// on that face. Rows may not let all of them stop there, so they are only damped in proportion to their overshoot.

const (
	// stiffness is how many times a bent entry's curvature exceeds the most that the rest of the model can put against it.
	stiffness = 1e4
	// With rows, an entry that uses up crowded of its room is damped enough to use 1/overdamping of it, were it alone.
	crowded, overdamping = 0.8, 2
	// A step that goes this share of its length needs no bending.
	farEnough = 0.9
	// maxBends bounds the projections for one step. Each may send further entries beyond their bounds.
	maxBends = 4
	// bendError is the relative accuracy of PCG in those projections.
	bendError = 1e-10
)

// Quadratic is a method's quadratic model, whose Hessian is M_k, and D as well if Damped.
type Quadratic struct {
	Gradient []float64
	Damped   bool
}

// Line is a model along a step: at αd it has fallen by α·Descent - α²·Curvature/2.
type Line struct {
	Descent, Curvature float64
	// Alpha is the best multiple of d, up to one, that stays inside the bounds.
	Alpha float64
}

// Decrease returns the model's decrease at Alpha.
func (l Line) Decrease() float64 { return l.Alpha * (l.Descent - l.Alpha*l.Curvature/2) }

// along measures the model along the step, which may go the given fraction of the way to a bound. It takes the slope
// with the step's own multipliers, so a step that also mends A x = b is not blamed for what that costs.
func (s *Solver) along(step *Step, q Quadratic, fraction float64) Line {
	pool, d := s.it.Pool, step.D
	l := Line{Curvature: s.Curvature(d), Alpha: min(1, fraction*s.it.StepToBound(d))}
	if q.Damped {
		l.Curvature += vec.WeightedDot(pool, s.damping, d, d)
	}
	l.Descent = max(0, -s.Slope(step, q.Gradient))
	if l.Curvature*l.Alpha > 2*l.Descent && l.Descent > 0 { // a bent step can overshoot
		l.Alpha = l.Descent / l.Curvature
	}
	return l
}

// Bend replaces the step, which may go the given fraction of the way to a bound, by a bent one if that lowers the model
// further. It returns the line of the step that it leaves.
// The projection is then spent, until the next Factorize.
func (s *Solver) Bend(ctx context.Context, step *Step, q Quadratic, fraction float64) (Line, error) {
	line := s.along(step, q, fraction)
	s.bent = s.bent[:0]
	if line.Alpha >= farEnough || line.Descent == 0 {
		return line, nil
	}
	trial, energy, kept := &s.trial, line.Descent+math.Abs(line.Curvature), 0
	trial.D, trial.Lambda = append(trial.D[:0], step.D...), append(trial.Lambda[:0], step.Lambda...)
	trial.Gradient = vec.Resize(trial.Gradient, len(step.D))
	for range maxBends {
		if !s.stiffen(trial, energy, fraction) {
			break
		}
		keepsRows, err := s.adjust(ctx, trial)
		if err != nil {
			return line, err
		}
		if !keepsRows {
			break
		}
		bent := s.along(trial, q, (1+fraction)/2)
		if bent.Descent > 0 && bent.Decrease() > line.Decrease() {
			line, kept = bent, len(s.bent)
			copy(step.D, trial.D)
			copy(step.Lambda, trial.Lambda)
		}
		if bent.Alpha >= farEnough || bent.Descent == 0 {
			break
		}
	}
	s.bent = s.bent[:kept]
	return line, nil
}

// Bent lists the columns that the last Bend stopped short of a bound.
func (s *Solver) Bent() []int32 { return s.bent }

// stiffen raises G where the step overshoots, and sets the step's Gradient to the forces that bring those entries back.
// It reports whether there are any.
func (s *Solver) stiffen(step *Step, energy, fraction float64) bool {
	it, before := s.it, len(s.bent)
	for j, d := range step.D {
		room := it.Upper.S[j]
		if d < 0 {
			room = it.Lower.S[j]
		}
		step.Gradient[j] = 0
		switch excess := math.Abs(d) - fraction*room; {
		case len(step.Lambda) > 0 && math.Abs(d) > crowded*room:
			extra := min(s.metric[j]*(overdamping*math.Abs(d)/room-1), heldCurvature)
			s.metric[j], step.Gradient[j] = s.metric[j]+extra, -d*extra
		case len(step.Lambda) == 0 && excess > (1-fraction)*room/4:
			s.metric[j] = min(stiffness*(s.metric[j]*math.Abs(d)+energy/math.Abs(d))/room, heldCurvature)
			step.Gradient[j] = -math.Copysign(excess, d) * s.metric[j]
		default:
			continue
		}
		s.bent = append(s.bent, int32(j))
	}
	return len(s.bent) > before
}

// adjust adds the least change, in G's norm, that the forces call for and that keeps A d. It reports whether it does:
// the rows may leave no such change.
func (s *Solver) adjust(ctx context.Context, step *Step) (bool, error) {
	s.clock.Enter(clock.Factor)
	if err := s.factorize(ctx); err != nil {
		return false, err
	}
	s.clock.Enter(clock.Subproblem)
	s.product, s.rowError = vec.Resize(s.product, len(step.D)), vec.Zeroed(s.rowError, len(step.Lambda))
	if !s.IsDirect() {
		s.projection.Accuracy = precond.Accuracy{Relative: bendError, Residual: s.it.RowTolerance() / DriftMargin}
	}
	if err := s.projection.Project(ctx, s.product, s.rowError, step.Gradient, nil); err != nil {
		return false, err
	}
	vec.AddScaled(s.it.Pool, step.D, step.D, 1, s.product)
	vec.AddScaled(s.it.Pool, step.Lambda, step.Lambda, 1, s.rowError)
	s.a.MulVecTo(s.rowError, s.product)
	return vec.MaxAbs(s.it.Pool, s.rowError) <= max(s.it.RowTolerance(), s.it.Infeasibility), nil
}
