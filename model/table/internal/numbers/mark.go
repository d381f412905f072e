package numbers

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/dikin-go/dikin/internal/advice"
	"github.com/dikin-go/dikin/internal/text"
)

// parse reads a cell with the given decimal mark. The other mark, a space or an apostrophe may group thousands.
func (n *Reader) parse(cell []byte, mark byte) (v float64, ok bool) {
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
func (n *Reader) learn(cell []byte, line int) {
	if n.mark != 0 || !bytes.ContainsAny(cell, ".,") {
		return
	}
	_, withPoint := n.parse(cell, '.')
	if _, withComma := n.parse(cell, ','); withPoint != withComma {
		n.mark, n.evidence = ',', fmt.Errorf("%s on line %d shows", text.Quote(cell), line)
		if withPoint {
			n.mark = '.'
		}
	}
}

// assumeMark settles a number such as 1.234 or 1,234, when no other shows the mark, by the custom of the delimiter:
// semicolons go with decimal commas, and other delimiters with points. A number that breaks the custom is refused.
func (n *Reader) assumeMark(cell []byte, currency string) error {
	shown, point, comma := text.Quote(cell), advice.Decimal.To("."), advice.Decimal.To(",")
	customary := byte('.')
	if n.table.Delimiter() == ';' {
		customary = ','
	}
	// Money seldom has three decimals, and most currencies have countries that write 1.250 for a thousand and more.
	if bytes.IndexByte(cell, customary) < 0 || currency != "" && (customary != '.' || currency != "$" && currency != "£") {
		return advice.Errorf("%s could have a decimal mark or a thousands separator; give %v or %v", shown, point, comma)
	}
	n.mark = customary
	n.evidence = advice.Errorf("%s on line %d suggests (unless %v says otherwise)", shown, n.table.Row.Line,
		advice.Decimal)
	if customary == ',' {
		n.table.Warn("the comma in %s is taken as a decimal mark; if it separates thousands, give %v", shown, point)
	} else if n.table.IsSheet() {
		n.table.Warn("the point in the text %s is taken as a decimal mark; if it separates thousands, give %v",
			shown, comma)
	}
	return nil
}
