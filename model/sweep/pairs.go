package sweep

import (
	"errors"
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/tr"
)

// pairList is a copy's demands or trips. Its first entries are those of the base, and a scenario may add more.
type pairList[T any] struct {
	entries *[]T
	index   *edges
	endsOf  func(*T) ends
	amount  func(*T) *float64
	// between returns an entry with nothing to send.
	between func(ends) T
}

func (p pairList[T]) find(want ends) []int {
	items := p.index.along(want)
	for k := p.index.count; k < len(*p.entries); k++ {
		if want.selects(p.endsOf(&(*p.entries)[k])) {
			items = append(items, k)
		}
	}
	return items
}

// setDemand is a [rule]. A value for a pair that has no demand yet gives it one.
func (p pairList[T]) setDemand(c *Change, _ *Scenario) (edit, error) {
	want, err := p.index.wanted(c)
	if err != nil {
		return edit{}, err
	} else if c.Arc != 0 {
		return edit{}, errors.New("a pair is given by from and to, and not by arc")
	}
	items, count := p.find(want), len(*p.entries)
	if len(items) == 0 && (c.Multiply || want.from == anyNode || want.to == anyNode) {
		return edit{}, errors.New("there is no demand" + p.index.nodes.between(want))
	} else if len(items) == 0 {
		items, *p.entries = []int{count}, append(*p.entries, p.between(want))
	}
	seen := map[ends]bool{}
	e := p.list().edit(items, func(entry *T) {
		amount := p.amount(entry)
		*amount = c.of(*amount)
		if key := p.endsOf(entry); seen[key] { // entries with the same ends add up
			*amount = 0
		} else if !c.Multiply {
			seen[key] = true
		}
	})
	restore := e.undo
	e.undo = func() {
		restore()
		*p.entries = slices.Delete(*p.entries, count, len(*p.entries))
	}
	return e, nil
}

func (p pairList[T]) list() list[T] {
	return list[T]{
		get: func(k int) T { return (*p.entries)[k] },
		set: func(k int, entry T) { (*p.entries)[k] = entry },
		check: func(k int) error {
			if entry := &(*p.entries)[k]; !(*p.amount(entry) >= 0 && *p.amount(entry) < tr.Infinity) {
				return fmt.Errorf("the demand%s is %g, want 0 or more and less than %g",
					p.index.nodes.between(p.endsOf(entry)), *p.amount(entry), tr.Infinity)
			}
			return nil
		},
	}
}
