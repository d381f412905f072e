package tr

import (
	"github.com/dikin-go/dikin/internal/flow"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/iterate"
	"github.com/dikin-go/dikin/tr/internal/method"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/program"
	"github.com/dikin-go/dikin/tr/internal/progress"
	"github.com/dikin-go/dikin/tr/internal/subproblem"
	"github.com/dikin-go/dikin/tr/internal/vertex"
)

// run takes one program from its data to a checked result. It is the only one that knows all the stages, and it carries
// what each returns to the next.
type run struct {
	*solve
	task
	work *workspace

	// The program as the last stage left it, with the way back to the user's.
	program *program.Program
	mapping program.Mapping
	// standard leads back from the standard form before scaling, and network is that form if it is one.
	standard program.Mapping
	network  *flow.Network
	pivots   *vertex.Search // while a vertex is to be sought
	// suspect reports that pivots found no optimum, and the others that a certificate has been sought.
	suspect, diagnosed, conflictSought bool

	parts method.Parts // set by chooseUnits
	best  iterate.Best
	// keptGuess reports that the guess is strictly feasible and is the start, and searched that f is undefined there.
	keptGuess, searched bool
	ceiling             float64 // f at a guess that was kept
	restartable         bool    // whether the method has a successor
	outcome
}

// task is what a run is asked to do.
type task struct {
	original       *program.Program
	functions      *objective.Functions
	declaredConvex bool
	guess          []float64
	settings       Settings
	// settled is where an earlier run on the same program ended, in the variables of the standard form.
	settled []float64
	// auxiliary marks a run that seeks a certificate for another, and so seeks none itself.
	auxiliary bool
}

// workspace is the storage of a run, which a Solver keeps for the next.
type workspace struct {
	lasting    bool // whether there may be a next
	vectors    iterate.Vectors
	subproblem subproblem.Workspace
	step       subproblem.Step
}

// fresh returns a workspace that no result has borrowed from.
func (w *workspace) fresh() *workspace {
	if w.lasting {
		return w
	}
	return &workspace{}
}

// stages lists a run's work in order. It ends at the first error, or once a claim is proved.
func (r *run) stages() []func() error {
	return []func() error{
		r.presolve,
		r.standardize,
		r.balanceSupplies,
		r.pivotFirst,
		r.chooseUnits,
		r.findDomain,
		r.scaleObjective,
		r.findCycle,
		r.diagnoseSuspect,
		r.minimize,
	}
}

// remedies lists what is tried, in order, for as long as the method is stuck. Each is given the reason.
func (r *run) remedies() []func(stall error) error {
	return []func(error) error{
		r.settleForBest,
		r.seekConflict,
		r.reviseUnits,
		r.restart,
		r.settleForBest,
	}
}

// execute makes one run. The error is for bad input.
func (s *solve) execute(t task, w *workspace) (*Result, error) {
	r := s.newRun(t, w)
	return r.result(r.proceed())
}

func (s *solve) newRun(t task, w *workspace) *run {
	return &run{solve: s, task: t, work: w, program: t.original, mapping: program.Identity(t.original)}
}

// proceed returns why the run ended, unless that was with a claim.
func (r *run) proceed() error {
	r.clock.Enter(clock.Prepare)
	err := r.ctx.Err()
	for _, stage := range r.stages() {
		if err == nil && !r.decided() {
			err = stage()
		}
	}
	for _, remedy := range r.remedies() {
		if progress.IsStuck(err) && !r.decided() {
			err = remedy(err)
		}
	}
	if r.decided() {
		err = r.judgeExactly()
	}
	if r.parts.Subproblem != nil {
		r.countWork(r.parts.Subproblem)
	}
	return err
}
