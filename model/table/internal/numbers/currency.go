package numbers

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"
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

// cutCurrency splits an amount of money, as in $2.50, -$2.50, ($2.50) or 2,50 €. It returns any other cell as it is.
func cutCurrency(cell []byte) (amount []byte, currency string) {
	isDigit := func(c byte) bool { return c-'0' <= 9 }
	if len(cell) == 0 || isDigit(cell[0]) && isDigit(cell[len(cell)-1]) { // the usual case
		return cell, ""
	}
	first, last := bytes.IndexAny(cell, "0123456789"), bytes.LastIndexAny(cell, "0123456789")
	if first < 0 || first == 1 && cell[0] == '-' && last == len(cell)-1 {
		return cell, ""
	}
	before, after := string(cell[:first]), string(cell[last+1:])
	if mark := len(before) - 1; strings.HasSuffix(before, ".") && strings.ContainsFunc(before, IsCurrencySign) {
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
	if before != "" && after != "" || !isCurrency(before+after) {
		return cell, ""
	}
	return append(sign, cell[first:last+1]...), before + after
}

func (n *Reader) checkCurrency(name, currency string) error {
	if currency == "" {
		return nil
	}
	if earlier, ok := n.currencies[name]; ok && !strings.EqualFold(earlier, currency) {
		return fmt.Errorf("the %v is in %s here and in %s above; use one currency", name, currency, earlier)
	}
	n.currencies[name] = currency
	return nil
}
