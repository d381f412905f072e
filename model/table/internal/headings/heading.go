package headings

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/table/internal/grid"
	"github.com/dikin-go/dikin/model/table/internal/numbers"
)

// maxHeading is the length, in bytes, beyond which a heading is cut before it is compared.
const maxHeading = 200

// heading is a heading in the forms in which it is compared.
type heading struct {
	// key has the letters and digits in lower case, without units. Any other bracket stays, with its signs.
	key string
	// stem is the part of the key before the first bracket.
	stem string
	unit string
}

func parseHeading(cell []byte) (h heading) {
	rest := strings.ToLower(string(grid.Plain([]byte(norm.NFKC.String(text.Name(cell[:min(len(cell), maxHeading)]))))))
	for first := true; rest != ""; first = false {
		var outside, inside string
		outside, rest = cutAny(rest, "([")
		inside, rest = cutAny(rest, ")]")
		if h.key += keep(outside, ""); first {
			h.stem = h.key
		}
		if h.key != "" && isUnit(inside) {
			h.unit += strings.TrimSpace(inside)
		} else {
			h.key += keep(inside, "+-")
		}
	}
	return h
}

func cutAny(s, marks string) (before, after string) {
	if k := strings.IndexAny(s, marks); k >= 0 {
		return s[:k], s[k+1:]
	}
	return s, ""
}

// keep drops all but letters, digits and the given signs.
func keep(s, signs string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) || strings.ContainsRune(signs, c) {
			return c
		}
		return -1
	}, s)
}

// is reports whether the heading is one of the names, or its plural.
func (h heading) is(names []string) bool { return isAmong(h.key, names) }

func isAmong(word string, names []string) bool {
	if slices.Contains(names, word) {
		return true
	}
	if stem, ok := strings.CutSuffix(word, "ies"); ok {
		return slices.Contains(names, stem+"y")
	}
	stem, ok := strings.CutSuffix(word, "s")
	// These plurals are minutes, pounds and profits.
	return ok && stem != "min" && stem != "lb" && stem != "gain" && slices.Contains(names, stem)
}

// units are the words of units of measure, and of what a column of names may say that it names. They are listed
// because the words that change a heading's meaning cannot be.
var units = strings.Fields(`
	t kt mt kg g lb oz ton tonne metric gram kilogram kilo pound cwt
	l ml hl litre liter gal gallon bbl barrel m cm mm km ft mi mile meter metre kilometer kilometre cubic cu nm sm
	cfs gpm mgd mld lps mcm bcm mcf mmcf bcf mmbtu btu therm tpd tph bpd vph
	w kw mw gw wh kwh mwh gwh twh j kj mj gj tj mva a ka amp v kv ohm
	bit byte kb mb gb tb bps kbps mbps gbps kbit mbit gbit packet
	s ms sec second minute h hr hour d day wk week mo month y yr year hourly daily weekly monthly yearly annual
	unit item piece pc pcs each ea qty pallet case box boxes crate carton bag bottle container teu truck truckload load
	lorry wagon car veh vehicle pcu pax passenger person people seat trip order parcel package shipment
	percent pct dollar euro cent pence yen yuan rupee franc k thousand million mn bn co coe
	id name code node city town site place location plant factory warehouse depot store customer station port zone`)

// isUnit reports whether a bracket's text only says what the column is measured in.
func isUnit(inside string) bool {
	if strings.Contains(inside, "+") || strings.HasPrefix(strings.TrimSpace(inside), "-") {
		return false
	}
	words := strings.FieldsFunc(strings.NewReplacer("/", " per ", "co2e", "co").Replace(inside), func(c rune) bool {
		return !unicode.IsLetter(c)
	})
	money := strings.ContainsFunc(inside, numbers.IsCurrencySign)
	if len(words) == 0 { // as in (€), (%) and ('000), but not (2024)
		return money || strings.Trim(inside, "01',.% ") == ""
	}
	if words[0] == "in" && len(words) > 1 {
		words = words[1:]
	}
	for k, word := range words {
		perMinute := word == "min" && k > 0 && words[k-1] == "per"
		known := isAmong(word, units) || numbers.IsCurrencyWord(word) || word == "per" || perMinute || word == "mins"
		if !known {
			return false
		}
	}
	return true
}

// isPerDistance reports whether a unit is one of a rate that needs multiplying by a length.
func isPerDistance(unit string) bool {
	_, divisor, _ := strings.Cut(strings.ReplaceAll(unit, "per ", "/"), "/")
	return slices.ContainsFunc(strings.FieldsFunc(divisor, func(c rune) bool { return !unicode.IsLetter(c) }),
		func(word string) bool { return isAmong(word, []string{"km", "mi", "mile", "kilometer", "kilometre"}) })
}
