package headings

import (
	"slices"
	"strings"
	"unicode"

	"github.com/dikin-go/dikin/internal/advice"
	"github.com/dikin-go/dikin/model/table/internal/grid"
)

// placeWords head the names in a table of nodes that has no column node.
var placeWords = strings.Fields(`plant factory mill mine supplier source origin warehouse depot hub dc terminal port
	station store shop customer client market destination sink site location facility place city town region zone`)

// isPlace reports whether a heading is one such as Plant or Customer name.
func (h heading) isPlace() bool {
	return isAmong(strings.TrimSuffix(strings.TrimSuffix(h.key, "name"), "id"), placeWords)
}

// namesNodes reports whether a heading is that of a column of names.
func (h heading) namesNodes() bool {
	return h.isPlace() || h.is(synonyms[Node]) || h.is(synonyms[From]) || h.is(synonyms[To])
}

// isQuantity reports whether a heading is that of a role with numbers, or of a transport table's margin.
func (h heading) isQuantity() bool {
	return slices.ContainsFunc(synonyms[Lower:], h.is) || h.is(supplyMargins) || h.is(demandMargins)
}

// IsQuantity reports whether a cell would head a column of the problem's numbers.
func IsQuantity(cell []byte) bool { return parseHeading(cell).isQuantity() }

// AddsColumns reports whether the headings can only be those of more columns of another table.
func (h *Header) AddsColumns() bool {
	if len(h.headings) == 0 || slices.ContainsFunc(h.headings, heading.namesNodes) {
		return false
	}
	for _, chosen := range h.chosen {
		if slices.Contains(h.columnsCalled(chosen), 0) {
			return true
		}
	}
	first := h.headings[0]
	return first.isQuantity() || first.is(synonyms[Function]) || first.is(synonyms[Directed])
}

// Topic is what the words around some numbers suggest that they are.
type Topic int

// The topics. Each outweighs those before it.
const (
	UnknownTopic Topic = iota
	Background         // distances, coordinates, results and the like
	Problem            // costs, limits and amounts
)

var topicWords = map[Topic][]string{
	Background: strings.Fields(`distance km mile mileage length kilometre kilometer coordinate x y lat latitude lon lng
		longitude easting northing elevation altitude population area zip postcode postal phone address result solution`),
	Problem: strings.Fields(`capacity cap cost price rate tariff supply demand limit max maximum min minimum stock
		available required requirement need order gain loss`),
}

// TopicOf returns the weightiest topic among the words of a text.
func TopicOf(text string) (topic Topic) {
	for word := range strings.FieldsFuncSeq(strings.ToLower(text), func(c rune) bool { return !unicode.IsLetter(c) }) {
		for t, words := range topicWords {
			if t > topic && isAmong(word, words) {
				topic = t
			}
		}
	}
	return topic
}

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

// WithSubheadings returns the header that two rows make, or nil if the second holds data. It may hold units, or split
// a heading into parts such as min and max, and has nothing under the names.
func (h *Header) WithSubheadings(below *grid.Row, l *Layout) *grid.Row {
	for _, set := range l.Required {
		for _, k := range h.candidates(set[0]) {
			if set[0] < Lower && subheading(below, k) != "" && !parseHeading(below.Cell(k)).is([]string{"unit"}) &&
				!strings.Contains("([", string(below.Cell(k)[:1])) {
				return nil
			}
		}
	}
	var cells []string
	group := "" // the heading that the last subheading was under
	for k := range max(h.Width(), below.Width()) {
		own, sub := string(h.Cell(k)), subheading(below, k)
		if grid.IsFigure(string(below.Cell(k))) {
			return nil
		}
		if own != "" || sub == "" {
			group = own
		}
		switch {
		case sub == "":
			cells, group = append(cells, own), ""
		case group == "":
			cells = append(cells, sub)
		default:
			cells = append(cells, group+" ("+sub+")")
		}
	}
	return h.Relabelled(cells)
}

func subheading(row *grid.Row, column int) string {
	cell := strings.Trim(string(grid.Plain(row.Cell(column))), "()[]-— ")
	if row.IsMerged(column) {
		return ""
	}
	return cell
}
