package input

import (
	"strings"

	"github.com/dikin-go/dikin/internal/advice"
)

// flagOf has the flag that sets each option of the library.
var flagOf = map[advice.Option]string{
	advice.BlankCost: "--blank-cost", advice.Columns: "--column", advice.Decimal: "--decimal",
	advice.Delimiter: "--delimiter", advice.Header: "--header", advice.Limits: "--limit", advice.Sheets: "--sheet",
	advice.Skip: "--skip",
}

// withFlags rewords an error or a warning of the library's, so that it names flags and not options.
func withFlags(err error) error {
	return advice.Reword(err, func(s advice.Setting) string {
		if s.Key != "" {
			return flagOf[s.Option] + " " + s.Key + "=" + s.Value
		}
		return strings.TrimSpace(flagOf[s.Option] + " " + s.Value)
	})
}

func (r *Reader) warnWithFlags(warning error) { r.Warn(withFlags(warning).Error()) }
