// Package text reads problem files as people save them: compressed or not, in any usual encoding, with any line ends.
package text

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	// sniffLength is how much of a file decides its encoding. It reaches past the mark of a tar archive.
	sniffLength = 512
	// maxLayers allows for a file compressed twice, as some web servers send them.
	maxLayers = 3

	byteOrderMark = "\xef\xbb\xbf"
)

// Decode returns the text in r. It goes by the content alone: it undoes gzip and bzip2, turns UTF-16 and UTF-32 into
// UTF-8, and drops a byte-order mark. Other bytes pass unchanged; see [Name]. Decoding twice does no harm.
func Decode(r io.Reader) (io.Reader, error) {
	in, head, err := Unpack(r)
	if err != nil {
		return nil, err
	}
	return toUTF8(in, head)
}

// Unpack undoes any gzip and bzip2. It also returns the first bytes of the result, which are valid until that is read.
func Unpack(r io.Reader) (in *bufio.Reader, head []byte, err error) {
	if r == nil {
		return nil, nil, errors.New("the reader is nil")
	}
	for range maxLayers + 1 {
		in := bufio.NewReader(r)
		head, err := in.Peek(sniffLength)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, nil, err
		}
		switch {
		case bytes.HasPrefix(head, []byte("\x1f\x8b")):
			unzipped, err := gzip.NewReader(in)
			if err != nil {
				return nil, nil, explain("gzip", err)
			}
			r = compressed{"gzip", unzipped}
		case isBzip2(head):
			r = compressed{"bzip2", bzip2.NewReader(in)}
		default:
			return in, head, nil
		}
	}
	return nil, nil, fmt.Errorf("compressed more than %d times over; unpack it first", maxLayers)
}

func isBzip2(head []byte) bool {
	// "BZh" and the block size could begin a text, so look also for the mark of a block or of the stream's end.
	return len(head) >= 10 && string(head[:3]) == "BZh" &&
		(string(head[4:10]) == "1AY&SY" || string(head[4:10]) == "\x17\x72\x45\x38\x50\x90")
}

// compressed is a decompressor whose errors say what is wrong with the file.
type compressed struct {
	format string
	r      io.Reader
}

func (c compressed) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = explain(c.format, err)
	}
	return n, err
}

func explain(format string, err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("the %s data is truncated: %w", format, err)
	}
	return fmt.Errorf("cannot unpack the %s data: %w", format, err)
}

func toUTF8(in *bufio.Reader, head []byte) (io.Reader, error) {
	if kind := containerKind(string(head)); kind != "" {
		return nil, errors.New("this is " + kind)
	}
	if wide := wideEncoding(head); wide != nil {
		return wide.NewDecoder().Reader(in), nil
	}
	if bytes.HasPrefix(head, []byte(byteOrderMark)) {
		_, err := in.Discard(len(byteOrderMark))
		return in, err
	}
	return in, nil
}

// containerKind names an archive or a workbook and says what to do with it, or returns "".
func containerKind(head string) string {
	const unpack = "; unpack it first (gzip and bzip2 are read directly)"
	switch {
	case strings.HasPrefix(head, "PK\x03\x04"):
		return "a zip archive or a workbook; unpack it first, or save each table as CSV"
	case strings.HasPrefix(head, "\xd0\xcf\x11\xe0"):
		return "an old or encrypted Excel workbook, or another Office file; save each table as CSV, or all as .xlsx with no password"
	case strings.HasPrefix(head, "\xfd7zXZ\x00"):
		return "an xz file" + unpack
	case strings.HasPrefix(head, "\x28\xb5\x2f\xfd"):
		return "a zstd file" + unpack
	case strings.HasPrefix(head, "7z\xbc\xaf\x27\x1c"):
		return "a 7z archive" + unpack
	case len(head) > 262 && head[256:262] == "\x00ustar":
		return "a tar archive" + unpack
	}
	return ""
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, or by where the zero bytes of ASCII characters fall.
func wideEncoding(head []byte) encoding.Encoding {
	var zeros [4]int
	units := len(head) / 4
	for k, c := range head[:4*units] {
		if c == 0 {
			zeros[k%4]++
		}
	}
	mostly := func(k int) bool { return 2*zeros[k] > units }
	marked := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case marked("\xff\xfe\x00\x00"), !mostly(0) && mostly(1) && mostly(2) && mostly(3):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case marked("\x00\x00\xfe\xff"), mostly(0) && mostly(1) && mostly(2) && !mostly(3):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case marked("\xff\xfe"), marked("\xfe\xff"), !mostly(0) && mostly(1) && !mostly(2) && mostly(3):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case mostly(0) && !mostly(1) && mostly(2) && !mostly(3):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// Name returns b as a string in UTF-8. Bytes that are not valid UTF-8 are taken as Windows-1252.
func Name(b []byte) string {
	if utf8.Valid(b) {
		return string(b)
	}
	var name strings.Builder
	for _, c := range b {
		r := charmap.Windows1252.DecodeByte(c)
		if r == utf8.RuneError {
			r = rune(c) // five bytes are unassigned, and distinct names must stay distinct
		}
		name.WriteRune(r)
	}
	return name.String()
}
