package xlsx

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

// Percent is the [Format.Unit] of a percentage. Its cell holds the fraction.
const Percent = "%"

// Format is what a number format says of a cell's meaning (ECMA-376, part 1, 18.8.31).
type Format struct {
	// Unit is what is shown with the number, such as €, kg or [Percent], or else "".
	Unit string

	isDate bool
	// scale takes the stored number to the one that is meant, and is 0 if they are the same.
	scale float64
	// pattern is how a whole number is shown if it may be a name. It has a zero byte for each digit that must be there.
	pattern string
}

// formatToken matches quoted text, an escape, padding, a bracket, a keyword, or else one character.
var formatToken = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?s)"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)|[eE][+-]|.`)
})

var elapsedUnits = map[string]Format{
	"h": {Unit: "hours", scale: 24}, "m": {Unit: "minutes", scale: 24 * 60}, "s": {Unit: "seconds", scale: 24 * 60 * 60},
}

// parseFormat reads the section of a format code that is for positive numbers. It returns nil if that adds no meaning.
func parseFormat(code string) *Format {
	const maxCode = 255 // Excel's limit
	var f Format
	var marks, pattern, words string // the characters with a meaning; the digits and the text; the text alone
	for _, token := range formatToken().FindAllString(code[:min(len(code), maxCode)], -1) {
		if token == ";" {
			break
		}
		text := token
		switch lower := strings.ToLower(token); {
		case len(token) > 2 && token[:2] == "[$": // a currency and its locale
			text, _, _ = strings.Cut(token[2:len(token)-1], "-")
		case len(token) > 2 && token[0] == '[' && strings.Trim(lower, lower[1:2]+"[]") == "" && elapsedUnits[lower[1:2]].scale > 0:
			f, text = elapsedUnits[lower[1:2]], ""
		case len(token) > 1 && (token[0] == '"' || token[0] == '\\'):
			text = strings.Trim(token[1:], `"`)
		case len(token) > 1 && strings.Contains("[_*", token[:1]):
			text = ""
		case lower == "general", lower == "e+", lower == "e-", len(token) == 1 && strings.Contains("#?.,%/@", token):
			marks, text = marks+token[:1], ""
		case token == "0":
			marks, pattern, text = marks+token, pattern+"\x00", ""
		case len(token) == 1 && strings.Contains("dmyhs", lower):
			marks += lower
		}
		pattern, words = pattern+text, words+text
	}
	return f.classify(marks, pattern, words)
}

func (f Format) classify(marks, pattern, words string) *Format {
	unit := strings.TrimFunc(words, func(c rune) bool { return !unicode.In(c, unicode.Letter, unicode.Sc) && c != '%' })
	// Some programs leave a unit without quotes, as in 0.0 km.
	showsTime := strings.ContainsAny(marks, "dmyhs") && (strings.Contains(marks, "s.0") || !strings.ContainsAny(marks, "0#"))
	switch {
	case showsTime:
		return &Format{isDate: true}
	case f.scale > 0: // a duration in one unit
	case strings.Contains(marks, "%"):
		f.Unit = Percent
	case unit == Percent: // a sign that is only text, so the cell holds 95 for 95%
		f.Unit, f.scale = Percent, 0.01
	case strings.HasSuffix(marks, ","): // shown in thousands, which is what its text then says
	default:
		f.Unit = unit
		isMoney := strings.ContainsFunc(words, func(c rune) bool { return unicode.Is(unicode.Sc, c) })
		if strings.Trim(marks, "0dmyhs") == "" && !isMoney && len(pattern) > 1 && marks != "" {
			f.pattern = pattern
		}
	}
	if f == (Format{}) {
		return nil
	}
	return &f
}

// meant returns the number that a stored one is shown as.
func (f *Format) meant(stored float64) float64 {
	if f == nil || f.scale == 0 {
		return stored
	}
	// Spreadsheets show 15 digits, which hides that a minute is no exact part of a day.
	v, _ := strconv.ParseFloat(strconv.FormatFloat(stored*f.scale, 'e', 14, 64), 64) // it has just been formatted
	return v
}

// Shown returns the cell as a name. A whole number has the leading zeros and the text of its format, as in 02134.
func (c Cell) Shown() string {
	if c.Kind == Unknown || c.Format == nil || c.Format.pattern == "" || strings.Trim(c.Text, "0123456789") != "" {
		return c.Text
	}
	shown, digits := []byte(c.Format.pattern), c.Text
	first := math.MaxInt
	for k := len(shown) - 1; k >= 0; k-- {
		if shown[k] != 0 {
			continue
		}
		if shown[k], first = '0', k; digits != "" {
			shown[k], digits = digits[len(digits)-1], digits[:len(digits)-1]
		}
	}
	first = min(first, len(shown))
	return string(shown[:first]) + digits + string(shown[first:])
}
