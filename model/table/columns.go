package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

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

// headings are the names of each role, as [simplify] leaves them. The first is its own, and wins over the others.
var headings = [roleCount][]string{
	roleFrom: {"from", "source", "tail", "origin", "start", "src", "fromnode", "sourcenode", "tailnode", "startnode",
		"initnode", "nodefrom", "fromid", "sourceid"},
	roleTo: {"to", "target", "head", "destination", "end", "dst", "dest", "sink", "tonode", "targetnode", "headnode",
		"endnode", "termnode", "nodeto", "toid", "targetid"},
	roleFunction: {"function", "costfunction", "curve"},
	roleNode:     {"node", "name", "id", "nodeid", "nodename", "vertex"},
	roleLower:    {"lower", "lowerbound", "low", "lb", "min", "minimum", "minflow", "mincapacity"},
	roleCapacity: {"capacity", "cap", "upper", "upperbound", "ub", "max", "maximum", "maxflow", "maxcapacity"},
	roleCost:     {"cost", "costs", "unitcost", "costperunit", "linearcost", "price"},
	roleWeight:   {"weight"},
	roleExponent: {"exponent"},
	roleSupply:   {"supply", "supplies", "netsupply", "balance"},
	roleDemand:   {"demand", "demands"},

	roleDirected:  {"directed"},
	roleGain:      {"gain"},
	roleMinSupply: {"minsupply", "supplymin", "minimumsupply"},
	roleMaxSupply: {"maxsupply", "supplymax", "maximumsupply"},

	roleOrigin: {"origin", "from", "source", "src", "start", "orig", "o", "fromnode", "originnode", "originid"},
	roleDestination: {"destination", "to", "target", "sink", "dest", "dst", "end", "d", "tonode", "destinationnode",
		"destinationid"},
	roleAmount: {"demand", "demands", "amount", "volume", "quantity", "trips", "flow", "traffic"},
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
	roles []role
	// A row is the header if it has a column of each of these sets.
	required [][]role
	wanted   string
	// headsMatrix, if set, accepts a row that lacks those columns as the header of a matrix.
	headsMatrix func(*record) bool
}

var (
	arcLayout = layout{
		roles: []role{
			roleFrom, roleTo, roleFunction, roleLower, roleCapacity, roleCost, roleWeight, roleExponent, roleGain,
			roleDirected,
		},
		required: [][]role{{roleFrom}, {roleTo}}, wanted: "from and to",
	}
	nodeLayout = layout{
		roles:    []role{roleNode, roleSupply, roleDemand, roleMinSupply, roleMaxSupply},
		required: [][]role{{roleNode}, {roleSupply, roleDemand, roleMinSupply, roleMaxSupply}}, wanted: "node and supply",
	}
	demandLayout = layout{
		roles:    []role{roleOrigin, roleDestination, roleAmount},
		required: [][]role{{roleOrigin}, {roleDestination}, {roleAmount}}, wanted: "origin, destination and demand",
	}
)

// maxHeading is the length, in bytes, beyond which a heading is cut before it is compared.
const maxHeading = 200

// simplify keeps a heading's letters and digits, in lower case, up to any unit in brackets.
func simplify(heading []byte) string {
	name := norm.NFKC.String(text.Name(heading[:min(len(heading), maxHeading)]))
	if k := strings.IndexAny(name, "(["); k > 0 {
		name = name[:k]
	}
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, name)
}

// header is a row of headings.
type header struct {
	record
	simple []string
	chosen map[string]string
}

func newHeader(r *record, chosen map[string]string) *header {
	h := &header{record: r.clone(), chosen: chosen}
	for k := range r.width() {
		h.simple = append(h.simple, simplify(r.cell(k)))
	}
	return h
}

// candidates returns the columns with the best claim to a role.
func (h *header) candidates(r role) []int {
	if heading, ok := h.chosen[r.String()]; ok {
		return h.columnsCalled(heading)
	}
	if own := h.unchosenAmong(headings[r][:1]); own != nil {
		return own
	}
	return h.unchosenAmong(headings[r])
}

func (h *header) columnsCalled(heading string) []int {
	if heading == "" {
		return nil
	}
	if exact := h.where(func(k int) bool { return text.Name(h.cell(k)) == heading }); exact != nil {
		return exact
	}
	simple := simplify([]byte(heading))
	return h.where(func(k int) bool { return simple != "" && h.simple[k] == simple })
}

func (h *header) unchosenAmong(names []string) []int {
	found := h.where(func(k int) bool { return slices.Contains(names, h.simple[k]) })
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
	for k := range h.simple {
		if match(k) {
			columns = append(columns, k)
		}
	}
	return columns
}

// missing returns the layout's required columns that the row lacks.
func (h *header) missing(l *layout) (roles []role) {
	for _, set := range l.required {
		if !slices.ContainsFunc(set, func(r role) bool { return h.candidates(r) != nil }) {
			roles = append(roles, set[0])
		}
	}
	return roles
}

// assign returns each role's column, or -1, and the columns that have a heading and are neither that nor summed.
func (h *header) assign(l *layout, summed []int) (columns [roleCount]int, ignored []int, err error) {
	for r := range columns {
		columns[r] = -1
	}
	for _, r := range l.roles {
		switch found := h.candidates(r); {
		case len(found) > 1:
			return columns, nil, fmt.Errorf("both %s and %s could be the column %v; rename one, or choose with "+
				"--column %v=HEADING", text.Quote(h.cell(found[0])), text.Quote(h.cell(found[1])), r, r)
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
	return columns, ignored, h.checkSpelling(l, &columns, ignored)
}

// checkSpelling refuses to ignore a column that looks like one that is missing.
func (h *header) checkSpelling(l *layout, columns *[roleCount]int, ignored []int) error {
	for _, r := range l.roles {
		_, settled := h.chosen[r.String()]
		if columns[r] >= 0 || settled || !isMissed(r, columns) {
			continue
		}
		for _, k := range ignored {
			if resembles(h.simple[k], headings[r][0]) {
				return fmt.Errorf("is %s the column %v? If so, rename it or give --column %v=%[1]s; if not, give "+
					"--column %[2]v=", text.Quote(h.cell(k)), r, r)
			}
		}
	}
	return nil
}

// isMissed reports whether a table with these columns is likely to have meant one for the role too.
func isMissed(r role, columns *[roleCount]int) bool {
	ranged := columns[roleMinSupply] >= 0 || columns[roleMaxSupply] >= 0
	switch r {
	case roleWeight, roleExponent:
		return columns[roleFunction] >= 0
	case roleMinSupply, roleMaxSupply:
		return ranged
	case roleGain, roleDirected: // as "elevation gain" is not
		return false
	}
	return true
}

// resembles reports whether a heading starts or ends with the name, or is a slip of the fingers from it.
func resembles(heading, name string) bool {
	const lettersPerSlip = 4
	return strings.HasPrefix(heading, name) || strings.HasSuffix(heading, name) && name != roleLower.String() ||
		heading != "" && heading[0] == name[0] && text.WithinEdits(heading, name, len(name)/lettersPerSlip)
}
