package sweep

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
)

// editor changes a private copy of a problem in place, and takes the changes back.
type editor map[What]rule

// A rule makes a change, which is one of the scenario's. Even with an error it may have something to undo.
type rule func(c *Change, s *Scenario) (edit, error)

// edit is a change that has been made.
type edit struct {
	undo func()
	// doubts check again the items that the change left invalid, which a later one may mend.
	doubts []func() error
	// whole, if set, checks what no item can by itself. It needs every item to be valid.
	whole func() error
}

// crossing is the fault of an item whose bounds are each valid, but leave it no value. That is no mistake, but a proof
// that the scenario is infeasible.
type crossing struct {
	item string
	span
}

func (c crossing) Error() string {
	return fmt.Sprintf("%s must be at least %.12g and at most %.12g", c.item, c.lower, c.upper)
}

// apply makes a scenario's changes, which the caller must undo in any case. If they cross some bounds, infeasible
// says which.
func (e editor) apply(s *Scenario) (undo func(), infeasible string, mistakes []error) {
	edits := make([]edit, len(s.Changes))
	for k := range s.Changes {
		var err error
		if edits[k], err = e.make(&s.Changes[k], s); err != nil {
			mistakes = append(mistakes, s.blame(k, err))
		}
	}
	undo = func() {
		for _, made := range slices.Backward(edits) {
			if made.undo != nil {
				made.undo()
			}
		}
	}
	for k := 0; k < len(edits) && mistakes == nil; k++ {
		for _, check := range edits[k].doubts {
			err := check()
			if crossed, ok := errors.AsType[crossing](err); !ok && err != nil {
				return undo, "", []error{s.blame(k, err)}
			} else if ok && infeasible == "" {
				infeasible = crossed.Error()
			}
		}
	}
	if k := slices.IndexFunc(edits, func(e edit) bool { return e.whole != nil }); k >= 0 && mistakes == nil && infeasible == "" {
		if err := edits[k].whole(); err != nil {
			mistakes = []error{s.blame(k, err)}
		}
	}
	return undo, infeasible, mistakes
}

func (e editor) make(c *Change, s *Scenario) (edit, error) {
	rule, ok := e[c.What]
	if !ok {
		var known []string
		for _, what := range slices.Sorted(maps.Keys(e)) {
			known = append(known, string(what))
		}
		return edit{}, fmt.Errorf("this problem has no %s to change; want one of %s",
			text.Quote(string(c.What)), strings.Join(known, ", "))
	}
	if err := c.check(); err != nil {
		return edit{}, err
	}
	return rule(c, s)
}

// checking returns a rule that also checks the whole problem.
func (r rule) checking(whole func() error) rule {
	return func(c *Change, s *Scenario) (edit, error) {
		made, err := r(c, s)
		made.whole = whole
		return made, err
	}
}

// list is a copy's arcs, nodes, pairs, rows or columns. T holds the numbers of one, in storage of its own.
type list[T any] struct {
	find  func(*Change) ([]int, error)
	get   func(item int) T
	set   func(item int, numbers T)
	check func(item int) error
}

// rule returns the rule that alters each item that a change selects.
func (l list[T]) rule(alter func(numbers *T, c *Change)) rule {
	return func(c *Change, _ *Scenario) (edit, error) {
		items, err := l.find(c)
		if err != nil {
			return edit{}, err
		}
		return l.edit(items, func(numbers *T) { alter(numbers, c) }), nil
	}
}

func (l list[T]) edit(items []int, alter func(numbers *T)) (e edit) {
	old := make([]T, len(items))
	var numbers T
	for k, item := range items {
		old[k], numbers = l.get(item), l.get(item)
		alter(&numbers)
		l.set(item, numbers)
		if l.check(item) != nil {
			e.doubts = append(e.doubts, func() error { return l.check(item) })
		}
	}
	e.undo = func() {
		for k, item := range items {
			l.set(item, old[k])
		}
	}
	return e
}
