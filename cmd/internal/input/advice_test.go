package input

import (
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/cmd/internal/argv"
	"github.com/dikin-go/dikin/model/table"
)

func TestMessagesAboutTablesNameFlags(t *testing.T) {
	for _, c := range []struct {
		content string
		opts    table.Options
		want    string
	}{
		{"from;to;cost\na;b;1.250", table.Options{}, "give --decimal . or --decimal ,"},
		{"from;to;cost\na;b;1.5", table.Options{Decimal: ','}, "but --decimal says that"},
		{"from,to,capacty\na,b,2", table.Options{}, `give --column capacity="capacty"; if not, give --column capacity=`},
		{"x", table.Options{}, "--column from=HEADING and so on, or the separator with --delimiter, or give the arcs' " +
			"headings with --header"},
		{"from,to\na,b", table.Options{Limits: []table.Limit{{Column: "co2"}}}, `"co2", which --limit names`},
		{"from,to,cost\na,b,\nb,c,", table.Options{}, "input:2: the cost is empty, so the arc is free; if there is no " +
			"such route give --blank-cost inf, and if it is free, --blank-cost 0 (and 1 more like it)"},
	} {
		var said string
		r := &Reader{
			Options: Options{Format: CSV, Table: c.opts}, Stdin: strings.NewReader(c.content),
			Warn: func(message string) { said += message + "\n" },
		}
		if _, err := r.Problem(t.Context(), Stdin); err != nil {
			said += err.Error()
		}
		if !strings.Contains(said, c.want) || strings.Contains(said, "Options.") {
			t.Errorf("%q: got %s, want %s", c.content, said, c.want)
		}
	}
}

func TestAdvisedFlagsExist(t *testing.T) {
	for option, flag := range flagOf {
		if !slices.ContainsFunc(new(Options).Flags(), func(f argv.Flag) bool { return "--"+f.Name == flag }) {
			t.Errorf("%v is worded as %s, which is no flag", option, flag)
		}
	}
}
