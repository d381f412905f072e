package xlsx

import (
	"archive/zip"
	"bytes"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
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
	return readFile(t, zipped(t, map[string]string{
		"xl/workbook.xml": `<workbook><sheets><sheet name="S" state="hidden" r:id="a"/><sheet r:id="d"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<R><R Id="a" Type="x/worksheet" Target="/xl/S.xml"/><R Id="d" Type="x/chartsheet"/>` +
			`<R Id="b" Type="x/sharedStrings" Target="t.xml"/><R Id="c" Type="x/styles" Target="../xl/u.xml"/></R>`,
		"xl/s.xml": sheet, "xl/t.xml": shared, "xl/u.xml": styles,
	}))
}

func zipped(t *testing.T, parts map[string]string) []byte {
	var file bytes.Buffer
	w := zip.NewWriter(&file)
	for name, content := range parts {
		part, err := w.CreateHeader(&zip.FileHeader{Name: name})
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(part, content)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func readFile(t *testing.T, file []byte) ([]Sheet, error) {
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		t.Fatal(err)
	}
	return Read(t.Context(), archive)
}

// show lists the rows, with each cell's text, kind and unit.
func show(rows []Row) (shown string) {
	for _, row := range rows {
		shown += fmt.Sprint(row.Number, row.Hidden)
		for _, c := range row.Cells {
			text, _, _ := strings.Cut(c.Shown(), ";")
			if shown += "|" + text + [...]string{Number: "#", Merged: "^", Unknown: "?"}[c.Kind]; c.Format != nil {
				shown += c.Format.Unit
			}
		}
		shown += "\n"
	}
	return shown
}

func TestEveryKindOfCell(t *testing.T) {
	const want = "2 false||Mill|a\rb|true\n3 true|1.1#days|Mill^|2024-05-01|12:00:00\n" +
		`9 false|2#|a formula with no saved value?|the error "#N/A"?` + "\n"
	got, err := readParts(t, someRows, someStrings, someStyles)
	if err != nil || len(got) != 1 || got[0].Name != "S" || !got[0].Hidden || show(got[0].Rows) != want {
		t.Errorf("got %v and %v, want\n%v", got, err, want)
	}
}

func TestABadCellIsOnlyMarked(t *testing.T) {
	got, err := readParts(t, `<w><row><c t="s"><v>2</v></c><c><v>NaN</v></c></row></w>`, someStrings, someStyles)
	const want = `1 false|the string "2", which the workbook lacks?|"NaN", which is not a number?` + "\n"
	if err != nil || show(got[0].Rows) != want {
		t.Errorf("got %v and %v", got, err)
	}
}

func styleWith(code string) string {
	return `<s><numFmts><numFmt numFmtId="164" formatCode="` + escape(code) + `"/></numFmts><cellXfs><xf/><xf numFmtId="164"/></cellXfs></s>`
}

func TestCellsMeanWhatTheyShow(t *testing.T) {
	for _, c := range [][3]string{
		{"00000", "2134", "02134#"}, {"00000", "123456", "123456#"}, {`00000\-0000`, "21340001", "02134-0001#"},
		{`"DC"000`, "7", "DC007#DC"}, {"000", "1.5", "1.5#"}, {"0.00", "7", "7#"}, {"0", "7", "7#"}, {"General", "7", "7#"},
		{"0%", "0.95", "0.95#%"}, {`0"%"`, "95", "0.95#%"}, {`0.0\%`, "7", "0.07#%"},
		{"[mm]", "0.001388888888888889", "2#minutes"}, {"[h]", "1.5", "36#hours"}, {"[h]:mm", "0.0625", "01:30:00"},
		{`[$€-407]\ #,##0.00`, "2.5", "2.5#€"}, {`"$"0`, "3", "3#$"}, {`[$-409]0.0`, "3", "3#"}, {"0.0 km", "3", "3#km"},
		{`_("$"* #,##0.00_);_("$"* \(#,##0.00\);_("$"* "-"??_);_(@_)`, "-8", "-8#$"},
		{`#,##0,"k"`, "12000", "12000#"}, {"0.00E+00", "12000", "12000#"}, {"[Red]0;[Blue]0", "4", "4#"}, {"# ?/?", "1.5", "1.5#"},
	} {
		got, err := readParts(t, `<w><row><c s="1"><v>`+c[1]+`</v></c></row></w>`, someStrings, styleWith(c[0]))
		if err != nil || show(got[0].Rows) != "1 false|"+c[2]+"\n" {
			t.Errorf("%s as %s: got %q and %v, want %s", c[1], c[0], show(got[0].Rows), err, c[2])
		}
	}
}

// bookAt has its workbook in a folder, and one sheet.
func bookAt(folder, settings, sheet string) map[string]string {
	return map[string]string{
		"_rels/.rels":                  `<R><R Type="x/officeDocument" Target="` + folder + `book.xml"/></R>`,
		folder + "book.xml":            `<workbook><sheet name="S" r:id="a"/>` + settings + `</workbook>`,
		folder + "_rels/book.xml.rels": `<R><R Id="a" Type="x/worksheet" Target="my%20sheet.xml"/></R>`,
		folder + "my sheet.xml":        sheet,
	}
}

func TestZerosOfFormulasNeedEvidence(t *testing.T) {
	const zero, two, ask = `<c><f>A9</f><v>0</v></c>`, `<c><f>1+1</f><v>2</v></c>`, `<calcPr fullCalcOnLoad="1"/>`
	for _, c := range []struct {
		settings, cells string
		want            Kind
	}{{ask, zero + two, Unknown}, {"", zero + zero, Unknown}, {"", zero + two, Number}, {ask, two + zero, Number}} {
		got, err := readFile(t, zipped(t, bookAt("", c.settings, "<w><row>"+c.cells+"</row></w>")))
		if err != nil || got[0].Rows[0].Cells[0].Kind != c.want {
			t.Errorf("%v: got %v and %v", c, got, err)
		}
	}
}

func TestPartsAnywhereAndInAnyEncoding(t *testing.T) {
	for name, code := range map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8BOM, "UTF-16": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "ISO-8859-1": charmap.ISO8859_1,
		"windows-1252": charmap.Windows1252, "GB18030": simplifiedchinese.GB18030,
	} {
		sheet, _ := code.NewEncoder().String(`<?xml version="1.0" encoding="` + name + `"?>` +
			`<w><row><c t="inlineStr"><is><t>Köln</t></is></c></row></w>`)
		for _, folder := range []string{"", "a/b/"} {
			if got, err := readFile(t, zipped(t, bookAt(folder, "", sheet))); err != nil || show(got[0].Rows) != "1 false|Köln\n" {
				t.Errorf("%s in %q: got %v and %v", name, folder, got, err)
			}
		}
	}
}

func TestCellsAndStringsAreHeldToTheFreeMemory(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	for name, parts := range map[string][2]string{
		"cells": {"<w>" + strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 60) + "</w>", someStrings},
		// These are counted before they are parsed, or the damage would be found first.
		"many strings": {"<w/>", "<<" + strings.Repeat("<si><t>name</t></si>", 1<<20)},
		"long strings": {"<w/>", "<sst>" + strings.Repeat("<si><t>"+strings.Repeat("x", 1<<19)+"</t></si>", 40) + "</sst>"},
	} {
		debug.SetMemoryLimit(64 << 20)
		if _, err := readParts(t, parts[0], parts[1], someStyles); err == nil || !strings.Contains(err.Error(), "16 MiB") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestDamageAndLimits(t *testing.T) {
	for sheet, want := range map[string]string{
		someRows[:strings.Index(someRows, `<row r="9">`)]: "unexpected EOF",
		``:                                 "unexpected EOF",
		`<w><row r="2"/><row r="1"/></w>`:  "out of order",
		`<w><row><c r="ZZZZ1"/></row></w>`: "limit of 16384 columns",
		`<w>` + strings.Repeat("x", 2<<20) + `</w>`:                                                         "limit of 1 MiB",
		`<w><row><c t="s"><v>0</v></c></row>` + strings.Repeat(`<mergeCell ref="A1:XFD1"/>`, 1100) + `</w>`: "cells and strings",
	} {
		if _, err := readParts(t, sheet, someStrings, someStyles); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50s: got %v, want %s", sheet, err, want)
		}
	}
}

func TestUnpackedSizeIsMetered(t *testing.T) {
	m := &meter{reader: &reader{ctx: t.Context(), budget: budget{unpacked: maxUnpacked}}, in: strings.NewReader("xx")}
	if _, err := m.Read(make([]byte, 1)); err != nil {
		t.Fatal(err)
	}
	if _, err := m.Read(make([]byte, 1)); err == nil || !strings.Contains(err.Error(), "512 MiB") {
		t.Errorf("got %v", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(someRows, someStrings, someStyles)
	f.Add(`<?xml version="1.0" encoding="Shift_JIS"?><w><col min="1" max="2" hidden="1"/><row><c s="1"><f/><v>0</v></c><c s="1"><v>7</v></c></row></w>`,
		someStrings, styleWith(`[$€-407]"a"00\-0_);[h]`))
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
		show(sheets[0].Rows)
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
