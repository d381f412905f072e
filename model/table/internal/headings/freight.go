package headings

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/internal/advice"
	"github.com/dikin-go/dikin/model/table/internal/grid"
)

// ClassColumn is a column that has a role for one class.
type ClassColumn struct {
	Role   Role
	Class  string
	Column int
}

func (c *Columns) isByClass(column int) bool {
	return slices.ContainsFunc(c.ByClass, func(own ClassColumn) bool { return own.Column == column })
}

// findClasses looks for headings such as cost:truck, which may end in a unit.
func (h *Header) findClasses(c *Columns, l *Layout) error {
	for k := range h.headings {
		role, class, ok := strings.Cut(string(h.Cell(k)), ":")
		if !ok || h.headings[k].key == "" || slices.Contains(c.Of[:], k) {
			continue
		}
		if bracket := strings.IndexAny(class, "(["); bracket > 0 && parseHeading([]byte(class)).unit != "" {
			class = class[:bracket]
		}
		class = grid.Name([]byte(strings.TrimSpace(class)))
		for _, r := range l.ByClass {
			if !parseHeading([]byte(role)).is(synonyms[r]) {
				continue
			}
			if slices.ContainsFunc(c.ByClass, func(own ClassColumn) bool { return own.Role == r && own.Class == class }) {
				return fmt.Errorf("the class %q has two columns for its %v", class, r)
			}
			c.ByClass = append(c.ByClass, ClassColumn{r, class, k})
		}
	}
	return nil
}

// distinctive leaves out the roles whose names are such common words that a like heading is no sign of a slip.
func (l *Layout) distinctive() *Layout {
	rest := *l
	rest.Roles = slices.DeleteFunc(slices.Clone(l.Roles), func(r Role) bool {
		return r == B || r == Length || r == Through || r == Power
	})
	return &rest
}

// ErrRoads is the cause of refusing a table of roads as one of arcs.
var ErrRoads = errors.New("this is a table of roads, whose times depend on trips")

func (h *Header) unusedAmong(c *Columns, r Role) (column int, ok bool) {
	k := slices.IndexFunc(c.unused, func(k int) bool { return isAmong(h.headings[k].stem, synonyms[r]) })
	if k < 0 {
		return 0, false
	}
	return c.unused[k], true
}

// checkRoads refuses to drop the columns of a congested road's travel time.
func (h *Header) checkRoads(c *Columns, l *Layout) error {
	k, timed := h.unusedAmong(c, FreeFlowTime)
	_, congested := h.unusedAmong(c, B)
	if timed && slices.Contains(l.Roles, Gain) && (congested || c.Of[Cost] < 0 && !h.isChosen(Cost)) {
		return advice.Errorf("the column %s says that %w; otherwise pass it over with %v", h.quote(k), ErrRoads,
			advice.Skip.To(h.quote(k)))
	}
	return nil
}

// checkNodeCapacity asks what a node's capacity limits.
func (h *Header) checkNodeCapacity(c *Columns, l *Layout) error {
	k, ok := h.unusedAmong(c, Capacity)
	if !ok || !slices.Contains(l.Roles, Throughput) || !strings.Contains(h.headings[k].stem, "cap") {
		return nil
	}
	name := h.quote(k)
	return advice.Errorf("a node's %s could limit what passes through it, or what it supplies. For the first, head it "+
		"throughput or give %v; for the second, max_supply or %v; for neither, give %v",
		name, choose(Throughput, name), choose(MaxSupply, name), advice.Skip.To(name))
}
