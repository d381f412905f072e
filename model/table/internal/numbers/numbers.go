package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/internal/xlsx"
)

// numbers reads a table's numbers, all with one decimal mark.
type numbers struct {
	mark byte // 0 until it is known
	// shownBy says how the mark is known.
	shownBy string
	scratch []byte
	// currencies has the currency of each kind of number that has had one.
	currencies map[string]string
}

var typography = strings.NewReplacer("−", "-", "–", "-", "’", "'", "∞", "inf")

// plain turns typographic signs, spaces and digits into ASCII.
func plain(cell []byte) []byte {
	if isASCII(cell) {
		return cell
	}
	return []byte(strings.TrimSpace(typography.Replace(norm.NFKC.String(text.Name(cell)))))
}

func isASCII(b []byte) bool {
	return !slices.ContainsFunc(b, func(c byte) bool { return c >= utf8.RuneSelf })
}

// parse reads a cell with the given decimal mark. The other mark, a space or an apostrophe may group thousands.
func (n *numbers) parse(cell []byte, mark byte) (v float64, ok bool) {
	n.scratch = n.scratch[:0]
	if len(cell) > 0 && (cell[0] == '-' || cell[0] == '+') {
		n.scratch, cell = append(n.scratch, cell[0]), cell[1:]
	}
	if lead := leadingDigits(cell); lead >= 1 && lead <= 3 && lead < len(cell) && cell[0] != '0' {
		separator := cell[lead]
		n.scratch, cell = append(n.scratch, cell[:lead]...), cell[lead:]
		grouped := separator != mark && strings.IndexByte("., '", separator) >= 0
		for grouped && len(cell) > 0 && cell[0] == separator && leadingDigits(cell[1:]) == 3 {
			n.scratch, cell = append(n.scratch, cell[1:4]...), cell[4:]
		}
		if grouped && len(cell) > 0 && cell[0] != mark { // such as 1.234e5 where the mark is a comma
			return 0, false
		}
	}
	for _, c := range cell {
		switch c {
		case mark:
			c = '.'
		case '.':
			return 0, false
		}
		n.scratch = append(n.scratch, c)
	}
	v, err := text.ParseFloat(n.scratch)
	return v, err == nil
}

func leadingDigits(b []byte) (count int) {
	for count < len(b) && b[count]-'0' <= 9 {
		count++
	}
	return count
}

// learn sets the mark, if it is not yet known and the cell is a number with just one of the two.
func (n *numbers) learn(cell []byte, line int) {
	if n.mark != 0 || !bytes.ContainsAny(cell, ".,") {
		return
	}
	_, withPoint := n.parse(cell, '.')
	if _, withComma := n.parse(cell, ','); withPoint != withComma {
		n.mark, n.shownBy = ',', fmt.Sprintf("%s on line %d shows", text.Quote(cell), line)
		if withPoint {
			n.mark = '.'
		}
	}
}

// number returns the current row's number in a column, or the default if the cell is empty.
func (s *sheet) number(r role, byDefault float64) (float64, error) {
	return s.numberAt(s.columns[r], r.String(), byDefault)
}

// numberAt is number for any column, which errors call by the name.
func (s *sheet) numberAt(column int, name string, byDefault float64) (float64, error) {
	switch s.row.kind(column) {
	case xlsx.Number:
		return text.ParseFloat(s.row.cell(column))
	case xlsx.Unknown:
		return 0, s.checkKnown(column)
	case xlsx.Merged:
		return 0, fmt.Errorf("the %v in %s is merged with other cells, which may share it or each have it; give each "+
			"its own", name, xlsx.Reference(column, s.row.line))
	}
	cell, currency := cutCurrency(plain(s.valueAt(column)))
	if len(cell) == 0 {
		return byDefault, nil
	}
	n := &s.numbers
	if err := n.checkCurrency(name, currency); err != nil {
		return 0, err
	}
	n.learn(cell, s.row.line)
	if n.mark == 0 && bytes.ContainsAny(cell, ".,") {
		if _, ambiguous := n.parse(cell, '.'); ambiguous {
			if err := s.assumeMark(cell, currency); err != nil {
				return 0, fmt.Errorf("the %v %w", name, err)
			}
		}
	}
	mark, other := byte('.'), byte(',')
	if n.mark == ',' {
		mark, other = other, mark
	}
	if v, ok := n.parse(cell, mark); ok {
		return v, nil
	}
	if _, ok := n.parse(cell, other); ok {
		return 0, fmt.Errorf("the %v %s has the decimal mark %q, but %s that it is %q",
			name, text.Quote(cell), other, n.shownBy, mark)
	}
	return 0, fmt.Errorf("the %v %s is not a number", name, text.Quote(s.row.cell(column)))
}

func (n *numbers) checkCurrency(name, currency string) error {
	if currency == "" {
		return nil
	}
	if earlier, ok := n.currencies[name]; ok && !strings.EqualFold(earlier, currency) {
		return fmt.Errorf("the %v is in %s here and in %s above; use one currency", name, currency, earlier)
	}
	if n.currencies == nil {
		n.currencies = map[string]string{}
	}
	n.currencies[name] = currency
	return nil
}

// assumeMark settles a number such as 1.234 or 1,234, when no other shows the mark, by the custom of the delimiter:
// semicolons go with decimal commas, and other delimiters with points. A number that breaks the custom is refused.
func (s *sheet) assumeMark(cell []byte, currency string) error {
	customary := byte('.')
	if s.delimiter == ';' {
		customary = ','
	}
	// Money seldom has three decimals, and most currencies have countries that write 1.250 for a thousand and more.
	if bytes.IndexByte(cell, customary) < 0 || currency != "" && (customary != '.' || currency != "$" && currency != "£") {
		return fmt.Errorf("%s could have a decimal mark or a thousands separator; give --decimal . or --decimal ,",
			text.Quote(cell))
	}
	s.numbers.mark = customary
	s.numbers.shownBy = fmt.Sprintf("%s on line %d suggests (unless --decimal says otherwise)", text.Quote(cell),
		s.row.line)
	if customary == ',' {
		s.note("the comma in %s is taken as a decimal mark; if it separates thousands, give --decimal .", text.Quote(cell))
	} else if s.book != nil {
		s.note("the point in the text %s is taken as a decimal mark; if it separates thousands, give --decimal ,",
			text.Quote(cell))
	}
	return nil
}
