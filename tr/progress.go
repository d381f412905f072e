package tr

import (
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

const (
	// A measure has improved when it falls below this share of its record.
	improvement = 0.9
	// An iterate this large, in units where the data are near one, is on its way to infinity.
	runaway = 1e15
	// wideningGap is how many times its record the gap may grow before a certificate is sought.
	wideningGap = 1e3
)

// progress notices when no measure that matters has improved for a while.
type progress struct {
	// The records: the least of each measure so far.
	infeasibility, dual, gap, checked float64

	lowestValue    float64
	idle, patience int
	// wary counts a widening gap as being stuck. It is the first sign that there is no solution.
	wary bool
}

func newProgress(patience int) progress {
	inf := math.Inf(1)
	return progress{infeasibility: inf, dual: inf, gap: inf, checked: inf, lowestValue: inf, patience: patience}
}

// checkLimits returns an error if the loop must end without its goal.
func (s *state) checkLimits() error {
	if err := s.ctx.Err(); err != nil {
		return err
	}
	if s.stats.Iterations >= s.settings.MaxIterations {
		return errIterationLimit
	}
	s.noteProgress()
	switch r := s.residuals; {
	case math.IsNaN(r.Primal + r.Dual + r.Gap):
		return fmt.Errorf("%w: the residuals overflowed", errStuck)
	case s.progress.idle > s.progress.patience:
		return fmt.Errorf("%w: no residual fell in %d iterations", errStuck, s.progress.patience)
	case s.progress.wary && s.gap > wideningGap*s.progress.gap:
		return fmt.Errorf("%w: the gap is widening", errStuck)
	case s.descends && vec.MaxAbs(s.pool, s.x) > runaway:
		return fmt.Errorf("%w: the iterates grow without limit, so the problem may be unbounded", errStuck)
	}
	return nil
}

func (s *state) noteProgress() {
	p, r, tolerance := &s.progress, s.residuals, s.settings.Tolerance
	p.idle++
	note := func(record *float64, size, relative float64) {
		// What is well within the tolerance can go on falling for ever while the rest is stuck.
		if relative > tolerance/10 && size < *record*improvement {
			*record, p.idle = size, 0
		}
	}
	note(&p.infeasibility, s.infeasibility, r.Primal)
	note(&p.dual, r.Dual, r.Dual)
	note(&p.gap, s.gap, r.Gap)
	note(&p.checked, s.checked, s.checked)
	if s.descends && s.f.Value < p.lowestValue-tolerance*s.valueScale() {
		p.lowestValue, p.idle = s.f.Value, 0
	}
}
