package headings

import (
	"slices"
	"strings"

	"github.com/dikin-go/dikin/internal/advice"
)

// unsupported are the columns that would change the problem, and that have to be written in another way.
var unsupported = []struct {
	// They matter in a layout that has the role table, unless a column has the role instead.
	table, instead Role
	names, remedy  string
}{
	{Gain, Gain, "loss losses lossrate lossfactor lossfraction percentloss leakage shrinkage",
		"write the share that arrives, 1 - loss, under gain"},
	{Gain, Gain, "efficiency yield multiplier gainfactor", "head it gain if it is the share that arrives"},
	{From, Directed, "twoway bidirectional undirected bothways reversible oneway direction",
		"head it directed, with yes for a one-way arc and no for a two-way one"},
	{From, From, "fixedcost fixedcharge setupcost",
		"a cost that does not grow with the flow needs integer variables, so spread it over the units under cost"},
	{From, From, "commodity product", "list each arc once, with a column such as cost:coal for each class of goods, " +
		"and give the demands a column class"},
	{From, From, "active enabled disabled open closed", "give a closed arc a capacity of 0"},
	{From, From, "period scenario", "solve each on its own, or give each period its own nodes"},
	{From, From, "supply demand", "put supplies and demands in a table of nodes, apart from the arcs"},
	{Supply, Node, "commodity product", "give a table of demands, with the columns origin, destination and demand"},
	{Supply, Node, "cost unitcost costperunit price productioncost supplycost",
		"add it to the cost of the arcs that leave the node"},
}

// checkMeaning refuses to ignore a column that plainly changes the problem.
func (h *Header) checkMeaning(c *Columns, l *Layout) error {
	for _, u := range unsupported {
		isKey := u.instead == From || u.instead == Node // which every such table has
		if !slices.Contains(l.Roles, u.table) || !isKey && (c.Of[u.instead] >= 0 || h.isChosen(u.instead)) {
			continue
		}
		for _, k := range c.unused {
			if isAmong(h.headings[k].stem, strings.Fields(u.names)) {
				return advice.Errorf("the column %s would change the problem, and is not one that is read; %s, or pass "+
					"it over with %v", h.locate(k), u.remedy, advice.Skip.To(h.quote(k)))
			}
		}
	}
	return nil
}

// checkNeighbour refuses to borrow a column from a table that stands beside this one. Such a table starts with its
// own names, or with anything after an empty column.
func (h *Header) checkNeighbour(c *Columns) error {
	isUsed := func(k int) bool { return slices.Contains(c.Of[:], k) }
	hasNumbers := false
	for k := 1; k < len(h.headings); k++ {
		hasNumbers = hasNumbers || slices.Contains(c.Of[Lower:], k-1)
		if !hasNumbers || h.headings[k].key == "" || !slices.Contains(c.unused, k) {
			continue
		}
		afterGap := len(h.Cell(k-1)) == 0 && slices.ContainsFunc(c.Of[:], func(used int) bool { return used > k })
		if afterGap || h.headings[k].namesNodes() && isUsed(k+1) {
			return advice.Errorf("a second table seems to start at %s; put it in a file or on a sheet of its own, or "+
				"if the columns are one table, pass that one over with %v", h.locate(k), advice.Skip.To(h.quote(k)))
		}
	}
	return nil
}

// locate returns a heading for a message, with its cell if it is on a sheet.
func (h *Header) locate(column int) string {
	if h.OnSheet() {
		return h.quote(column) + " in " + h.Reference(column)
	}
	return h.quote(column)
}
