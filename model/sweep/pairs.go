package sweep

import (
	"errors"
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/tr"
)

// pairList is a copy's demands or trips. Its first entries are those of the base, and a scenario may add more.
type pairList[T comparable] struct {
	entries *[]T
	index   *edges
	endsOf  func(*T) ends
	// parts returns an entry's amount and class.
	parts func(*T) (*float64, string)
	// between returns an entry with nothing to send.
	between func(e ends, class string) T
}

// lookup returns the entries that a change selects, of which there may be none.
func (p pairList[T]) lookup(c *Change) (items []int, want ends, err error) {
	if want, err = p.index.wanted(c); err != nil {
		return nil, want, err
	} else if c.Arc != 0 {
		return nil, want, errors.New("a pair is given by from and to, and not by arc")
	}
	items = slices.Clone(p.index.along(want))
	for k := p.index.count; k < len(*p.entries); k++ {
		if want.selects(p.endsOf(&(*p.entries)[k])) {
			items = append(items, k)
		}
	}
	return slices.DeleteFunc(items, func(k int) bool {
		_, class := p.parts(&(*p.entries)[k])
		return c.Class != "" && class != c.Class
	}), want, nil
}

func (p pairList[T]) find(c *Change) ([]int, error) {
	items, want, err := p.lookup(c)
	if err == nil && len(items) == 0 {
		err = errors.New("there is no demand" + p.index.nodes.between(want))
		if c.Class != "" {
			err = fmt.Errorf("%w in the class %q", err, c.Class)
		}
	}
	return items, err
}

// kind returns an entry without its amount. Entries of one kind add up.
func (p pairList[T]) kind(entry T) T {
	amount, _ := p.parts(&entry)
	*amount = 0
	return entry
}

// setDemand is a [rule]. A value for a pair that has no demand yet gives it one.
func (p pairList[T]) setDemand(c *Change, _ *Scenario) (edit, error) {
	items, want, err := p.lookup(c)
	setsOne, count := !c.Multiply && want.from != anyNode && want.to != anyNode, len(*p.entries)
	differs := func(k int) bool { return p.kind((*p.entries)[k]) != p.kind((*p.entries)[items[0]]) }
	switch {
	case err != nil:
	case !setsOne:
		items, err = p.find(c)
	case len(items) == 0 && c.Class == "" && p.index.classes.count > 0:
		err = fmt.Errorf("a new demand%s needs a class", p.index.nodes.between(want))
	case len(items) == 0:
		items, *p.entries = []int{count}, append(*p.entries, p.between(want, c.Class))
	case slices.ContainsFunc(items, differs):
		err = fmt.Errorf("the demands%s differ in class or penalty, and one value cannot set them all; give a class, "+
			"or a factor", p.index.nodes.between(want))
	}
	if err != nil {
		return edit{}, err
	}
	set := map[T]bool{}
	e := p.list().edit(items, func(entry *T) {
		amount, _ := p.parts(entry)
		if *amount = c.of(*amount); c.Multiply {
			return
		} else if set[p.kind(*entry)] {
			*amount = 0
		}
		set[p.kind(*entry)] = true
	})
	restore := e.undo
	e.undo = func() {
		restore()
		*p.entries = (*p.entries)[:count]
	}
	return e, nil
}

func (p pairList[T]) list() list[T] {
	return list[T]{
		find: p.find,
		get:  func(k int) T { return (*p.entries)[k] },
		set:  func(k int, entry T) { (*p.entries)[k] = entry },
		check: func(k int) error {
			entry := &(*p.entries)[k]
			if amount, _ := p.parts(entry); !(*amount >= 0 && *amount < tr.Infinity) {
				return fmt.Errorf("the demand%s is %g, want 0 or more and less than %g",
					p.index.nodes.between(p.endsOf(entry)), *amount, tr.Infinity)
			}
			return nil
		},
	}
}
