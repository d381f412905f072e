package text

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/dikin-go/dikin/internal/text/texttest"
)

func linesOf(ctx context.Context, r io.Reader) ([]string, error) {
	s, err := NewScanner(ctx, r, "f")
	if err != nil {
		return nil, err
	}
	var lines []string
	for s.Scan() {
		lines = append(lines, string(s.Line()))
	}
	return lines, s.Err()
}

func zipped(s string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, s)
	w.Close()
	return b.String()
}

func TestSavedForms(t *testing.T) {
	const plain = "one\n\nZürich 2\n"
	forms := map[string]string{
		"plain": plain, "no final newline": plain[:len(plain)-1], "mark": byteOrderMark + plain,
		"CRLF": "one\r\n\r\nZürich 2\r\n", "CR": "one\r\rZürich 2\r", "mixed": "one\r\n\nZürich 2\r",
		"Ctrl-Z": plain + "\x1a\r\n", "gzip": zipped(plain), "gzip twice": zipped(zipped(plain)),
		"gzip in parts": zipped(plain[:2]) + zipped(plain[2:]),
		"bzip2": "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\xa4\xd2\xba\xa9\x00\x00\x05\xdb\x8c\x00\x10\x40" +
			"\x00\x10\x00\x00\x10\x0a\x61\x90\x00\x00\x04\x08\x00\x20\x00\x22\x06\x80\x02\x01\xa0\x07" +
			"\x41\x0c\x26\xab\x31\xf7\xbb\xc5\xdc\x91\x4e\x14\x24\x29\x34\xae\xaa\x40",
	}
	for name, e := range map[string]encoding.Encoding{
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE": utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM),
		"UTF-32BE": utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	} {
		forms[name], _ = e.NewEncoder().String(plain)
		forms[name+" marked"], _ = e.NewEncoder().String(byteOrderMark + plain)
		forms[name+" gzip"] = zipped(forms[name])
	}
	for name, form := range forms {
		got, err := linesOf(t.Context(), iotest.OneByteReader(strings.NewReader(form)))
		if err != nil || !slices.Equal(got, []string{"one", "", "Zürich 2"}) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestLineEndsAcrossBlocks(t *testing.T) {
	for length := blockSize - 3; length <= blockSize+1; length++ {
		want := []string{strings.Repeat("x", length), "", strings.Repeat("y", 5*blockSize), "z"}
		file := strings.Join(want, "\r\n")
		for _, r := range []io.Reader{strings.NewReader(file), iotest.OneByteReader(strings.NewReader(file))} {
			if got, err := linesOf(t.Context(), r); err != nil || !slices.Equal(got, want) {
				t.Errorf("first line of %d bytes: got %d lines, %v", length, len(got), err)
			}
		}
	}
}

func TestBadFiles(t *testing.T) {
	long := zipped(strings.Repeat("a line\n", 1000))
	for _, c := range [][2]string{
		{long[:len(long)-9], "gzip data is truncated"},
		{long[:4], "f: the gzip data is truncated"},
		{long[:len(long)-8] + "12345678", "cannot unpack the gzip data"},
		{"a line\nof text\nthen \x00", "f:3: found a zero byte"},
		{"a\n\x1a\nb\n", "f:2: data follows an end-of-file mark"},
		{"PK\x03\x04", "zip archive"},
		{"\xd0\xcf\x11\xe0\xa1", "save each table as CSV"},
	} {
		lines, err := linesOf(t.Context(), strings.NewReader(c[0]))
		if err == nil || !strings.Contains(err.Error(), c[1]) || slices.Contains(lines, "then ") {
			t.Errorf("got %v, want %q and no partial line", err, c[1])
		}
	}
}

func TestEndlessInput(t *testing.T) {
	_, err := linesOf(t.Context(), texttest.Endless("", "x"))
	if err == nil || !strings.Contains(err.Error(), "f:1: the line is longer") {
		t.Errorf("endless line: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s, _ := NewScanner(ctx, texttest.Endless("", "a 1 2.5\n"), "f")
	var fields [][]byte
	if allocs := testing.AllocsPerRun(1000, func() {
		s.Scan()
		fields = Fields(fields, s.Line())
		_, _ = ParseFloat(fields[2])
	}); allocs != 0 {
		t.Errorf("%v allocations a line", allocs)
	}
	for cancel(); s.Scan(); {
		if s.Number() > blockSize {
			t.Fatal("the scanner ignores its context")
		}
	}
	if !errors.Is(s.Err(), context.Canceled) {
		t.Errorf("cancelled: %v", s.Err())
	}
}

func TestOnlyAnUnbrokenRunOfIdleLinesIsLimited(t *testing.T) {
	if testing.Short() {
		t.Skip("reads millions of lines")
	}
	const dataLine = 1000
	s, _ := NewScanner(t.Context(), texttest.Endless("", "\n"), "f")
	for s.Scan() {
		if s.Number() != dataLine {
			s.PassOver()
		}
	}
	if s.Number() != dataLine+maxIdleLines+1 || !strings.Contains(s.Err().Error(), "no data since line 1001") {
		t.Errorf("stopped after line %d with %v", s.Number(), s.Err())
	}
}

func TestParseFloatRoundsCorrectly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50000 {
		digits := strconv.FormatUint(random.Uint64()>>random.IntN(64), 10)
		k := random.IntN(len(digits) + 1)
		s := []string{"", "-", "+"}[random.IntN(3)] + digits[:k] + "." + digits[k:]
		want, _ := strconv.ParseFloat(s, 64)
		if got, err := ParseFloat([]byte(s)); err != nil || math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%s: got %v, %v", s, got, err)
		}
	}
}

func TestNumberSpellings(t *testing.T) {
	for s, want := range map[string]float64{"1D3": 1000, "-2.5d-1": -0.25, "7": 7, "-INF": math.Inf(-1),
		"+Infinity": math.Inf(1), "1e-999": 0, "-1.79769313486232e308": math.Inf(-1)} {
		if got, err := ParseFloat([]byte(s)); err != nil || got != want {
			t.Errorf("%s: got %v, %v", s, got, err)
		}
	}
	for _, s := range []string{"", "-", ".", "NaN", "0x10", "1_000", "1,5", "1.2.3", "1e", "--1", "infx"} {
		if got, err := ParseFloat([]byte(s)); err == nil {
			t.Errorf("%q read as %v", s, got)
		}
	}
	largest := strconv.Itoa(math.MaxInt)
	for _, s := range []string{"0", "-12", "+7", "", "-", "1.0", "1_0", largest, "9223372036854775808"} {
		want, wantErr := strconv.Atoi(s)
		if got, err := ParseInt([]byte(s)); (err == nil) != (wantErr == nil) || err == nil && got != want {
			t.Errorf("%q: got %v, %v", s, got, err)
		}
	}
}

func TestNamesAndFields(t *testing.T) {
	if got := Name([]byte("Z\xfcrich \x80")); got != "Zürich €" || Name([]byte(got)) != got {
		t.Errorf("got %q", got)
	}
	if got := bytes.Join(Fields(nil, []byte(" a\t\tbé  c ")), []byte("|")); string(got) != "a|bé|c" {
		t.Errorf("got %q", got)
	}
	if got := len(Fields(nil, bytes.Repeat([]byte("a "), MaxFields+9))); got != MaxFields+1 {
		t.Errorf("got %d fields", got)
	}
}

func FuzzScanner(f *testing.F) {
	f.Add("a\r\nb\rc\n\x1a")
	f.Add("\xff\xfea\x00")
	f.Add(zipped("a\n"))
	f.Fuzz(func(t *testing.T, file string) {
		whole, err := linesOf(t.Context(), strings.NewReader(file))
		bytewise, otherErr := linesOf(t.Context(), iotest.OneByteReader(strings.NewReader(file)))
		if (err == nil) != (otherErr == nil) || err == nil && !slices.Equal(whole, bytewise) {
			t.Errorf("whole: %q, %v; byte by byte: %q, %v", whole, err, bytewise, otherErr)
		}
	})
}
