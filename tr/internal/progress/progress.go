// Package progress notices when the iterations have stopped getting anywhere.
package progress

import (
	"errors"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/tr/internal/iterate"
)

// ErrStuck is the cause of every error that says why a method can go no further.
var ErrStuck = errors.New("progress ended")

// Stuck returns such an error.
func Stuck(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrStuck, fmt.Sprintf(format, args...))
}

// IsStuck reports whether err is one.
func IsStuck(err error) bool { return errors.Is(err, ErrStuck) }

const (
	// Runaway is the size, in units where the data are near one, of an iterate that is on its way to infinity.
	Runaway = 1e15
	// A measure has improved when it falls below this share of its record.
	improvement = 0.9
	// wideningGap is how many times its record the gap may grow under WatchGap.
	wideningGap = 1e3
	// A long step should cut the rows' residual. Under WatchGap, rowPatience of them may fail to, and one that leaves it
	// the same, to stillRows, counts as stillRowSteps.
	longStep, rowPatience, stillRows, stillRowSteps = 0.5, 14, 0.01, 5
	// Under ExcuseOversteps, so many of them count as one idle iteration.
	overstepsPerIdle = 4
	// A step of descent that changes f by no more than this share counts as so many idle ones.
	roundingValue, stillIdleness = 1e-12, 4
)

// Rules say when to give up.
type Rules struct {
	// Patience is the number of iterations that may pass with no improvement.
	Patience int
	// WatchGap counts a widening gap as being stuck, and also rows that long steps do not improve. Those are the first
	// signs that there is no solution.
	WatchGap bool
	// ExcuseOversteps is slow to blame an iteration that has passed some bounds, which leaves errors on purpose.
	ExcuseOversteps bool
	// Descent counts a fall of f as an improvement, for a method that lowers a merit function at every step.
	Descent   bool
	Tolerance float64
}

// Monitor keeps the least of each measure so far.
type Monitor struct {
	rules                                    Rules
	infeasibility, dual, gap, checked, value float64
	lastCheck, lastValue                     float64
	lastRows                                 float64
	vainSteps                                int // for the rows
	since, idle, oversteps                   int
	overstepped                              bool
}

// New returns a monitor that has seen nothing.
func New(rules Rules) *Monitor {
	inf := math.Inf(1)
	return &Monitor{rules: rules, infeasibility: inf, dual: inf, gap: inf, checked: inf, value: inf}
}

// Renew counts the present iteration as an improvement.
func (p *Monitor) Renew() { p.since, p.idle = 0, 0 }

// Idle reports whether the last iterations have improved nothing.
func (p *Monitor) Idle() bool { return p.since > 1 }

// RowsFall reports whether the last step halved the rows' residual, before Observe takes the iterate.
func (p *Monitor) RowsFall(it *iterate.Iterate) bool { return it.Infeasibility < p.lastRows/2 }

// Checked takes the worst residual of a check on the user's program, before Observe takes the same iterate.
func (p *Monitor) Checked(worst float64) { p.lastCheck = worst }

// Overstepped says that the step to the next iterate has passed some bounds.
func (p *Monitor) Overstepped() { p.overstepped = p.rules.ExcuseOversteps }

// Observe takes the next iterate, and returns an error if the method is stuck.
func (p *Monitor) Observe(it *iterate.Iterate) error {
	p.idle++
	p.since++
	if p.rules.Descent && math.Abs(it.F.Value-p.lastValue) <= roundingValue*math.Abs(p.lastValue) {
		p.idle += stillIdleness - 1
	}
	p.lastValue = it.F.Value
	if p.overstepped {
		if p.oversteps++; p.oversteps%overstepsPerIdle != 0 {
			p.idle--
		}
	}
	p.watchRows(it)
	p.overstepped = false
	p.note(&p.infeasibility, it.Infeasibility, it.Primal)
	p.note(&p.dual, it.Dual, it.Dual)
	p.note(&p.gap, it.Complementarity, it.Gap)
	p.note(&p.checked, p.lastCheck, p.lastCheck)
	p.lastCheck = 0
	if p.rules.Descent && it.F.Value < p.value-p.rules.Tolerance*it.ValueScale() {
		p.value = it.F.Value
		p.Renew()
	}
	switch {
	case math.IsNaN(it.Primal + it.Dual + it.Gap):
		return Stuck("the residuals overflowed")
	case p.idle > p.rules.Patience:
		return Stuck("no residual fell in %d iterations", p.since)
	case p.rules.WatchGap && it.Complementarity > wideningGap*p.gap:
		return Stuck("the gap is widening")
	case p.rules.WatchGap && p.vainSteps > rowPatience:
		return Stuck("the rows' residual does not fall")
	case p.rules.Descent && it.Size() > Runaway:
		return Stuck("the iterates grow without limit, so the problem may be unbounded")
	}
	return nil
}

func (p *Monitor) watchRows(it *iterate.Iterate) {
	switch {
	case it.Infeasibility < p.infeasibility*improvement || it.Primal <= p.rules.Tolerance:
		p.vainSteps = 0
	case it.LastStep < longStep || p.overstepped:
	case math.Abs(it.Infeasibility-p.lastRows) <= stillRows*p.lastRows:
		p.vainSteps += stillRowSteps
	default:
		p.vainSteps++
	}
	p.lastRows = it.Infeasibility
}

func (p *Monitor) note(record *float64, size, relative float64) {
	// What is well within the tolerance can go on falling for ever while the rest is stuck.
	if relative > p.rules.Tolerance/10 && size < *record*improvement {
		*record = size
		p.Renew()
	}
}
