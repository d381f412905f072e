package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/model/loaded"
	"github.com/dikin-go/dikin/tr"
)

// Settings control a sweep. A nil *Settings, and each zero field, means the default.
type Settings struct {
	// Solve has the settings of each solve, so its limits hold for each alone. Its Threads, or else those of its Pool,
	// are the number of scenarios that are solved at once. Its Callback, WarmStart and Solver are only for the base.
	// Any function or Preconditioner, here or in the problem, is called from all those threads.
	Solve tr.Settings

	// CloseEach adds a scenario for each arc or link that carries flow in the base's optimum, which closes it.
	CloseEach bool
	// Unbalanced relaxes the imbalance of a network in each scenario anew, after its changes, and in the base.
	// See network.Network.RelaxImbalance.
	Unbalanced bool

	// Part, counted from 1, selects one of Parts shares of the scenarios: every Parts-th, from the Part-th on.
	Part, Parts int

	// File is the path of a CSV file that gets each result as it ends, and is put in order at last. The scenarios that
	// it has already are not solved again, unless they reached a limit. A file with anything else in it is refused with
	// a [*ForeignError], or with Fresh replaced, as is any other.
	File  string
	Fresh bool
	// Join has the files of other runs of this sweep, such as its parts. Their results are taken as they are.
	Join []string

	// Progress is called once the base is solved, and after each scenario, by one goroutine at a time.
	Progress func(Progress)
}

// Progress reports on a running sweep.
type Progress struct {
	// Last is the base's result in the first call, and then that of the scenario which has just ended.
	Last Result
	// Kept, Solved and Left add up to the number of this part's scenarios.
	Kept, Solved, Left int
}

// Run solves the base case and then the scenarios, and leaves all its arguments as they were. The error is for mistakes,
// which it finds before it solves anything, and for a file that cannot be read or written: all else is a status.
// If the context ends, the outcome has the results so far.
//
// If the base has no optimum, the scenarios are solved from cold, and there are no closings.
func Run(ctx context.Context, p loaded.Problem, scenarios []Scenario, settings *Settings) (*Outcome, error) {
	s := cmp.Or(settings, &Settings{})
	subject, err := subjectOf(p, s.Unbalanced)
	if err != nil {
		return nil, err
	}
	first := subject.newCopy()
	if err := cmp.Or(s.check(subject), checkScenarios(ctx, first.editor, scenarios)); err != nil {
		return nil, err
	}
	tolerance, problemPrint := cmp.Or(s.Solve.Tolerance, tr.DefaultTolerance), ""
	if s.File != "" || len(s.Join) > 0 {
		problemPrint = fingerprint(subject.data, s.Unbalanced, tolerance, s.Solve.Method, max(s.Solve.Starts, 1))
	}
	book, err := openLedger(problemPrint, s)
	if err == nil && !s.CloseEach {
		err = book.enter(scenarios)
	}
	if err != nil {
		return nil, err
	}

	forBase := s.Solve
	forBase.Vertex = forBase.Vertex || subject.needsBasis && !forBase.NoVertex
	base, err := first.solve(ctx, &forBase)
	if err != nil {
		return nil, err
	}
	o := &Outcome{Base: resultOf("base", base), Maximize: subject.maximize, strands: subject.strands}
	o.Base = o.Base.against(&o.Base)
	if s.CloseEach && base.Status == tr.Optimal {
		err = book.enter(slices.Concat(scenarios, subject.closings(base)))
	} else if s.CloseEach {
		book.earlier = nil // closings among them could not be told from strangers
		err = book.enter(scenarios)
	}
	if err != nil {
		return nil, err
	}
	share := s.share(len(book.scenarios))
	left := slices.DeleteFunc(slices.Clone(share), func(k int) bool { return book.results[k] != nil })
	o.Kept = len(share) - len(left)
	if ctx.Err() != nil { // the file must not lose the changes from the base that it has
		o.Kept, o.Left = 0, len(share)
		return o, nil
	}

	if err := book.begin(o.Base); err != nil {
		return nil, err
	}
	c := &crew{subject: subject, book: book, settings: s, progress: Progress{Last: o.Base, Kept: o.Kept, Left: len(left)}}
	if base.Status == tr.Optimal {
		c.start = base.start
	}
	if err := cmp.Or(c.solveAll(ctx, first, left), book.close()); err != nil {
		return nil, err
	}
	for _, k := range share {
		if book.results[k] != nil {
			o.Results = append(o.Results, book.record(k).Result)
		}
	}
	o.Left = len(share) - len(o.Results)
	return o, nil
}

func (s *Settings) check(subject *subject) error {
	switch {
	case (s.Part != 0 || s.Parts != 0) && (s.Part < 1 || s.Part > s.Parts):
		return fmt.Errorf("sweep: there is no part %d of %d", s.Part, s.Parts)
	case s.CloseEach && subject.arcs == nil:
		return errors.New("sweep: a program has no arcs to close")
	}
	return nil
}

// share returns the places of this part's scenarios. Neighbours in a table tend to be as hard as each other, so they
// go to different parts.
func (s *Settings) share(scenarios int) (places []int) {
	for k := range scenarios {
		if s.Parts == 0 || k%s.Parts == s.Part-1 {
			places = append(places, k)
		}
	}
	return places
}

// mostMistakes is the number of mistakes at which a check gives up.
const mostMistakes = 10

// checkScenarios tries each scenario's changes, and takes them back.
func checkScenarios(ctx context.Context, e editor, scenarios []Scenario) error {
	var mistakes []error
	named := make(map[string]bool, len(scenarios))
	for k := 0; k < len(scenarios) && len(mistakes) <= mostMistakes && ctx.Err() == nil; k++ {
		s := &scenarios[k]
		if s.Name == "" {
			mistakes = append(mistakes, fmt.Errorf("sweep: scenario %d has no name", k+1))
		} else if named[s.Name] {
			mistakes = append(mistakes, fmt.Errorf("sweep: two scenarios are called %q", s.Name))
		}
		named[s.Name] = true
		undo, _, found := e.apply(s)
		undo()
		mistakes = append(mistakes, found...)
	}
	if len(mistakes) > mostMistakes {
		mistakes = append(mistakes[:mostMistakes], errors.New("further mistakes are not shown"))
	}
	return errors.Join(mistakes...)
}
