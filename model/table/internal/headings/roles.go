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
	Class
	Through
	// This and the rest hold numbers. Those before Lower are for roads, and their headings say little anywhere else.
	FreeFlowTime
	B
	Power
	Toll
	Length
	Preload
	Lower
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
	Penalty
	ReverseCapacity
	Throughput
	HandlingCost
	roleCount
)

// synonyms are the names of each role, as keys of a [heading]. The first is its own.
var synonyms = [roleCount][]string{
	From: {"from", "source", "tail", "origin", "start", "src", "fromnode", "sourcenode", "tailnode", "startnode",
		"initnode", "nodefrom", "fromid", "sourceid", "fromnodeid", "anode"},
	To: {"to", "target", "head", "destination", "end", "dst", "dest", "sink", "tonode", "targetnode", "headnode",
		"endnode", "termnode", "nodeto", "toid", "targetid", "tonodeid", "bnode"},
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

	Origin: {"origin", "from", "source", "src", "start", "orig", "o", "fromnode", "originnode", "originid",
		"originzone", "ozoneid", "fromzone", "origtaz"},
	Destination: {"destination", "to", "target", "sink", "dest", "dst", "end", "d", "tonode", "destinationnode",
		"destinationid", "destinationzone", "dzoneid", "tozone", "desttaz"},
	Amount:  {"demand", "amount", "volume", "quantity", "trips", "flow", "traffic"},
	Class:   {"class", "userclass", "vehicleclass", "vehicletype"},
	Penalty: {"penalty", "penaltycost", "unmetpenalty", "unmetcost", "shortagecost", "shortagepenalty"},

	ReverseCapacity: {"reversecapacity", "capacityreverse", "reversecap", "backwardcapacity", "returncapacity"},
	Throughput:      {"throughput", "maxthroughput", "throughputlimit", "throughputcapacity", "handlingcapacity"},
	HandlingCost:    {"handlingcost", "handling", "throughputcost", "transshipmentcost"},

	FreeFlowTime: {"freeflowtime", "freeflowtimemin", "freeflowtraveltime", "freetime", "fftime", "fftt", "fft", "vdffftt"},
	B:            {"b", "alpha", "bpralpha", "vdfalpha"},
	Power:        {"power", "beta", "bprbeta", "vdfbeta"},
	Toll:         {"toll"},
	Length:       {"length", "distance"},
	Preload:      {"preload", "backgroundflow", "baseflow", "fixedflow"},
	Through:      {"through", "thru", "throughtraffic"},
}

func (r Role) String() string {
	switch r {
	case MinSupply:
		return "min_supply"
	case MaxSupply:
		return "max_supply"
	case ReverseCapacity:
		return "reverse_capacity"
	case HandlingCost:
		return "handling_cost"
	case FreeFlowTime:
		return "free_flow_time"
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
	// ByClass has the roles that may also have a column for each class, as in cost:truck.
	ByClass []Role
	// A row is the header if it has a column of each of these sets.
	Required [][]Role
	// Wanted lists those for a message.
	Wanted string
}
