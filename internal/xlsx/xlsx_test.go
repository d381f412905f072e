package xlsx

import (
	"archive/zip"
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

const (
	someStrings = `<sst><si><r><t>Mi</t></r><r><t>ll</t></r><rPh><t>ミル</t></rPh></si><si><t>a_x000D_b</t></si></sst>`
	someStyles  = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[Red]0.0&quot; days&quot;"/>` +
		`<numFmt numFmtId="165" formatCode="d\.mmm"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>` +
		`<cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="20"/></cellXfs></styleSheet>`
	someRows = `<x:worksheet><x:sheetData><row r="2"><c r="B2" t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="b"><v>1</v></c></row>` +
		`<row hidden="1"><c s="1"><v>1.1000000000000001</v></c><c s="1"/><c s="2"><v>45413</v></c><c s="3"><v>0.5</v></c></row>` +
		`<row r="9"><c><f>1+1</f><v>2</v></c><c><f>A9</f><v/></c><c t="e"><v>#N/A</v></c><c t="str"><f>""</f><v/></c></row>` +
		`</x:sheetData><mergeCells><mergeCell ref="B2:B3"/></mergeCells></x:worksheet>`
)

func readParts(t *testing.T, sheet, shared, styles string) ([]Sheet, error) {
	var file bytes.Buffer
	w := zip.NewWriter(&file)
	for name, content := range map[string]string{
		"workbook.xml": `<workbook><sheets><sheet name="S" state="hidden" r:id="a"/><sheet r:id="d"/></sheets></workbook>`,
		"_rels/workbook.xml.rels": `<R><R Id="a" Type="x/worksheet" Target="/xl/S.xml"/><R Id="d" Type="x/chartsheet"/>` +
			`<R Id="b" Type="x/sharedStrings" Target="t.xml"/><R Id="c" Type="x/styles" Target="../xl/u.xml"/></R>`,
		"s.xml": sheet, "t.xml": shared, "u.xml": styles,
	} {
		part, err := w.CreateHeader(&zip.FileHeader{Name: "xl/" + name})
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(part, content)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return readFile(t, file.Bytes())
}

func readFile(t *testing.T, file []byte) ([]Sheet, error) {
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		t.Fatal(err)
	}
	return Read(t.Context(), archive)
}

func TestEveryKindOfCell(t *testing.T) {
	want := []Sheet{{Name: "S", Hidden: true, Rows: []Row{
		{2, []Cell{{}, {"Mill", Text}, {"a\rb", Text}, {"true", Text}}, false},
		{3, []Cell{{"1.1", Number}, {"Mill", Merged}, {"2024-05-01", Text}, {"12:00:00", Text}}, true},
		{9, []Cell{{"2", Number}, {"a formula with no saved value", Unknown}, {`the error "#N/A"`, Unknown}}, false},
	}}}
	if got, err := readParts(t, someRows, someStrings, someStyles); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("got %v and %v, want\n%v", got, err, want)
	}
}

func TestDamageAndLimits(t *testing.T) {
	for sheet, want := range map[string]string{
		someRows[:strings.Index(someRows, `<row r="9">`)]: "unexpected EOF",
		``:                                 "unexpected EOF",
		`<w><row r="2"/><row r="1"/></w>`:  "out of order",
		`<w><row><c r="ZZZZ1"/></row></w>`: "limit of 16384 columns",
		`<w><row><c t="s"><v>2</v></c></row></w>`:                                                           `cell A1: the workbook has no string "2"`,
		`<w>` + strings.Repeat("x", 2<<20) + `</w>`:                                                         "limit of 1 MiB",
		`<w><row><c t="s"><v>0</v></c></row>` + strings.Repeat(`<mergeCell ref="A1:XFD1"/>`, 1100) + `</w>`: "limit of 16777216 cells",
	} {
		if _, err := readParts(t, sheet, someStrings, someStyles); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50s: got %v, want %s", sheet, err, want)
		}
	}
}

func TestUnpackedSizeIsMetered(t *testing.T) {
	m := &meter{reader: &reader{ctx: t.Context(), unpacked: maxUnpacked}, in: strings.NewReader("xx")}
	if _, err := m.Read(make([]byte, 1)); err != nil {
		t.Fatal(err)
	}
	if _, err := m.Read(make([]byte, 1)); err == nil || !strings.Contains(err.Error(), "512 MiB") {
		t.Errorf("got %v", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(someRows, someStrings, someStyles)
	f.Fuzz(func(t *testing.T, sheet, shared, styles string) {
		sheets, err := readParts(t, sheet, shared, styles)
		if err != nil {
			return
		}
		last := 0
		for _, row := range sheets[0].Rows {
			if row.Number <= last || len(row.Cells) == 0 || len(row.Cells) > maxColumns {
				t.Fatalf("after row %d: %v", last, row)
			}
			last = row.Number
		}
	})
}

func FuzzTextRoundTrips(f *testing.F) {
	for _, s := range []string{" <a&b>\r\n", "_x0041_", "_x0041\x01", "=1+1", "\uffff"} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		if s == "" || !utf8.ValidString(s) || len(s) > maxText {
			return
		}
		var file bytes.Buffer
		if err := Write(&file, []Table{{"S", []string{s}, slices.Values([][]Cell{})}}); err != nil {
			t.Fatal(err)
		}
		if sheets, err := readFile(t, file.Bytes()); err != nil || sheets[0].Rows[0].Cells[0].Text != s {
			t.Fatalf("%q: got %v and %v", s, sheets, err)
		}
	})
}
