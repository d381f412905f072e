package tr

import (
	"cmp"
	"context"
	"errors"

	"github.com/dikin-go/dikin/internal/flow"
	"github.com/dikin-go/dikin/tr/internal/answer"
	"github.com/dikin-go/dikin/tr/internal/certificate"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/program"
	"github.com/dikin-go/dikin/tr/internal/vertex"
)

// The loop is stuck after so many iterations without progress. It then looks for a certificate, and failing that
// goes on with more patience.
const (
	patience     = 8
	morePatience = 40
)

// run takes one problem from its data to a checked result.
type run struct {
	*solve
	settings       Settings
	original       *program.Program
	functions      *objective.Functions
	declaredConvex bool
	guess          []float64
	work           *workspace
	// auxiliary marks a run that seeks a certificate for another, and so seeks none itself.
	auxiliary bool

	network  *flow.Network   // the standard form before scaling, if it is a network
	standard program.Mapping // from the standard form before scaling
	pivots   *vertex.Search  // while a vertex is to be sought
	state    *state

	best      snapshot
	answer    answer.Answer // the last point that was taken back to the original problem
	optimal   bool
	vertex    bool
	proof     *certificate.Proof
	diagnosed bool
}

var errNoSolution = errors.New("a certificate shows that there is no solution")

func isStuck(err error) bool { return errors.Is(err, errStuck) }

// execute returns the run's result. The error is for bad input.
func (r *run) execute() (*Result, error) {
	err := r.seekAnswer()
	if r.state != nil {
		r.state.countWork()
	}
	status, ok := statusAfter(err)
	if !ok {
		return nil, err
	}
	return r.result(status, err), nil
}

// seekAnswer tries the cheap ways first: pivots alone, and then a cycle or a cut.
func (r *run) seekAnswer() error {
	p, err := r.reduce()
	if err != nil || r.proof != nil {
		return err
	}
	verdict := r.pivotFirst(p)
	if r.optimal {
		return nil
	}
	if err := r.prepare(p); err != nil {
		return err
	}
	if err := r.findCycle(); err != nil || r.proof != nil {
		return err
	}
	if isStuck(verdict) {
		if err := r.diagnose(); err != nil || r.proof != nil {
			return err
		}
	}
	err = r.minimize()
	if isStuck(err) {
		return cmp.Or(r.dropFarBounds(), err)
	}
	return err
}

// statusAfter returns the status of a run that ended with err and without a claim, unless err is a real failure.
func statusAfter(err error) (status Status, ok bool) {
	switch {
	case errors.Is(err, errIterationLimit):
		return IterationLimit, true
	case errors.Is(err, context.DeadlineExceeded):
		return TimeLimit, true
	case errors.Is(err, context.Canceled):
		return Interrupted, true
	}
	return Stalled, err == nil || isStuck(err) || errors.Is(err, errNoSolution)
}

// minimize starts the method and iterates to an optimum.
func (r *run) minimize() error {
	s := r.state
	m, err := r.startMethod()
	if err != nil {
		return err
	}
	err = r.persist(s, m, r.isOptimal)
	if !isStuck(err) {
		return err
	}
	if r.settleForBest() {
		return nil
	}
	if s.descends {
		return err
	}
	if m, err = r.secondMethod(); err == nil {
		err = r.persist(s, m, r.isOptimal)
	}
	if isStuck(err) && r.settleForBest() {
		return nil
	}
	return err
}

// persist iterates, with one pause at the first sign of trouble to look for a certificate.
func (r *run) persist(s *state, m method, goal func() (bool, error)) error {
	if !r.diagnosed && !r.auxiliary {
		s.progress = newProgress(patience)
		s.progress.wary = true
		if s.descends {
			s.progress = newProgress(morePatience)
		}
		if err := s.iterate(m, goal); !isStuck(err) || r.settleForBest() {
			return err
		}
		if err := r.diagnose(); err != nil {
			return err
		}
		if r.proof != nil {
			return errNoSolution
		}
	}
	s.progress = newProgress(morePatience)
	return s.iterate(m, goal)
}
