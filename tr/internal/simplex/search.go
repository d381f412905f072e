package simplex

import (
	"context"
	"errors"
	"math"

	"github.com/dikin-go/dikin/tr/internal/program"
)

const (
	// feasibility is how far a value may pass its bound, or a reduced cost zero, both as given and as scaled.
	feasibility = 1e-9
	// excused is the share of a row's terms by which the data's rounding may miss it.
	excused = 1e-12
	// After patience pivots that make no progress, ties are broken by shifts of perturbation times the tolerance.
	patience, perturbation = 50, 100
	// maxRounds bounds the turns between the two methods, each of which may disturb the other's feasibility a little.
	maxRounds   = 20
	workPerLook = 1 << 18
)

var (
	errUnbounded = errors.New("the pivots found a ray")
	errRounding  = errors.New("rounding errors kept the pivots from ending")
)

// search is one run of pivots on a tableau.
type search struct {
	tableau
	ctx     context.Context
	program *program.Program

	primalTolerance, dualTolerance []float64
	shiftedCosts, shiftedBounds    bool
	pricing                        pricing
	slotOf                         []int32 // of the basic variables, in crossover

	nextLook int64
}

func (s *search) begin(ctx context.Context, p *program.Program, limit int64) {
	s.ctx, s.program, s.pivots, s.work, s.limit, s.nextLook = ctx, p, 0, -s.factor.Work(), limit, 0
	s.leastPivot = leastPivot
	s.loadBounds()
	s.loadCosts()
	clear(s.y)
}

func (s *search) spent() int64 { return s.work + s.factor.Work() }

func (s *search) interruption() error {
	switch spent := s.spent(); {
	case spent > s.limit:
		return ErrEffort
	case spent >= s.nextLook:
		s.nextLook = spent + workPerLook
		return s.ctx.Err()
	}
	return nil
}

func (s *search) loadBounds() {
	p := s.program
	for j, unit := range s.unit[:s.cols] {
		s.lower[j], s.upper[j] = p.Lower[j]/unit, p.Upper[j]/unit
	}
	for i, unit := range s.unit[s.cols:] {
		s.lower[s.cols+i], s.upper[s.cols+i] = p.RowUpper[i]/unit, p.RowLower[i]/unit
	}
	s.shiftedBounds = false
}

func (s *search) loadCosts() {
	for j, unit := range s.unit[:s.cols] {
		s.cost[j] = s.program.Linear[j] * unit
	}
	clear(s.cost[s.cols:])
	s.shiftedCosts = false
}

// setTolerances makes them smaller where all values, or all costs, are below 1.
func (s *search) setTolerances(share float64) {
	primal, dual := share*feasibility*sizeOf(s.x), share*feasibility*sizeOf(s.cost)
	for j, unit := range s.unit {
		if s.primalTolerance[j], s.dualTolerance[j] = primal, dual; math.Abs(unit) > 1 {
			s.primalTolerance[j] /= math.Abs(unit)
		} else {
			s.dualTolerance[j] *= math.Abs(unit)
		}
	}
}

// sizeOf returns the largest size in v, but at most 1, which it also returns for zeros.
func sizeOf(v []float64) (size float64) {
	for _, entry := range v {
		if size = max(size, math.Abs(entry)); size >= 1 {
			return 1
		}
	}
	if size == 0 {
		return 1
	}
	return size
}

// restAll puts each variable that is not basic on its bound.
func (s *search) restAll() {
	for j, position := range s.position {
		if position == between {
			position = s.nearestBound(int32(j))
		}
		if position != basic {
			s.rest(int32(j), position)
		}
	}
}

// refresh factors the basis again, and clears the values and reduced costs of the errors that updates have left.
func (s *search) refresh() error {
	dropped, err := s.factorize(s.ctx, 0)
	if err != nil {
		return err
	}
	if dropped > 0 {
		s.restAll()
	}
	s.correctValues()
	s.correctMultipliers()
	s.price()
	return nil
}

// refine corrects the values and the multipliers until they settle, with a new factor if they do not.
func (s *search) refine() error {
	const corrections, settled = 3, 1e-6
	for _, correct := range [...]func() float64{s.correctValues, s.correctMultipliers} {
		first, k := correct(), 1
		for last := first; last > settled*feasibility && last > settled*settled*first; k++ {
			if k == corrections && s.factor.Updates() > 0 {
				if err := s.refresh(); err != nil {
					return err
				}
			} else if k > corrections {
				break
			}
			last = correct()
		}
	}
	s.price()
	return nil
}

// optimize takes turns at the two methods until the basis is optimal for the program's own bounds and costs.
func (s *search) optimize() error {
	for range maxRounds {
		if err := s.dual(); err != nil {
			return err
		}
		if s.shiftedCosts {
			s.loadCosts()
			s.correctMultipliers()
			s.price()
		}
		if err := s.primal(); err != nil {
			return err
		}
		if s.shiftedBounds {
			s.loadBounds()
			s.restAll()
		}
		if err := s.refine(); err != nil {
			return err
		}
		if s.isOptimal() {
			return nil
		}
	}
	return errRounding
}

func (s *search) isOptimal() bool {
	for slot := range int32(s.rows) {
		if s.violation(slot) != 0 {
			return false
		}
	}
	for j := range int32(len(s.z)) {
		if s.attraction(j) != 0 {
			return false
		}
	}
	return true
}

// dropIdleFlow goes to an optimal vertex from which no direction of the same cost only takes columns towards zero, as
// undoing a flow round a free cycle would. It minimises their sizes over the optimal face. The columns that rest on the
// bound nearer to zero take no part in such a direction, and so are held.
func (s *search) dropIdleFlow() (tried bool, err error) {
	loose := false
	for j := range int32(len(s.z)) {
		loose = loose || s.position[j] != basic && s.isLoose(j)
	}
	if !loose {
		return false, nil
	}
	for j := range int32(len(s.z)) {
		if s.cost[j] = s.awayFromZero(j); s.position[j] != basic && !s.isLoose(j) {
			s.lower[j], s.upper[j] = s.x[j], s.x[j]
		}
		s.dualTolerance[j] = perturbation * feasibility
	}
	clear(s.y)
	s.correctMultipliers()
	s.price()
	err = s.primal()
	s.loadBounds()
	s.loadCosts()
	s.restAll()
	return true, err
}

// awayFromZero returns the sign of a column that has but one, and otherwise zero.
func (s *search) awayFromZero(j int32) float64 {
	switch {
	case int(j) >= s.cols:
	case s.lower[j] >= 0:
		return 1
	case s.upper[j] <= 0:
		return -1
	}
	return 0
}

func (s *search) isLoose(j int32) bool {
	if math.Abs(s.z[j]) > s.dualTolerance[j] || s.isFixed(j) {
		return false
	}
	away := s.awayFromZero(j)
	return away == 0 || away > 0 == (s.position[j] == atUpper)
}
