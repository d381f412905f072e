package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/internal/text"
)

// role is the meaning of a column.
type role int

const (
	roleFrom role = iota
	roleTo
	roleFunction
	roleDirected
	roleNode
	roleOrigin
	roleDestination
	roleLower // this and the rest hold numbers
	roleCapacity
	roleCost
	roleWeight
	roleExponent
	roleGain
	roleSupply
	roleMinSupply
	roleMaxSupply
	roleDemand
	roleAmount // the demand of a pair
	roleCount
)

// headings are the names of each role, as keys of a [heading]. The first is its own.
var headings = [roleCount][]string{
	roleFrom: {"from", "source", "tail", "origin", "start", "src", "fromnode", "sourcenode", "tailnode", "startnode",
		"initnode", "nodefrom", "fromid", "sourceid"},
	roleTo: {"to", "target", "head", "destination", "end", "dst", "dest", "sink", "tonode", "targetnode", "headnode",
		"endnode", "termnode", "nodeto", "toid", "targetid"},
	roleFunction: {"function", "costfunction", "curve"},
	roleNode:     {"node", "name", "id", "nodeid", "nodename", "vertex"},
	roleLower: {"lower", "lowerbound", "lowerlimit", "low", "lb", "min", "minimum", "minflow", "flowmin", "minimumflow",
		"flowminimum", "mincapacity", "capacitymin", "minimumcapacity", "capacityminimum", "mincap", "capmin"},
	roleCapacity: {"capacity", "cap", "upper", "upperbound", "upperlimit", "ub", "max", "maximum", "maxflow", "flowmax",
		"maximumflow", "flowmaximum", "flowlimit", "maxcapacity", "capacitymax", "maximumcapacity", "capacitymaximum",
		"maxcap", "capmax"},
	roleCost:     {"cost", "unitcost", "costperunit", "costunit", "linearcost", "price", "unitprice", "priceperunit"},
	roleWeight:   {"weight"},
	roleExponent: {"exponent"},
	roleSupply:   {"supply", "netsupply", "balance", "supply+", "supply+-", "supply+demand-", "demand-supply+"},
	roleDemand:   {"demand", "netdemand", "demand+", "demand+supply-", "supply-demand+"},

	roleDirected:  {"directed"},
	roleGain:      {"gain"},
	roleMinSupply: {"minsupply", "supplymin", "minimumsupply", "supplyminimum"},
	roleMaxSupply: {"maxsupply", "supplymax", "maximumsupply", "supplymaximum"},

	roleOrigin: {"origin", "from", "source", "src", "start", "orig", "o", "fromnode", "originnode", "originid"},
	roleDestination: {"destination", "to", "target", "sink", "dest", "dst", "end", "d", "tonode", "destinationnode",
		"destinationid"},
	roleAmount: {"demand", "amount", "volume", "quantity", "trips", "flow", "traffic"},
}

func (r role) String() string {
	switch r {
	case roleMinSupply:
		return "min_supply"
	case roleMaxSupply:
		return "max_supply"
	}
	return headings[r][0]
}

// layout describes a kind of table.
type layout struct {
	kind  string // as --sheet has it
	roles []role
	// A row is the header if it has a column of each of these sets.
	required [][]role
	wanted   string
	// headsMatrix, if set, accepts a row that lacks those columns as the header of a matrix.
	headsMatrix func(*header) bool
}

var (
	arcLayout = layout{
		roles: []role{
			roleFrom, roleTo, roleFunction, roleLower, roleCapacity, roleCost, roleWeight, roleExponent, roleGain,
			roleDirected,
		},
		required: [][]role{{roleFrom}, {roleTo}}, wanted: "from and to", kind: "arcs", headsMatrix: headsTransport,
	}
	nodeLayout = layout{
		roles:    []role{roleNode, roleSupply, roleDemand, roleMinSupply, roleMaxSupply},
		required: [][]role{{roleNode}, {roleSupply, roleDemand, roleMinSupply, roleMaxSupply}}, wanted: "node and supply",
		kind: "nodes",
	}
	demandLayout = layout{
		roles:    []role{roleOrigin, roleDestination, roleAmount},
		required: [][]role{{roleOrigin}, {roleDestination}, {roleAmount}}, wanted: "origin, destination and demand",
		kind: "demands",
	}
)

// header is a row of headings.
type header struct {
	record
	headings []heading
	chosen   map[string]string
}

func newHeader(r *record, chosen map[string]string) *header {
	h := &header{record: r.clone(), chosen: chosen}
	for k := range r.width() {
		h.headings = append(h.headings, parseHeading(r.cell(k)))
	}
	return h
}

// candidates returns the columns with the best claim to a role.
func (h *header) candidates(r role) []int {
	if heading, ok := h.chosen[r.String()]; ok {
		return h.columnsCalled(heading)
	}
	// A table of nodes may well have a name and an id as well, but two columns of numbers are a real doubt.
	if own := h.unchosenAmong(headings[r][:1]); own != nil && r < roleLower {
		return own
	}
	found := h.unchosenAmong(headings[r])
	if found == nil && r == roleNode && h.startsWithIndex() {
		return []int{0}
	}
	return found
}

// startsWithIndex reports whether the first column has no heading, as a data frame's index has none.
func (h *header) startsWithIndex() bool {
	return len(h.headings) > 1 && (len(h.cell(0)) == 0 || h.headings[0].key == "unnamed0" || h.headings[0].key == "index")
}

func (h *header) columnsCalled(heading string) []int {
	if heading == "" {
		return nil
	}
	if exact := h.where(func(k int) bool { return text.Name(h.cell(k)) == heading }); exact != nil {
		return exact
	}
	key := parseHeading([]byte(heading)).key
	if key == "" {
		return nil
	}
	if alike := h.where(func(k int) bool { return h.headings[k].key == key }); alike != nil {
		return alike
	}
	return h.where(func(k int) bool { return h.headings[k].stem == key })
}

func (h *header) unchosenAmong(names []string) []int {
	found := h.where(func(k int) bool { return h.headings[k].is(names) })
	for _, heading := range h.chosen {
		taken := h.columnsCalled(heading)
		found = slices.DeleteFunc(found, func(k int) bool { return slices.Contains(taken, k) })
	}
	if len(found) == 0 {
		return nil
	}
	return found
}

func (h *header) where(match func(column int) bool) (columns []int) {
	for k := range h.headings {
		if match(k) {
			columns = append(columns, k)
		}
	}
	return columns
}

// missing returns the layout's required columns that the row lacks.
func (h *header) missing(l *layout) (roles []role) {
	for _, set := range l.required {
		if !slices.ContainsFunc(set, func(r role) bool { return h.candidates(r) != nil || h.hasBracketed(r) }) {
			roles = append(roles, set[0])
		}
	}
	return roles
}

// hasBracketed reports whether a heading would have the role but for a bracket, which assign then asks about.
func (h *header) hasBracketed(r role) bool {
	_, settled := h.chosen[r.String()]
	return !settled && slices.ContainsFunc(h.headings, func(own heading) bool { return isAmong(own.stem, headings[r]) })
}

// assign returns each role's column, or -1, and the columns that have a heading and are neither that nor summed.
func (h *header) assign(l *layout, summed []int) (columns [roleCount]int, ignored []int, err error) {
	for r := range columns {
		columns[r] = -1
	}
	for _, r := range l.roles {
		found := h.candidates(r)
		if _, settled := h.chosen[r.String()]; r == roleLower && !settled {
			// A limit on the minutes shows that they are minutes.
			found = slices.DeleteFunc(found, func(k int) bool { return slices.Contains(summed, k) })
		}
		switch {
		case len(found) > 1:
			return columns, nil, h.rivalry(r, found[0], found[1])
		case len(found) == 1:
			columns[r] = found[0]
		case h.chosen[r.String()] != "":
			return columns, nil, fmt.Errorf("no column is headed %q, which --column gives for %v", h.chosen[r.String()], r)
		}
	}
	if columns[roleFunction] < 0 {
		if _, settled := h.chosen[roleCost.String()]; columns[roleWeight] >= 0 && columns[roleCost] < 0 && !settled {
			return columns, nil, errors.New("the column weight multiplies a function, and there is no column " +
				"function; if the weights are costs, give --column cost=weight, and if there are none, --column cost=")
		}
		columns[roleWeight], columns[roleExponent] = -1, -1
	}
	ignored = h.where(func(k int) bool {
		return len(h.cell(k)) > 0 && !slices.Contains(columns[:], k) && !slices.Contains(summed, k)
	})
	return columns, ignored, cmp.Or(h.checkLeast(columns[roleLower]), h.checkRivals(columns[roleCost], ignored),
		h.checkSpelling(l, &columns, ignored), h.checkRequired(l, &columns))
}

// checkRequired refuses a header whose only column for a required role was given to another.
func (h *header) checkRequired(l *layout, columns *[roleCount]int) error {
	for _, set := range l.required {
		if !slices.ContainsFunc(set, func(r role) bool { return columns[r] >= 0 }) {
			return fmt.Errorf("there is no column %v; name it with --column %[1]v=HEADING", set[0])
		}
	}
	return nil
}
