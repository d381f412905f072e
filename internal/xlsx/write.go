package xlsx

import (
	"archive/zip"
	"bufio"
	"fmt"
	"io"
	"iter"
	"math"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/dikin-go/dikin/internal/text"
)

// maxText is Excel's limit on a cell, in UTF-16 units.
const maxText = 32767

const (
	declaration = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	schemas     = "http://schemas.openxmlformats.org/"
	mainSpace   = schemas + "spreadsheetml/2006/main"
	linkSpace   = schemas + "officeDocument/2006/relationships"
	mediaType   = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

// Table is a sheet to be written. It has fewer than [MaxRows] rows below its header.
type Table struct {
	Name   string
	Header []string
	Rows   iter.Seq[[]Cell]
}

// NumberCell returns a cell whose text is the shortest that reads back as v, with no exponent in a whole number.
func NumberCell(v float64) Cell {
	if v == math.Trunc(v) && math.Abs(v) < 1e21 {
		return Cell{Text: strconv.FormatFloat(v, 'f', -1, 64), Kind: Number}
	}
	return Cell{Text: strconv.FormatFloat(v, 'g', -1, 64), Kind: Number}
}

// Write writes a workbook with a sheet for each table.
func Write(w io.Writer, tables []Table) error {
	var types, sheets, links strings.Builder
	for k, t := range tables {
		fmt.Fprintf(&types, `<Override PartName="/xl/worksheets/sheet%d.xml" ContentType="%sworksheet+xml"/>`, k+1, mediaType)
		fmt.Fprintf(&sheets, `<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, escape(t.Name), k+1)
		fmt.Fprintf(&links, `<Relationship Id="rId%d" Type="%s/worksheet" Target="worksheets/sheet%[1]d.xml"/>`, k+1, linkSpace)
	}
	const relationships = `<Relationships xmlns="` + schemas + `package/2006/relationships">`
	archive := zip.NewWriter(w)
	for _, part := range [][2]string{
		{"[Content_Types].xml", `<Types xmlns="` + schemas + `package/2006/content-types">` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
			`<Default Extension="xml" ContentType="application/xml"/>` +
			`<Override PartName="/xl/workbook.xml" ContentType="` + mediaType + `sheet.main+xml"/>` + types.String() + `</Types>`},
		{"_rels/.rels", relationships +
			`<Relationship Id="rId1" Type="` + linkSpace + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`},
		{"xl/workbook.xml", `<workbook xmlns="` + mainSpace + `" xmlns:r="` + linkSpace + `">` +
			`<bookViews><workbookView/></bookViews><sheets>` + sheets.String() + `</sheets></workbook>`},
		{"xl/_rels/workbook.xml.rels", relationships + links.String() + `</Relationships>`},
	} {
		out, err := archive.Create(part[0])
		if err == nil {
			_, err = io.WriteString(out, declaration+part[1])
		}
		if err != nil {
			return err
		}
	}
	for k, t := range tables {
		out, err := archive.Create(fmt.Sprintf("xl/worksheets/sheet%d.xml", k+1))
		if err == nil {
			err = t.write(bufio.NewWriter(out))
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}

// write keeps the header in view. The buffer repeats its first error, so one look at each row's end is enough.
func (t *Table) write(out *bufio.Writer) error {
	fmt.Fprintf(out, `%s<worksheet xmlns="%s"><sheetViews><sheetView workbookViewId="0">`+
		`<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>`+
		`<cols><col min="1" max="%d" width="16" customWidth="1"/></cols><sheetData>`, declaration, mainSpace, len(t.Header))
	var header []Cell
	for _, heading := range t.Header {
		header = append(header, Cell{Text: heading})
	}
	number := 1
	if err := writeRow(out, number, header); err != nil {
		return err
	}
	for cells := range t.Rows {
		number++
		if err := writeRow(out, number, cells); err != nil {
			return err
		}
	}
	fmt.Fprint(out, `</sheetData></worksheet>`)
	return out.Flush()
}

func writeRow(out *bufio.Writer, number int, cells []Cell) error {
	fmt.Fprintf(out, `<row r="%d">`, number)
	for k, cell := range cells {
		switch {
		case cell.Text == "":
		case cell.Kind == Number:
			fmt.Fprintf(out, `<c r="%s"><v>%s</v></c>`, Reference(k, number), cell.Text)
		case len(cell.Text) > maxText && len(utf16.Encode([]rune(cell.Text))) > maxText:
			return fmt.Errorf("%s is longer than the %d characters that a workbook's cell holds", text.Quote(cell.Text), maxText)
		default:
			fmt.Fprintf(out, `<c r="%s" t="inlineStr"><is><t xml:space="preserve">%s</t></is></c>`,
				Reference(k, number), escape(cell.Text))
		}
	}
	_, err := out.WriteString(`</row>`)
	return err
}

func escape(s string) string {
	var b strings.Builder
	for k, c := range s {
		switch {
		case c == '<', c == '>', c == '&', c == '"', c == '\t', c == '\n', c == '\r':
			fmt.Fprintf(&b, "&#%d;", c)
		case c < ' ', c == 0xfffe, c == 0xffff, c == '_' && looksEscaped(s[k:]):
			fmt.Fprintf(&b, "_x%04X_", c)
		default:
			b.WriteRune(c)
		}
	}
	return b.String()
}

// looksEscaped leaves the closing underscore out, since the next character's own escape may supply it.
func looksEscaped(s string) bool { return len(s) > 6 && escaped().MatchString(s[:6]+"_") }
