package table

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/network"
)

// fold gives the same result for names that were probably meant to be the same.
func fold(name string) string {
	if strings.ContainsAny(name, " \t\n") {
		name = strings.Join(strings.Fields(name), " ")
	}
	if len(name) > 1 && name[0] == '0' && strings.Trim(name, "0123456789") == "" { // a postcode may lose its zeros
		name = strings.TrimLeft(name[:len(name)-1], "0") + name[len(name)-1:]
	}
	// Spreadsheets and data frames turn 12 into 12.0, and some keyboards give letters of full width.
	return strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(norm.NFKC.String(name)), ".0"), ".")
}

// twins finds names that differ only as [fold] allows. It stores only those that fold changes.
type twins struct {
	net    *network.Network
	folded map[string]string
}

func (t *twins) add(name string) {
	if folded := fold(name); folded != name {
		t.folded[folded] = name
	}
}

// of returns the twin of a name that the network does not have yet.
func (t *twins) of(name string) (twin string, ok bool) {
	folded := fold(name)
	if _, ok := t.net.Lookup(folded); ok {
		return folded, true
	}
	twin, ok = t.folded[folded]
	return twin, ok
}

// suggest names an eligible node that may have been meant.
func suggest(net *network.Network, name string, eligible func(node int) bool) string {
	folded := fold(name)
	nodes, _ := net.Dims()
	for edits := range 2 {
		for i := range nodes {
			if other := net.NodeName(i); eligible(i) && text.WithinEdits(fold(other), folded, edits) {
				return "; the arcs have " + text.Quote(other)
			}
		}
	}
	return ""
}

// isTotal recognises the label of a spreadsheet's row of sums.
func isTotal(cell []byte) bool {
	if len(cell) < len("sum") || cell[0] < 'A' {
		return false
	}
	label, _, _ := strings.Cut(strings.ToLower(string(cell)), "(") // a unit may follow
	switch strings.TrimRight(label, ": ") {
	case "total", "totals", "sum", "sums", "grand total", "subtotal", "sub-total", "total supply", "total demand",
		"total cost", "total capacity", "total flow", "average", "all": // the last is what pandas writes
		return true
	}
	return false
}
