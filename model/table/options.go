package table

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/table/internal/headings"
)

// Options control reading. A nil *Options, and each zero field, means the default.
type Options struct {
	// Name is the file's name, for messages.
	Name string
	// Warn is told of anything that is read but may be a mistake.
	Warn func(message string)
	// WarnError is told the same as Warn, with each warning as an error value.
	WarnError func(warning error)
	// Place is told of each node to which the table of supplies gives coordinates, as [ReadPlaces] takes them.
	Place func(Place)
	// Class is told of each class that has its own column of costs, such as cost:truck. Without it those are refused.
	Class func(commodity.Class)
	// Explain is told, for each table, which heading was read as what.
	Explain func(message string)

	// Delimiter separates the cells. By default the header tells a comma, semicolon, tab or bar.
	Delimiter rune
	// Decimal is '.' or ','. By default the numbers tell.
	Decimal rune
	// Columns gives the heading under which a column is found, as in {"capacity": "Tonnes a day"}.
	// An empty heading means that the table has no such column. One map may serve all the tables.
	Columns map[string]string
	// Header has the headings of a table that has none. Its cells may then also be parted by spaces.
	// An empty heading passes a column over. [ReadAll] gives them to the arcs only.
	Header []string
	// Sheets names a workbook's sheet for "arcs", "nodes" or "demands". By default the headings tell.
	// "Model:F1" is the table with that cell. An empty name has [ReadAll] leave the nodes or the demands out.
	Sheets map[string]string
	// Skip names what is to be passed over though it looks like part of the problem: a column by its heading, a sheet, or
	// a sheet's table by one of its cells, as in "Lanes:F1".
	Skip []string
	// BlankCost is the cost in an empty cell, and +Inf means no route. By default it is +Inf in a
	// transport table, and 0 with a warning in a list of arcs. An arc with a function needs no cost, and gets 0.
	BlankCost *float64

	// AddEnds has demands and trips add the nodes that no arc touches, which are otherwise refused with [ErrNoArc].
	AddEnds bool
	// Undirected has [ReadTraffic] take every link as two-way.
	Undirected bool

	// Limits become the network's side constraints, in their order. Only the table of arcs heeds them.
	Limits []Limit
}

func (o *Options) warn(warning error) {
	if o.Warn != nil {
		o.Warn(warning.Error())
	}
	if o.WarnError != nil {
		o.WarnError(warning)
	}
}

func (o *Options) check() error {
	if d := o.Delimiter; d < 0 || d > unicode.MaxASCII || strings.ContainsRune("\"\r\n.-+", d) ||
		unicode.IsLetter(d) || unicode.IsDigit(d) {
		return fmt.Errorf("table: %q cannot be the delimiter", d)
	}
	if o.Decimal != 0 && o.Decimal != '.' && o.Decimal != ',' {
		return fmt.Errorf("table: the decimal mark is a point or a comma, not %q", o.Decimal)
	}
	if o.BlankCost != nil && !(*o.BlankCost > math.Inf(-1)) {
		return fmt.Errorf("table: %g cannot be the cost in an empty cell", *o.BlankCost)
	}
	for _, kind := range slices.Sorted(maps.Keys(o.Sheets)) {
		if kind != arcForm.sheet && kind != nodeForm.sheet && kind != demandForm.sheet {
			return fmt.Errorf("table: a sheet has arcs, nodes or demands, not %q", kind)
		}
	}
	return headings.CheckChosen(o.Columns)
}
