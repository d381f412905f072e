package xlsx

import (
	"encoding/xml"
	"math"
	"strconv"
	"time"
)

// readStyles finds the number format of each style.
func (r *reader) readStyles(part string) error {
	custom := map[string]*Format{}
	var list string // conditional formats and named styles have the same elements, in other lists
	return r.walk(part, func(e xml.StartElement) error {
		switch name, id := e.Name.Local, attribute(e, "numFmtId"); {
		case name == "numFmts", name == "cellXfs":
			list = name
		case name == "numFmt" && list == "numFmts":
			const cellsPerFormat = 64 // by the time that it takes
			custom[id] = parseFormat(attribute(e, "formatCode"))
			return r.spend(cellsPerFormat, cellsPerFormat*cellBytes+len(id))
		case name == "xf" && list == "cellXfs":
			format, ok := custom[id]
			if !ok {
				format = builtInFormat(id)
			}
			r.formats = append(r.formats, format)
		}
		return r.spend(1, cellBytes)
	}, func(name string, _ []byte) error {
		if name == list {
			list = ""
		}
		return nil
	})
}

func builtInFormat(id string) *Format {
	switch n, _ := strconv.Atoi(id); { // no id is the general format, 0
	case n == 9, n == 10:
		return &Format{Unit: Percent}
	case 14 <= n && n <= 22, 27 <= n && n <= 36, 45 <= n && n <= 47, 50 <= n && n <= 58:
		return &Format{isDate: true}
	}
	return nil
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
