package advice

import (
	"errors"
	"fmt"
	"io"
	"testing"
)

func TestOptionsAreNamedAsInGo(t *testing.T) {
	for want, setting := range map[string]any{
		`Options.Header`:                  Header,
		`Options.Decimal = ','`:           Decimal.To(","),
		`Options.BlankCost = 0`:           BlankCost.To("0"),
		`Options.Sheets["nodes"] = ""`:    Sheets.Entry("nodes", ""),
		`Options.Columns["cost"] = "a b"`: Columns.Entry("cost", `"a b"`),
	} {
		if got := Errorf("%v", setting).Error(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestRewordingChangesOnlyTheOptions(t *testing.T) {
	spell := func(s Setting) string { return "<" + string(s.Option) + s.Key + s.Value + ">" }
	inner := Errorf("%w in %q; see %v", io.EOF, "Options.Header 100%", Header)
	err := Reword(fmt.Errorf("f:1: %w (twice)", Errorf("%w or %v", inner, Sheets.Entry("arcs", "A"))), spell)
	if want := `f:1: EOF in "Options.Header 100%"; see <Header> or <SheetsarcsA> (twice)`; err.Error() != want {
		t.Errorf("got %s, want %s", err, want)
	}
	if !errors.Is(err, io.EOF) || Reword(nil, spell) != nil || Reword(io.EOF, spell).Error() != "EOF" {
		t.Error("a cause was lost")
	}
}
