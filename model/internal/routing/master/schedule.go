package master

import (
	"math"

	"github.com/dikin-go/dikin/model/internal/routing/mcf"
)

const (
	// patience is the number of rounds within which a method must cut the error to the share progress, or hand over.
	patience, progress = 12, 0.7
	// settling is the number of a method's first rounds that are not held against it.
	settling = 2
	// maxHandovers is the number of times in a row that both may fail to halve it.
	maxHandovers = 8
	// With full arcs, coordinate descent ends at the gap nearGap, unless a round still divides it by fastRate.
	nearGap, fastRate = 2e-5, 3
)

// schedule chooses each round's method from the errors so far. With capacities, coordinate descent slows down near the
// optimum, where the restricted master has few routes and rows left.
type schedule struct {
	tolerance float64
	boxstep   bool // the choice
	cheap     bool // whether boxsteps take so little work that any slow round may hand over
	age       int  // of that choice, in rounds

	last, mark, best float64 // the error a round ago, when this method last cut it, and when either last halved it
	idle             int     // rounds since the mark
	handovers        int     // since the best
	slowRounds       int     // those that have failed to divide the error by fastRate, after the settling
}

func newSchedule(tolerance float64) schedule {
	return schedule{tolerance: tolerance, best: math.Inf(1)}
}

// restart forgets the errors so far, and keeps the method.
func (s *schedule) restart() {
	*s = schedule{tolerance: s.tolerance, boxstep: s.boxstep, best: math.Inf(1)}
}

// next chooses the next round's method. It returns false if neither makes progress.
func (s *schedule) next(m mcf.Measures) bool {
	err := m.Gap
	if m.Gap <= s.tolerance {
		err = max(err, m.Overflow)
	}
	// A method's first rounds may raise the error, as prices are found.
	if s.idle++; err < s.mark*progress || s.age < settling || err > s.mark && s.age < patience {
		s.mark, s.idle = err, 0
	}
	if err < s.best/2 && s.age >= settling {
		s.best, s.handovers = err, 0
	}
	if s.age >= settling && err > s.last/fastRate {
		s.slowRounds++
	}
	near := m.Mismatch > 0 && m.Gap < nearGap && m.Gap > s.tolerance
	slowing := !s.boxstep && s.handovers == 0 && (near || s.cheap && m.Mismatch > 0) && err > s.last/fastRate
	if s.last, s.age = err, s.age+1; slowing && s.age > settling || s.idle >= patience {
		s.boxstep, s.age, s.idle = !s.boxstep, 0, 0
		s.handovers++
	}
	return s.handovers <= maxHandovers
}
