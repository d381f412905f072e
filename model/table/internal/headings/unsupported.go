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
		"add it to the cost of the arcs that leave the node, or head it handling_cost if it is for what enters"},
	{Supply, Node, "penalty shortagecost", "add an arc with that cost from a new node that has a range of supply"},
	{Origin, Origin, "period scenario", "solve each on its own"},
}

// checkMeaning refuses to ignore a column that plainly changes the problem.
func (h *Header) checkMeaning(c *Columns, l *Layout) error {
	for _, u := range unsupported {
		isKey := u.instead == From || u.instead == Node || u.instead == Origin // which every such table has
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

// checkNeighbour refuses to borrow a column from a table that stands beside this one. Such a table starts with a column
// of its own names, which is not used here.
func (h *Header) checkNeighbour(c *Columns) error {
	names, numbers := c.Of[:firstNumber], c.Of[firstNumber:]
	for _, k := range c.unused {
		own, end := h.headings[k], k+1
		if h.IsSkipped(k) {
			continue
		}
		// Without an empty column, only its heading and its place before a number show where it starts.
		starts := slices.Contains(numbers, k+1) &&
			(own.namesNodes() && anyIn(numbers, 0, k) && !anyIn(names, k, len(h.headings)) || own.isPlace() && !anyIn(names, 0, k))
		if len(h.Cell(k-1)) == 0 {
			for len(h.Cell(end)) > 0 {
				end++
			}
			starts = starts || anyIn(numbers, k, end) && !anyIn(names, max(k-1, 0), end)
		}
		if starts {
			return advice.Errorf("a second table seems to start at %s; put it in a file or on a sheet of its own, or "+
				"if the columns are one table, pass that one over with %v", h.locate(k), advice.Skip.To(h.quote(k)))
		}
	}
	return nil
}

func anyIn(columns []int, first, end int) bool {
	return slices.ContainsFunc(columns, func(k int) bool { return first <= k && k < end })
}

// locate returns a heading for a message, with its cell if it is on a sheet.
func (h *Header) locate(column int) string {
	if h.OnSheet() {
		return h.quote(column) + " in " + h.Reference(column)
	}
	return h.quote(column)
}
