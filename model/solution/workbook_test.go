package solution

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/internal/xlsx"
	"github.com/dikin-go/dikin/tr"
)

func TestEditedWorkbooks(t *testing.T) {
	read := func(lines ...[]xlsx.Cell) (*File, error) {
		var file bytes.Buffer
		if err := xlsx.Write(&file, []xlsx.Table{
			{Name: "Mine", Header: []string{"Notes"}, Rows: slices.Values(lines)},
			{Name: "Renamed", Header: []string{"column", "value"}, Rows: slices.Values(lines)},
			{Name: "summary", Header: []string{"kind", "value"}, Rows: slices.Values([][]xlsx.Cell{
				{{Text: "status"}, {Text: "optimal"}}, {{Text: "version"}, numberCell(1)},
			})},
		}); err != nil {
			t.Fatal(err)
		}
		return Read(t.Context(), &file, "f")
	}
	first, second := []xlsx.Cell{numberCell(1), numberCell(5)}, []xlsx.Cell{numberCell(2), numberCell(7)}
	if f, err := read(second, first); err != nil || !slices.Equal(f.X, []float64{5, 7}) {
		t.Errorf("sorted: got %+v and %v", f, err)
	}
	if _, err := read(second); err == nil || !strings.HasPrefix(err.Error(), "f[Renamed]:2: want the column numbered 1") {
		t.Errorf("with a row removed: got %v", err)
	}
}

func TestLongListsGoOnInAnotherSheet(t *testing.T) {
	f := &File{Result: tr.Result{X: make([]float64, xlsx.MaxRows)}}
	f.X[xlsx.MaxRows-1] = 7
	sheets := sheetsOf("column", 0, len(f.X), f.fields(f.words()), func(f *field) cells { return f.onColumn })
	if len(sheets) != 2 || sheets[1].Name != "columns 2" {
		t.Fatalf("got %d sheets", len(sheets))
	}
	if rows := slices.Collect(sheets[1].Rows); len(rows) != 1 || rows[0][0].Text != "1048576" || rows[0][1].Text != "7" {
		t.Errorf("the second sheet has %v", rows)
	}
}
