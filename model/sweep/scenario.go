package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Scenario is a what-if: the base case with some numbers changed.
type Scenario struct {
	// Name is not empty, and is no other scenario's.
	Name string
	// Changes are made in order, so a factor multiplies what those before it left. Only their outcome must be valid.
	Changes []Change
}

// Change sets or multiplies one number of some arcs, nodes, pairs, rows or columns. If it selects none, it applies to all.
type Change struct {
	What What

	// Name selects a node, a side constraint, a row or a column.
	Name string
	// From and To select the arcs or the pairs with those ends. Either may be given alone.
	From, To string
	// Arc selects an arc by its place, counted from 1, which tells parallel arcs apart.
	Arc int
	// Class confines a change of Cost, Toll, Close, Demand or Penalty to one class of goods or vehicles.
	Class string

	// Value replaces the number or, if Multiply is set, is a factor.
	Value    float64
	Multiply bool

	// Place begins any message about the change, as in "changes.csv:7". It may be empty.
	Place string
}

// What is a kind of number.
type What string

// The numbers that a scenario can change. Each kind of problem has some of them.
const (
	Cost         What = "cost"           // of a unit on an arc or in a column; where links have none, their free-flow time
	Capacity     What = "capacity"       // of an arc or a link; a column's upper bound
	Lower        What = "lower"          // the lower bound of an arc or a column
	Close        What = "close"          // takes no value, and lets an arc, or all at a node, carry nothing either way
	FreeFlowTime What = "free_flow_time" // of a link
	Toll         What = "toll"           // of a link
	Supply       What = "supply"         // of a node, where a demand is negative; a value replaces a range
	MinSupply    What = "min_supply"     // the lower end of a node's range
	MaxSupply    What = "max_supply"     // the upper end
	Throughput   What = "throughput"     // of a hub
	HandlingCost What = "handling_cost"  // of a hub
	Demand       What = "demand"         // of a pair, or of a node, where it is the supply negated
	Penalty      What = "penalty"        // for each unit of a pair's demand that is left unmet; +Inf means that all must be met
	RHS          What = "rhs"            // the right-hand side of a row or of a side constraint
	RowLower     What = "row_lower"      // the lower end of a row's range
	RowUpper     What = "row_upper"      // the upper end
)

// of returns what the change makes of a number.
func (c *Change) of(old float64) float64 {
	switch {
	case !c.Multiply:
		return c.Value
	case c.Value == 0: // even of a bound that was infinite
		return 0
	}
	return old * c.Value
}

// ofCost leaves an infinite cost, which closes an arc, as it is under any factor.
func (c *Change) ofCost(old float64) float64 {
	if c.Multiply && math.IsInf(old, 1) {
		return old
	}
	return c.of(old)
}

// ofRange changes both ends of a range.
func (c *Change) ofRange(r span) span {
	a, b := c.of(r.lower), c.of(r.upper)
	if c.Value < 0 {
		return span{b, a}
	}
	return span{a, b}
}

func (c *Change) check() error {
	switch {
	case math.IsNaN(c.Value):
		return errors.New("the value is not a number")
	case c.Multiply && math.IsInf(c.Value, 0):
		return fmt.Errorf("the factor is %g, want a finite number", c.Value)
	case c.Class != "" && !slices.Contains([]What{Cost, Toll, Close, Demand, Penalty}, c.What):
		return fmt.Errorf("%s is the same for every class; leave the class out", c.What)
	case c.What == Close && (c.Multiply || c.Value != 0):
		return errors.New("close takes no value and no factor")
	}
	return nil
}

// blame gives an error the place of the k-th change.
func (s *Scenario) blame(k int, err error) error {
	place := cmp.Or(s.Changes[k].Place, fmt.Sprintf("sweep: scenario %q, change %d", s.Name, k+1))
	return fmt.Errorf("%s: %w", place, err)
}
