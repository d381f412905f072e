package sparse

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
)

// A CSR takes memory for each row and column, empty or not. So that a few bytes of header cannot claim much of it, a
// file may have marketFreeSize rows or columns, and marketSizePerEntry more for each entry that it holds.
const (
	marketFreeSize     = 1 << 22
	marketSizePerEntry = 16
)

// ReadMatrixMarket reads a Matrix Market file, which may be compressed by gzip or bzip2. It takes the coordinate and
// array forms, with real, integer or pattern entries, and fills in the other triangle of a symmetric or skew-symmetric
// matrix. Repeated entries are summed. Errors have the form "name:line: cause".
func ReadMatrixMarket(ctx context.Context, r io.Reader, name string) (*CSR, error) {
	scanner, err := text.NewScanner(ctx, r, name)
	if err != nil {
		return nil, err
	}
	m := &marketReader{Scanner: scanner}
	a, err := m.read()
	switch {
	case m.Err() != nil:
		return nil, m.Err() // the true cause of an early end
	case err != nil:
		return nil, m.Errorf("%w", err)
	}
	return a, nil
}

type marketReader struct {
	*text.Scanner
	fields [][]byte

	vector, array, pattern bool
	mirror                 float64 // the factor from one triangle to the other: 1, -1, or 0 for a general matrix
	rows, cols, entries    int

	builder      *Builder
	i, j         int  // the place of an array's next entry
	below, above bool // the triangles in which a coordinate file has had entries
}

func (m *marketReader) read() (*CSR, error) {
	if err := m.readBanner(); err != nil {
		return nil, err
	}
	if err := m.readSize(); err != nil {
		return nil, err
	}
	m.builder, m.i = NewBuilder(m.rows, m.cols), m.firstRow(0)
	for k := range m.entries {
		if !m.nextData() {
			return nil, fmt.Errorf("the file ends after %d of its %d entries; it may be truncated", k, m.entries)
		}
		if err := m.readEntry(); err != nil {
			return nil, err
		}
	}
	if m.nextData() {
		return nil, fmt.Errorf("there are more than the %d entries that the size line gives", m.entries)
	}
	if m.below && m.above {
		if err := m.checkOneTriangle(); err != nil {
			return nil, err
		}
	}
	return m.mirrored().CSR()
}

// nextLine moves to the next line that is not blank.
func (m *marketReader) nextLine() bool {
	for m.Scan() {
		if m.fields = text.Fields(m.fields, m.Line()); len(m.fields) > 0 {
			return true
		}
		m.PassOver()
	}
	return false
}

// nextData moves to the next line that is neither blank nor a comment.
func (m *marketReader) nextData() bool {
	for m.nextLine() {
		if m.fields[0][0] != '%' {
			return true
		}
		m.PassOver()
	}
	return false
}

func (m *marketReader) readBanner() error {
	word := func(k int) string { return strings.ToLower(string(m.fields[k])) }
	if !m.nextLine() || len(m.fields) != 5 || word(0) != "%%matrixmarket" && word(0) != "%matrixmarket" {
		return errors.New("want a first line such as \"%%MatrixMarket matrix coordinate real general\"")
	}
	m.vector, m.array, m.pattern = word(1) == "vector", word(2) == "array", word(3) == "pattern"
	switch field := word(3); {
	case !m.vector && word(1) != "matrix":
		return fmt.Errorf("the object %s is not matrix or vector", text.Quote(m.fields[1]))
	case !m.array && word(2) != "coordinate":
		return fmt.Errorf("the format %s is not coordinate or array", text.Quote(m.fields[2]))
	case field == "complex":
		return errors.New("complex matrices are not supported")
	case !m.pattern && field != "real" && field != "double" && field != "integer" && field != "unsigned-integer":
		return fmt.Errorf("the field %s is not real, integer or pattern", text.Quote(m.fields[3]))
	case m.pattern && m.array:
		return errors.New("an array cannot be a pattern")
	}
	switch word(4) {
	case "general":
	case "symmetric", "hermitian":
		m.mirror = 1
	case "skew-symmetric":
		m.mirror = -1
	default:
		return fmt.Errorf("the symmetry %s is not general, symmetric or skew-symmetric", text.Quote(m.fields[4]))
	}
	return nil
}

func (m *marketReader) readSize() error {
	m.cols = 1
	sizes := []*int{&m.rows}
	if !m.vector {
		sizes = append(sizes, &m.cols)
	}
	if !m.array {
		sizes = append(sizes, &m.entries)
	}
	if !m.nextData() {
		return errors.New("the file ends before its size line; it may be truncated")
	}
	if len(m.fields) != len(sizes) {
		return fmt.Errorf("the size line has %d fields, want %d", len(m.fields), len(sizes))
	}
	for k, size := range sizes {
		var err error
		if *size, err = text.ParseInt(m.fields[k]); err != nil {
			return err
		}
		if *size < 0 || *size > MaxSize {
			return fmt.Errorf("the size %d is outside 0 to %d", *size, MaxSize)
		}
	}
	return m.checkSize()
}

func (m *marketReader) checkSize() error {
	if m.mirror != 0 && m.rows != m.cols {
		return fmt.Errorf("a %d by %d matrix cannot be symmetric", m.rows, m.cols)
	}
	if m.array {
		entries := int64(m.rows) * int64(m.cols)
		if m.mirror != 0 {
			entries = (entries + int64(m.mirror)*int64(m.rows)) / 2
		}
		if entries > MaxSize {
			return fmt.Errorf("a %d by %d array has more than the limit of %d entries", m.rows, m.cols, MaxSize)
		}
		m.entries = int(entries)
	}
	if limit := marketFreeSize + marketSizePerEntry*int64(m.entries); int64(max(m.rows, m.cols)) > limit {
		return fmt.Errorf("the size %d by %d is beyond the limit of %d for %d entries",
			m.rows, m.cols, limit, m.entries)
	}
	return nil
}

// firstRow returns the row at which an array's column j begins.
func (m *marketReader) firstRow(j int) int {
	switch m.mirror {
	case 1:
		return j
	case -1:
		return j + 1
	}
	return 0
}

func (m *marketReader) readEntry() error {
	want := 3
	if m.vector {
		want--
	}
	if m.pattern {
		want--
	}
	if m.array {
		want = 1
	}
	if len(m.fields) != want {
		return fmt.Errorf("the entry has %d fields, want %d", len(m.fields), want)
	}
	v := 1.0
	if !m.pattern {
		var err error
		if v, err = text.ParseFloat(m.fields[want-1]); err != nil {
			return err
		}
		if math.IsInf(v, 0) {
			return fmt.Errorf("the value %v is not finite", v)
		}
	}
	if !m.array {
		return m.addAtCoordinates(v)
	}
	if v != 0 {
		m.builder.Add(m.i, m.j, v)
	}
	m.i++
	if m.i == m.rows {
		m.j++
		m.i = m.firstRow(m.j)
	}
	return nil
}

func (m *marketReader) addAtCoordinates(v float64) error {
	i, err := text.ParseInt(m.fields[0])
	j := 1
	if err == nil && !m.vector {
		j, err = text.ParseInt(m.fields[1])
	}
	switch {
	case err != nil:
		return err
	case i < 1 || i > m.rows || j < 1 || j > m.cols:
		return fmt.Errorf("row %d, column %d is outside the %d by %d matrix; both count from 1", i, j, m.rows, m.cols)
	case m.mirror < 0 && i == j && v != 0:
		return fmt.Errorf("row %d, column %d: a skew-symmetric matrix has zeros on its diagonal", i, j)
	case m.mirror != 0:
		m.below, m.above = m.below || i > j, m.above || i < j
	}
	m.builder.Add(i-1, j-1, v)
	return nil
}

// checkOneTriangle refuses a symmetric file that lists an entry and also its mirror image, which would double it.
func (m *marketReader) checkOneTriangle() (err error) {
	listed, err := m.builder.CSR()
	if err != nil {
		return err
	}
	listed.DoNonZero(func(i, j int, _ float64) {
		if err == nil && i > j && listed.At(j, i) != 0 {
			err = fmt.Errorf("row %d, column %d is listed in both triangles; such a file's first line says general",
				i+1, j+1)
		}
	})
	return err
}

// mirrored returns the builder, with the other triangle added if the file has only one.
func (m *marketReader) mirrored() *Builder {
	b := m.builder
	if m.mirror != 0 {
		for k, v := range b.val {
			if b.row[k] != b.col[k] {
				b.Add(int(b.col[k]), int(b.row[k]), m.mirror*v)
			}
		}
	}
	return b
}
