package headings

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/internal/advice"
)

// axisHeadings has the headings of x and of y, on a plane and then in degrees.
var axisHeadings = [2][2][]string{
	{{"x", "xcoord", "xcoordinate", "easting"}, {"y", "ycoord", "ycoordinate", "northing"}},
	{{"longitude", "lon", "lng", "long"}, {"latitude", "lat"}},
}

// Columns says what each column of a table is for.
type Columns struct {
	// Of has each role's column, or -1.
	Of [roleCount]int
	// ByClass has the columns that are for one class.
	ByClass []ClassColumn
	// Limits has the column of each limit.
	Limits []int
	// Axes is nil if the table has no coordinates.
	Axes *Axes
	// Names and Numbers have all the columns that are read as such, but for the coordinates.
	Names, Numbers []int

	unused []int // those that have a heading and no meaning
}

// Axes are the columns of the coordinates.
type Axes struct {
	X, Y    int
	Degrees bool
}

func noColumns() *Columns {
	c := new(Columns)
	for r := range c.Of {
		c.Of[r] = -1
	}
	return c
}

// Matrix returns the columns of a table that has an origin and then numbers in each row.
func (h *Header) Matrix() *Columns {
	c := noColumns()
	c.Of[Origin], c.Names, c.Numbers = 0, []int{0}, h.where(func(k int) bool { return k > 0 })
	return c
}

// Assign returns the columns of a list. limits has the headings of those that are summed in side constraints.
func (h *Header) Assign(l *Layout, limits []string) (*Columns, error) {
	c := noColumns()
	if err := h.findLimits(c, limits); err != nil {
		return nil, err
	}
	if err := h.findRoles(c, l); err != nil {
		return nil, err
	}
	if err := h.findClasses(c, l); err != nil {
		return nil, err
	}
	c.unused = h.where(func(k int) bool {
		return len(h.Cell(k)) > 0 && !c.isByClass(k) && !slices.Contains(c.Of[:], k) && !slices.Contains(c.Limits, k)
	})
	if err := cmp.Or(h.checkLeast(c.Of[Lower]), h.checkRivals(c), h.checkRoads(c, l), h.checkNodeCapacity(c, l),
		h.checkNeighbour(c), h.checkMeaning(c, l), h.checkSpelling(c, l.distinctive()), checkRequired(c, l)); err != nil {
		return nil, err
	}
	if slices.Contains(l.Roles, Node) {
		h.findAxes(c)
	}
	present := func(of []int) []int { return slices.DeleteFunc(slices.Clone(of), func(k int) bool { return k < 0 }) }
	c.Names, c.Numbers = present(c.Of[:FreeFlowTime]), append(present(c.Of[FreeFlowTime:]), c.Limits...)
	for _, own := range c.ByClass {
		c.Numbers = append(c.Numbers, own.Column)
	}
	return c, nil
}

func (h *Header) findLimits(c *Columns, limits []string) error {
	for _, limit := range limits {
		switch found := h.columnsCalled(limit); {
		case len(found) == 0:
			return advice.Errorf("no column is headed %q, which %v names", limit, advice.Limits)
		case len(found) > 1:
			return advice.Errorf("both %s and %s could be the column %q, which %v names",
				h.quote(found[0]), h.quote(found[1]), limit, advice.Limits)
		case slices.Contains(c.Limits, found[0]):
			return advice.Errorf("%v names the column %s twice", advice.Limits, h.quote(found[0]))
		default:
			c.Limits = append(c.Limits, found[0])
		}
	}
	return nil
}

func (h *Header) findRoles(c *Columns, l *Layout) error {
	for _, r := range l.Roles {
		found := h.candidates(r)
		if r == Lower && !h.isChosen(r) { // a limit on the minutes shows that they are minutes
			found = slices.DeleteFunc(found, func(k int) bool { return slices.Contains(c.Limits, k) })
		}
		switch chosen := h.chosen[r.String()]; {
		case len(found) > 1:
			return h.rivalry(r, found[0], found[1])
		case len(found) == 1:
			c.Of[r] = found[0]
		case chosen != "":
			return advice.Errorf("no column is headed %q, which %v gives for %v", chosen, advice.Columns, r)
		}
	}
	if c.Of[Function] < 0 {
		if c.Of[Weight] >= 0 && c.Of[Cost] < 0 && !h.isChosen(Cost) {
			return advice.Errorf("the column weight multiplies a function, and there is no column function; if the "+
				"weights are costs, give %v, and if there are none, %v", choose(Cost, "weight"), choose(Cost, ""))
		}
		c.Of[Weight], c.Of[Exponent] = -1, -1
	}
	return nil
}

// findAxes looks for coordinates among the unused columns.
func (h *Header) findAxes(c *Columns) {
	find := func(names []string) int {
		return slices.IndexFunc(c.unused, func(k int) bool { return slices.Contains(names, h.headings[k].stem) })
	}
	for kind, names := range axisHeadings {
		if x, y := find(names[0]), find(names[1]); x >= 0 && y >= 0 {
			c.Axes = &Axes{c.unused[x], c.unused[y], kind == 1}
			c.unused = slices.DeleteFunc(c.unused, func(k int) bool { return k == c.Axes.X || k == c.Axes.Y })
			return
		}
	}
}

// Describe says which heading was read as what, in the table's order.
func (h *Header) Describe(c *Columns) string {
	var parts []string
	for k := range h.headings {
		name := h.quote(k)
		if len(h.Cell(k)) == 0 {
			name = fmt.Sprintf("column %d", k+1)
		}
		for r, column := range c.Of {
			if column == k {
				parts = append(parts, fmt.Sprintf("%s as %v", name, Role(r)))
			}
		}
		if c.Axes != nil && k == c.Axes.X {
			parts = append(parts, name+" as x")
		} else if c.Axes != nil && k == c.Axes.Y {
			parts = append(parts, name+" as y")
		}
		for _, own := range c.ByClass {
			if own.Column == k {
				parts = append(parts, fmt.Sprintf("%s as the %v of %s", name, own.Role, own.Class))
			}
		}
		if slices.Contains(c.Limits, k) {
			parts = append(parts, name+" as a limit")
		}
	}
	return "read " + strings.Join(parts, ", ")
}
