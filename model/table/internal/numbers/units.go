package numbers

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/dikin-go/dikin/internal/xlsx"
	"github.com/dikin-go/dikin/model/table/internal/grid"
)

var currencyWords = strings.Fields(`usd eur gbp jpy cny rmb chf cad aud nzd inr brl mxn sek nok dkk pln czk huf rub zar
	krw sgd hkd try aed sar idr thb kr zł kč rs fr`)

// IsCurrencySign reports whether c is one such as €.
func IsCurrencySign(c rune) bool { return unicode.Is(unicode.Sc, c) }

// IsCurrencyWord reports whether a word in lower case is a currency's code or abbreviation.
func IsCurrencyWord(word string) bool { return slices.Contains(currencyWords, word) }

// isCurrency accepts a sign, a code, or a dollar sign after its country's letters.
func isCurrency(s string) bool {
	if runes := []rune(s); len(runes) == 1 && IsCurrencySign(runes[0]) {
		return true
	}
	if country, ok := strings.CutSuffix(s, "$"); ok {
		return slices.Contains([]string{"US", "C", "CA", "A", "AU", "NZ", "HK", "S", "R", "MX", "NT"}, country)
	}
	return IsCurrencyWord(strings.TrimSuffix(strings.ToLower(s), "."))
}

// cutUnit splits a percentage or an amount of money, as in 95%, $2.50, -$2.50, 2,50 € or an accountant's (2.50) and $-.
// It returns any other cell as it is.
func cutUnit(cell []byte) (amount []byte, unit string) {
	isDigit := func(c byte) bool { return c-'0' <= 9 }
	if len(cell) == 0 || isDigit(cell[0]) && isDigit(cell[len(cell)-1]) { // the usual case
		return cell, ""
	}
	first, last := bytes.IndexAny(cell, "0123456789"), bytes.LastIndexAny(cell, "0123456789")
	if first < 0 {
		before, after, dashed := strings.Cut(string(cell), "-")
		if unit = strings.TrimSpace(before + after); dashed && isCurrency(unit) {
			return []byte("0"), unit
		}
		return cell, ""
	}
	if first == 1 && cell[0] == '-' && last == len(cell)-1 {
		return cell, ""
	}
	before, after := string(cell[:first]), string(cell[last+1:])
	if mark := len(before) - 1; strings.HasSuffix(before, ".") && !isCurrency(strings.Trim(before, "(- ")) {
		before, first = before[:mark], mark // $.50, but not Rs.50
	}
	var sign []byte
	switch {
	case strings.Contains(before, "(") && strings.Contains(after, ")"): // an accountant's minus
		before, after, sign = strings.Replace(before, "(", "", 1), strings.Replace(after, ")", "", 1), []byte("-")
	case strings.Contains(before, "-"):
		before, sign = strings.Replace(before, "-", "", 1), []byte("-")
	}
	before, after = strings.TrimSpace(before), strings.TrimSpace(after)
	if unit = before + after; before != "" && after != "" || unit != "" && after != xlsx.Percent && !isCurrency(unit) {
		return cell, ""
	}
	return append(sign, cell[first:last+1]...), unit
}

// IsPaddedDash reports whether a cell, with its spaces, is how an accounting format shows 0.
func IsPaddedDash(cell []byte) bool {
	return len(cell) > 2 && cell[0] == ' ' && cell[len(cell)-1] == ' ' && string(bytes.Trim(cell, " ")) == "-"
}

// checkPaddedDash refuses the dash if its spaces may only line the columns up.
func (n *Reader) checkPaddedDash(name string) error {
	row := &n.table.Row
	for k := range row.Width() {
		cell := row.Raw(k)
		amount, _ := cutUnit(grid.Plain(row.Cell(k)))
		isName := bytes.ContainsFunc(amount, unicode.IsLetter)
		if bytes.HasPrefix(cell, []byte("  ")) && len(amount) > 0 || isName && bytes.HasSuffix(cell, []byte(" ")) {
			return fmt.Errorf("the %v is a dash, which may be an accountant's 0 or may mean none; write 0, or leave it empty", name)
		}
	}
	n.table.Warn("a dash between spaces is read as 0, as an accounting format shows it")
	return nil
}

// fraction returns the number nearest to a percentage's decimal value.
func fraction(percent float64) float64 {
	v, err := strconv.ParseFloat(strconv.FormatFloat(percent, 'f', -1, 64)+"e-2", 64)
	if err != nil {
		return percent // it is infinite
	}
	return v
}

// inUnit returns a cell's number as its column means it, and refuses a column with two units.
func (n *Reader) inUnit(v float64, column int, name, unit string) (float64, error) {
	// A plain number up to this may as well be the ratio itself.
	const greatestRatio = 2
	switch holdsRatios, isPercent := n.percent[column]; {
	case unit == "" && (!isPercent || v == 0):
		return v, nil
	case unit == "" && holdsRatios && v <= greatestRatio:
		return 0, fmt.Errorf("the %v %g is under a heading in per cent, and may be %[2]g%% or %g%%; write its %% sign",
			name, v, math.Round(v*1e8)/1e6)
	case unit == "" && holdsRatios:
		return fraction(v), nil
	case unit == "":
		unit = "plain numbers"
	}
	if earlier, ok := n.units[name]; ok && !strings.EqualFold(earlier, unit) {
		return 0, fmt.Errorf("the %v is in %s here and in %s above; use one unit or currency", name, unit, earlier)
	}
	n.units[name] = unit
	return v, nil
}
