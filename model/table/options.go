package table

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
)

// Options control reading. A nil *Options, and each zero field, means the default.
type Options struct {
	// Name is the file's name, for messages.
	Name string
	// Warn is told of anything that is read but may be a mistake.
	Warn func(message string)
	// Place is told of each node to which the table of supplies gives coordinates, as [ReadPlaces] takes them.
	Place func(Place)

	// Delimiter (--delimiter) separates the cells. By default the header tells a comma, semicolon, tab or bar.
	Delimiter rune
	// Decimal (--decimal) is '.' or ','. By default the numbers tell.
	Decimal rune
	// Columns (--column) gives the heading under which a column is found, as in {"capacity": "Tonnes a day"}.
	// An empty heading means that the table has no such column. One map may serve all the tables.
	Columns map[string]string

	// Limits (--limit) become the network's side constraints, in their order. Only the table of arcs heeds them.
	Limits []Limit
}

func (o *Options) check() error {
	if d := o.Delimiter; d < 0 || d > unicode.MaxASCII || strings.ContainsRune("\"\r\n.-+", d) ||
		unicode.IsLetter(d) || unicode.IsDigit(d) {
		return fmt.Errorf("table: %q cannot be the delimiter", d)
	}
	if o.Decimal != 0 && o.Decimal != '.' && o.Decimal != ',' {
		return fmt.Errorf("table: the decimal mark is a point or a comma, not %q", o.Decimal)
	}
	var names []string
	for r := range roleCount {
		if !slices.Contains(names, r.String()) {
			names = append(names, r.String())
		}
	}
	for _, name := range slices.Sorted(maps.Keys(o.Columns)) {
		if !slices.Contains(names, name) {
			return fmt.Errorf("table: %q is not one of the columns %s", name, strings.Join(names, ", "))
		}
	}
	return nil
}
