package grid

import (
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/internal/advice"
)

// Log gives a table's errors their place, and collects its warnings.
type Log struct {
	// Name is that of the file, and of the sheet if there is one.
	Name     string
	warnings []warning
}

// warning is the first of its format, with the number of times that the format came up.
type warning struct {
	format string
	first  error
	count  int
}

// ErrorAt returns the error "name:line: cause". A workbook's lines are its rows.
func (l *Log) ErrorAt(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", l.Name, max(line, 1), advice.Errorf(format, args...))
}

func (l *Log) warnAt(line int, format string, args ...any) {
	if k := slices.IndexFunc(l.warnings, func(w warning) bool { return w.format == format }); k >= 0 {
		l.warnings[k].count++
		return
	}
	l.warnings = append(l.warnings, warning{format, l.ErrorAt(line, format, args...), 1})
}

// Warnings returns the first warning of each kind.
func (l *Log) Warnings() (all []error) {
	for _, w := range l.warnings {
		if w.count > 1 {
			w.first = fmt.Errorf("%w (and %d more like it)", w.first, w.count-1)
		}
		all = append(all, w.first)
	}
	return all
}
