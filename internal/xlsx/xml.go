package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/dikin-go/dikin/internal/text"
)

// maxToken is the limit on a tag or a text, in bytes. Excel's cells hold 32,767 characters.
const maxToken = 1 << 20

// walk calls start for each element of a part, and end, if it is not nil, with the text just before each end tag.
func (r *reader) walk(part string, start func(xml.StartElement) error, end func(name string, content []byte) error) error {
	damaged := func(err error) error { return fmt.Errorf("cannot read the workbook's %s: %w", text.Quote(part), err) }
	f := r.parts[partKey(part)]
	if f == nil {
		return damaged(errors.New("it is missing"))
	}
	if f.UncompressedSize64 > maxUnpacked {
		return damaged(errTooLarge)
	}
	in, err := f.Open()
	if err != nil {
		return damaged(err)
	}
	defer in.Close()
	decoded, err := text.Decode(in)
	if err != nil {
		return damaged(err)
	}
	m := &meter{reader: r, in: decoded}
	decoder := xml.NewDecoder(m)
	decoder.CharsetReader = func(name string, in io.Reader) (io.Reader, error) {
		decoder.CharsetReader = nil // a part has one declaration
		return fromDeclaredEncoding(name, in)
	}
	var content []byte
	// Raw tokens need no stack, so deep nesting takes no memory.
	for depth, opened := 0, false; ; m.run = len(content) {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			if depth == 0 && opened {
				return nil
			}
			err = io.ErrUnexpectedEOF
		}
		if err != nil {
			return damaged(err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			depth, opened, content, err = depth+1, true, content[:0], start(t)
		case xml.CharData:
			content = append(content, t...)
		case xml.EndElement:
			if depth--; end != nil {
				err = end(t.Name.Local, content)
			}
			content = content[:0]
		}
		if err != nil {
			return err
		}
	}
}

// meter holds a part to the limits, by what it yields and not by what the archive's index claims.
type meter struct {
	*reader
	in  io.Reader
	run int // the bytes of the current token
}

func (m *meter) Read(p []byte) (int, error) {
	switch {
	case m.ctx.Err() != nil:
		return 0, m.ctx.Err()
	case m.unpacked > maxUnpacked:
		return 0, errTooLarge
	case m.run > maxToken:
		return 0, errLongText
	}
	n, err := m.in.Read(p)
	m.unpacked, m.run = m.unpacked+n, m.run+n
	return n, err
}

var errLongText = fmt.Errorf("a tag or a text is longer than the limit of %d MiB", maxToken>>20)

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name && a.Name.Space != "xmlns" {
			return a.Value
		}
	}
	return ""
}

func isTrue(value string) bool { return value == "1" || value == "true" }

// richText joins the runs of a string, and leaves out the guides to its pronunciation.
type richText struct {
	joined   []byte
	phonetic bool
}

func (s *richText) start(name string) { s.phonetic = s.phonetic || name == "rPh" }

func (s *richText) end(name string, content []byte) error {
	if name == "t" && !s.phonetic {
		s.joined = append(s.joined, content...)
	}
	if s.phonetic = s.phonetic && name != "rPh"; len(s.joined) > maxToken {
		return errLongText
	}
	return nil
}

func (s *richText) take() string {
	joined := string(s.joined)
	s.joined = s.joined[:0]
	return unescape(joined)
}

// escaped matches the form that workbooks give to the characters that XML lacks.
var escaped = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`) })

func unescape(s string) string {
	if !strings.Contains(s, "_x") {
		return s
	}
	return escaped().ReplaceAllStringFunc(s, func(match string) string {
		code, _ := strconv.ParseUint(match[2:6], 16, 16) // the pattern has checked the digits
		return string(rune(code))
	})
}
