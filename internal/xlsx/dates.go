package xlsx

import (
	"encoding/xml"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// readStyles finds the styles that show a number as a date or a time.
func (r *reader) readStyles(part string) error {
	custom := map[string]bool{}
	var list string // conditional formats and named styles have the same elements, in other lists
	return r.walk(part, func(e xml.StartElement) error {
		switch name, id := e.Name.Local, attribute(e, "numFmtId"); {
		case name == "numFmts", name == "cellXfs":
			list = name
		case name == "numFmt" && list == "numFmts":
			custom[id] = showsDate(attribute(e, "formatCode"))
		case name == "xf" && list == "cellXfs":
			isDate, ok := custom[id]
			r.isDate = append(r.isDate, isDate || !ok && isBuiltInDate(id))
		}
		return r.spend(1)
	}, func(name string, _ []byte) error {
		if name == list {
			list = ""
		}
		return nil
	})
}

func isBuiltInDate(id string) bool {
	n, _ := strconv.Atoi(id) // no id is the general format, 0
	return 14 <= n && n <= 22 || 27 <= n && n <= 36 || 45 <= n && n <= 47 || 50 <= n && n <= 58
}

// literal matches the parts of a number format that stand for no part of the number.
var literal = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)`)

func showsDate(format string) bool {
	format = strings.ToLower(literal.ReplaceAllString(format, ""))
	// Some programs leave a unit without quotes, as in 0.0 km.
	return strings.ContainsAny(format, "dmyhs") && (strings.Contains(format, "s.0") || !strings.ContainsAny(format, "0#"))
}

// date shows a count of days in ISO form.
func (r *reader) date(days float64) string {
	const lastDay, secondsPerDay = 2958465, 24 * 60 * 60
	if !(days >= 0 && days <= lastDay) {
		return "a date out of range"
	}
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if r.from1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	t := time.Unix(epoch.Unix()+int64(math.Round(days*secondsPerDay)), 0).UTC()
	switch {
	case days < 1:
		return t.Format(time.TimeOnly)
	case days == math.Trunc(days):
		return t.Format(time.DateOnly)
	}
	return t.Format(time.DateTime)
}
