// Package headings tells what the columns of a table mean, from the words that people head them with. Where a heading
// could be read in two ways, it refuses or warns.
package headings

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Role is the meaning of a column.
type Role int

// The roles. A new one needs a constant here, its synonyms, and a place in a [Layout].
const (
	From Role = iota
	To
	Function
	Directed
	Node
	Origin
	Destination
	Lower // this and the rest hold numbers
	Capacity
	Cost
	Weight
	Exponent
	Gain
	Supply
	MinSupply
	MaxSupply
	Demand
	Amount // the demand of a pair
	roleCount
)

// synonyms are the names of each role, as keys of a [heading]. The first is its own.
var synonyms = [roleCount][]string{
	From: {"from", "source", "tail", "origin", "start", "src", "fromnode", "sourcenode", "tailnode", "startnode",
		"initnode", "nodefrom", "fromid", "sourceid"},
	To: {"to", "target", "head", "destination", "end", "dst", "dest", "sink", "tonode", "targetnode", "headnode",
		"endnode", "termnode", "nodeto", "toid", "targetid"},
	Function: {"function", "costfunction", "curve"},
	Node:     {"node", "name", "id", "nodeid", "nodename", "vertex"},
	Lower: {"lower", "lowerbound", "lowerlimit", "low", "lb", "min", "minimum", "minflow", "flowmin", "minimumflow",
		"flowminimum", "mincapacity", "capacitymin", "minimumcapacity", "capacityminimum", "mincap", "capmin"},
	Capacity: {"capacity", "cap", "upper", "upperbound", "upperlimit", "ub", "max", "maximum", "maxflow", "flowmax",
		"maximumflow", "flowmaximum", "flowlimit", "maxcapacity", "capacitymax", "maximumcapacity", "capacitymaximum",
		"maxcap", "capmax"},
	Cost:     {"cost", "unitcost", "costperunit", "costunit", "linearcost", "price", "unitprice", "priceperunit"},
	Weight:   {"weight"},
	Exponent: {"exponent"},
	Supply:   {"supply", "netsupply", "balance", "supply+", "supply+-", "supply+demand-", "demand-supply+"},
	Demand:   {"demand", "netdemand", "demand+", "demand+supply-", "supply-demand+"},

	Directed:  {"directed"},
	Gain:      {"gain"},
	MinSupply: {"minsupply", "supplymin", "minimumsupply", "supplyminimum"},
	MaxSupply: {"maxsupply", "supplymax", "maximumsupply", "supplymaximum"},

	Origin: {"origin", "from", "source", "src", "start", "orig", "o", "fromnode", "originnode", "originid"},
	Destination: {"destination", "to", "target", "sink", "dest", "dst", "end", "d", "tonode", "destinationnode",
		"destinationid"},
	Amount: {"demand", "amount", "volume", "quantity", "trips", "flow", "traffic"},
}

func (r Role) String() string {
	switch r {
	case MinSupply:
		return "min_supply"
	case MaxSupply:
		return "max_supply"
	}
	return synonyms[r][0]
}

// CheckChosen refuses a choice of heading for a name that is no role's.
func CheckChosen(chosen map[string]string) error {
	var names []string
	for r := range roleCount {
		if !slices.Contains(names, r.String()) {
			names = append(names, r.String())
		}
	}
	for _, name := range slices.Sorted(maps.Keys(chosen)) {
		if !slices.Contains(names, name) {
			return fmt.Errorf("table: %q is not one of the columns %s", name, strings.Join(names, ", "))
		}
	}
	return nil
}

// Layout describes the columns of a kind of table.
type Layout struct {
	Roles []Role
	// A row is the header if it has a column of each of these sets.
	Required [][]Role
	// Wanted lists those for a message.
	Wanted string
}
