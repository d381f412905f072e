package face

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/program"
)

const (
	// solvable is the residual, for a change of typical size, above which the equations have no solution.
	solvable = 1e-6
	// On an exact face, a bound is weakly active if its distance and its multiplier are both below exactlyWeak. At an interior
	// point both are then about √μ: below nearlyWeak, and within the factor alike of each other.
	exactlyWeak, nearlyWeak, alike = 1e-9, 1e-3, 100
)

// Change has an entry for each cost and each bound of the columns, and for the bound that holds in each row.
// A nil slice is zero.
type Change struct{ Cost, Lower, Upper, RHS []float64 }

// Derivative is that of an optimum. While its face stays, the optimality conditions give
//
//	(dc + Q dx - Aᵀdy)ⱼ = 0 where xⱼ is free,  dxⱼ = its bound's change elsewhere,  A dx = db.
//
// That is the face's own system, for other data. It is symmetric, so the adjoint is the same.
type Derivative struct {
	system
	// weak lists the variables on a bound that has no multiplier, which are taken as held.
	weak []int
}

// Differentiate factors the equations at an optimum of p, whose quadratic term stands for the whole Hessian there. Its
// linear term makes the gradient right. The flaw, here and below, is why there is no derivative.
func Differentiate(ctx context.Context, p *program.Program, at program.Start, options precond.Options) (*Derivative, *check.Flaw, error) {
	s, err := New(p, options)
	if err == nil {
		err = s.load(p, at)
	}
	if err != nil {
		return nil, nil, err
	}
	d := &Derivative{}
	s.setPoint(at.X, at.Y)
	for j := range s.x {
		z := s.multiplier(j, at)
		if s.lower[j] == s.upper[j] {
			s.position[j] = sideOf(z)
		} else if s.isWeak(j, z, at.Basis != nil) {
			d.weak, s.position[j] = append(d.weak, j), sideOf(s.upper[j]-s.x[j]-(s.x[j]-s.lower[j]))
		}
	}
	d.system = s.system
	if err := d.factorize(ctx); err != nil {
		return nil, nil, err
	}
	// Along a flat direction, almost any change of the costs has no solution.
	d.reset()
	for j := range d.cols {
		d.c[j] = d.slope * math.Sin(float64(j*j+1))
	}
	_, solved, err := d.respond(ctx)
	if err != nil || solved {
		return d, nil, err
	}
	return nil, d.flawAt(largest(d.d), "can move at no cost, so the optimum is not the only one"), nil
}

func (s *Solver) isWeak(j int, z float64, exact bool) bool {
	distance := min(s.x[j]-s.lower[j], s.upper[j]-s.x[j])
	// Curvature like that of x ln x keeps a variable off its bound by itself.
	room, price := max(distance/s.size, distance*s.diagonal[j]/s.slope), math.Abs(z)/s.slope
	if exact {
		return max(room, price) <= exactlyWeak
	}
	return max(room, price) <= exactlyWeak || max(room, price) <= min(nearlyWeak, alike*min(room, price))
}

func (d *Derivative) reset() {
	for _, v := range [...][]float64{d.c, d.b, d.x, d.y} {
		clear(v)
	}
}

// respond solves for the data in c, b and the held part of x. It first divides them by a scale that makes them typical.
func (d *Derivative) respond(ctx context.Context) (scale float64, solved bool, err error) {
	scale = max(vec.MaxAbs(nil, d.c)/d.slope, vec.MaxAbs(nil, d.b)/d.size, vec.MaxAbs(nil, d.x)/d.size)
	for _, v := range [...][]float64{d.c, d.b, d.x} {
		if scale > 0 {
			vec.Scale(nil, v, 1/scale, v)
		}
	}
	residual, err := d.solve(ctx, enough)
	return scale, residual <= solvable, err
}

// flaw returns why the last response is no derivative, if it is none.
func (d *Derivative) flaw(solved bool) *check.Flaw {
	if !solved && d.rows > 0 {
		return &check.Flaw{Row: largest(d.rowError), Column: -1, Cause: "depends on other rows and bounds that hold, " +
			"and they cannot all follow the change"}
	} else if !solved {
		return check.Overall("the Hessian is singular")
	}
	for _, j := range d.weak {
		if math.Abs(d.z[j]) > solvable*d.slope {
			return d.flawAt(j, "is on a bound that has no price, so the optimum has a kink")
		}
	}
	return nil
}

func (d *Derivative) flawAt(j int, cause string) *check.Flaw {
	if j >= d.cols {
		return &check.Flaw{Row: int(d.slackRows[j-d.cols]), Column: -1, Cause: cause}
	}
	return check.InColumn(j, "%s", cause)
}

func largest(v []float64) (at int) {
	for k, entry := range v {
		if math.Abs(entry) > math.Abs(v[at]) {
			at = k
		}
	}
	return at
}

func entry(v []float64, k int) float64 {
	if v == nil {
		return 0
	}
	return v[k]
}

// heldBy returns the list of changes that moves a column, which is nil if it is free.
func (d *Derivative) heldBy(j int, change *Change) []float64 {
	return [...][]float64{program.AtLower: change.Lower, program.AtUpper: change.Upper}[d.position[j]]
}

// Forward sets dx and dy, either of which may be nil, to the response to a change.
func (d *Derivative) Forward(ctx context.Context, dx, dy []float64, change *Change) (*check.Flaw, error) {
	d.reset()
	for j, unit := range d.unit[:d.cols] {
		if d.x[j] = entry(d.heldBy(j, change), j) / unit; d.position[j] == program.Basic {
			d.c[j] = entry(change.Cost, j) * unit
		}
	}
	for i, unit := range d.rowUnit {
		d.b[i] = entry(change.RHS, i) / unit // which a free slack takes up
	}
	scale, solved, err := d.respond(ctx)
	if err != nil {
		return nil, err
	}
	for _, j := range d.weak { // a change of its own cost gives such a bound a price, or frees it
		if j < d.cols && entry(change.Cost, j) != 0 {
			d.z[j] = d.slope
		}
	}
	for j := range dx {
		dx[j] = scale * d.x[j] * d.unit[j]
	}
	for i := range dy {
		dy[i] = scale * d.y[i] / d.rowUnit[i]
	}
	return d.flaw(solved), nil
}

// Reverse fills in the gradient of byXᵀx + byYᵀy. The response (u, v) to the costs -byX and the right-hand side -byY, whose
// reduced costs are w, gives byXᵀdx + byYᵀdy = -uᵀdc - vᵀdb - wᵀdx, where w is zero in the free columns.
func (d *Derivative) Reverse(ctx context.Context, gradient *Change, byX, byY []float64) (*check.Flaw, error) {
	d.reset()
	for j, weight := range byX {
		d.c[j] = -weight * d.unit[j]
	}
	for i, weight := range byY {
		d.b[i] = -weight / d.rowUnit[i]
	}
	scale, solved, err := d.respond(ctx)
	if err != nil {
		return nil, err
	}
	for j, unit := range d.unit[:d.cols] {
		if gradient.Cost[j] = 0 - scale*d.x[j]*unit; d.position[j] != program.Basic {
			d.heldBy(j, gradient)[j] = 0 - scale*d.z[j]/unit
		}
	}
	for i, unit := range d.rowUnit {
		gradient.RHS[i] = 0 - scale*d.y[i]/unit
	}
	return d.flaw(solved), nil
}
