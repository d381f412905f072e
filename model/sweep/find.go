package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"
	"strings"
	"sync"

	"github.com/dikin-go/dikin/internal/text"
)

// names finds the nodes, rows or columns of the base by name. All copies share it.
type names struct {
	noun   string
	count  int
	of     func(item int) string
	lookup func(name string) (item int, ok bool)
}

// indexNames builds its index at first need. Of names that repeat, it finds the first.
func indexNames(noun string, count int, of func(int) string) *names {
	index := sync.OnceValue(func() map[string]int {
		index := make(map[string]int, count)
		for k := count - 1; k >= 0; k-- {
			index[of(k)] = k
		}
		return index
	})
	return &names{noun, count, of, func(name string) (int, bool) {
		k, ok := index()[name]
		return k, ok
	}}
}

func (n *names) describe(item int) string { return n.noun + " " + text.Quote(n.of(item)) }

func (n *names) find(c *Change) ([]int, error) {
	switch {
	case c.From != "" || c.To != "" || c.Arc != 0 || c.Class != "":
		return nil, fmt.Errorf("here %s belongs to a %s, which is given by name, and not by from, to, arc or class", c.What, n.noun)
	case n.count == 0:
		return nil, fmt.Errorf("here %s belongs to a %s, and there is none", c.What, n.noun)
	case c.Name == "":
		return upTo(n.count), nil
	}
	item, err := n.one(c.Name)
	return []int{item}, err
}

func (n *names) one(name string) (int, error) {
	if item, ok := n.lookup(name); ok {
		return item, nil
	} else if item, ok := n.lookup(strings.TrimPrefix(name, "'")); ok { // as a solution's CSV guards a name
		return item, nil
	}
	for edits := range 2 {
		for k := range n.count {
			if text.WithinEdits(strings.ToLower(n.of(k)), strings.ToLower(name), edits) {
				return 0, fmt.Errorf("no %s is called %s; there is %s", n.noun, text.Quote(name), text.Quote(n.of(k)))
			}
		}
	}
	return 0, fmt.Errorf("no %s is called %s", n.noun, text.Quote(name))
}

func upTo(count int) []int {
	items := make([]int, count)
	for k := range items {
		items[k] = k
	}
	return items
}

// anyNode stands for the end that a change leaves open.
const anyNode = -1

// ends are the indices of the nodes of an arc or a pair.
type ends struct{ from, to int }

func (e ends) reversed() ends { return ends{e.to, e.from} }

func (e ends) selects(item ends) bool {
	return (e.from == anyNode || e.from == item.from) && (e.to == anyNode || e.to == item.to)
}

// endsOf returns the ends that a change asks for.
func (n *names) endsOf(c *Change) (e ends, err error) {
	e = ends{anyNode, anyNode}
	if c.From != "" {
		e.from, err = n.one(c.From)
	}
	if c.To != "" && err == nil {
		e.to, err = n.one(c.To)
	}
	return e, err
}

// between is the inverse of endsOf, in words that follow a noun.
func (n *names) between(e ends) (s string) {
	if e.from != anyNode {
		s += " from " + n.of(e.from)
	}
	if e.to != anyNode {
		s += " to " + n.of(e.to)
	}
	return s
}

// edges finds the arcs or the pairs of the base by their ends. All copies share it.
type edges struct {
	noun    string
	nodes   *names
	classes *names
	count   int
	of      func(item int) ends
	twoWay  func(item int) bool // nil if none is
	sorted  func() []int        // by their ends
}

func indexEdges(noun string, nodes, classes *names, count int, of func(int) ends) *edges {
	return &edges{noun: noun, nodes: nodes, classes: classes, count: count, of: of, sorted: sync.OnceValue(func() []int {
		items := upTo(count)
		slices.SortFunc(items, func(a, b int) int { return cmp.Or(compareEnds(of(a), of(b)), a-b) })
		return items
	})}
}

func compareEnds(a, b ends) int { return cmp.Or(a.from-b.from, a.to-b.to) }

func (e *edges) describe(item int) string { return "the " + e.noun + e.nodes.between(e.of(item)) }

// along returns the items that run as wanted, in order.
func (e *edges) along(want ends) []int {
	if want.from == anyNode || want.to == anyNode {
		var items []int
		for k := range e.count {
			if want.selects(e.of(k)) {
				items = append(items, k)
			}
		}
		return items
	}
	sorted := e.sorted()
	first := sort.Search(e.count, func(k int) bool { return compareEnds(e.of(sorted[k]), want) >= 0 })
	last := first
	for last < e.count && e.of(sorted[last]) == want {
		last++
	}
	return sorted[first:last:last]
}

// fits reports whether an item runs as wanted, in either direction if it is two-way.
func (e *edges) fits(item int, want ends) bool {
	return want.selects(e.of(item)) || e.twoWay != nil && e.twoWay(item) && want.selects(e.of(item).reversed())
}

// joining returns all the items that fit.
func (e *edges) joining(want ends) []int {
	items := e.along(want)
	if e.twoWay != nil {
		for _, k := range e.along(want.reversed()) {
			if e.twoWay(k) && !want.selects(e.of(k)) {
				items = append(items, k)
			}
		}
	}
	return items
}

func (e *edges) wanted(c *Change) (ends, error) {
	if c.Name != "" {
		return ends{}, fmt.Errorf("here %s belongs to the %ss, which are given by from and to, and not by name", c.What, e.noun)
	}
	if c.Class != "" {
		if _, err := e.classes.one(c.Class); err != nil {
			return ends{}, err
		}
	}
	return e.nodes.endsOf(c)
}

// find is for arcs.
func (e *edges) find(c *Change) ([]int, error) {
	if c.What == Close && c.Name != "" && c.From == "" && c.To == "" && c.Arc == 0 {
		return e.touching(c.Name, c.Class)
	}
	want, err := e.wanted(c)
	switch j := c.Arc - 1; {
	case err != nil:
		return nil, err
	case c.Arc < 0 || c.Arc > e.count:
		return nil, fmt.Errorf("there is no %s %d; they count from 1 to %d", e.noun, c.Arc, e.count)
	case c.Arc > 0 && !e.fits(j, want):
		return nil, fmt.Errorf("%s %d runs%s, and not%s", e.noun, c.Arc, e.nodes.between(e.of(j)), e.nodes.between(want))
	case c.Arc > 0:
		return []int{j}, nil
	}
	if items := e.joining(want); len(items) > 0 {
		return items, nil
	}
	message := "there is no " + e.noun + e.nodes.between(want)
	if want.from != anyNode && want.to != anyNode && len(e.along(want.reversed())) > 0 {
		message += ", though one runs the other way"
	}
	return nil, errors.New(message)
}

// touching returns the arcs at a node.
func (e *edges) touching(node, class string) ([]int, error) {
	leaving, err := e.wanted(&Change{From: node, Class: class})
	if err != nil {
		return nil, err
	}
	return slices.Compact(slices.Sorted(slices.Values(append(e.along(leaving), e.along(leaving.reversed())...)))), nil
}
