package text

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
)

// MaxLine is the usual limit on a line, in bytes. It holds the trips to 200,000 zones, and is low enough that an
// endless line is refused before memory runs short.
const MaxLine = 4 << 20

// The limits on a run of lines that hold no data; see [Scanner.PassOver]. They leave room for a comment on each of
// thirty million nodes, and end an endless stream within seconds.
const (
	maxIdleLines = 1 << 25
	maxIdleBytes = 1 << 30
)

const (
	// blockSize is the most that is read at once, and so how often the context is checked.
	blockSize = 64 << 10
	// maxEmptyReads is how often a reader may return neither data nor an error before it counts as stuck.
	maxEmptyReads = 100
	// endMark is the Ctrl-Z with which DOS programs end a text file.
	endMark = 0x1a
)

// Scanner reads a file line by line, without allocating. Lines may end in LF, CRLF or CR, and the last need not end.
type Scanner struct {
	// LineLimit is the longest line that is read. It starts as MaxLine, and may be raised.
	LineLimit int
	// Warn, unless it is nil, is told what [Scanner.WarnAt] reports.
	Warn func(message string)

	ctx    context.Context
	r      io.Reader
	name   string
	number int
	line   []byte
	err    error

	buf        []byte // buf[start:end] is text not yet returned, in which every line ends in LF
	start, end int
	afterCR    bool  // the last block ended in CR
	afterMark  bool  // the DOS end mark has been passed
	stop       error // why there is nothing beyond buf[end]

	idle struct{ first, last, bytes int } // the latest run of lines that were passed over
}

// NewScanner returns a scanner of the text that [Decode] finds in r. Errors cite name, or "input" if that is empty.
func NewScanner(ctx context.Context, r io.Reader, name string) (*Scanner, error) {
	if name == "" {
		name = "input"
	}
	decoded, err := Decode(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &Scanner{LineLimit: MaxLine, ctx: ctx, r: decoded, name: name, buf: make([]byte, blockSize)}, nil
}

// Scan moves to the next line. It returns false at the end of the file or on an error; see [Scanner.Err].
// A line that an error cut short is never returned.
func (s *Scanner) Scan() bool {
	for searched := 0; ; s.fill() {
		rest := s.buf[s.start:s.end]
		if k := bytes.IndexByte(rest[searched:], '\n'); k >= 0 {
			s.line = rest[: searched+k : searched+k]
			s.start += searched + k + 1
			s.number++
			return true
		}
		if s.stop != nil {
			return s.finish(rest)
		}
		searched = len(rest)
	}
}

func (s *Scanner) finish(rest []byte) bool {
	s.line, s.start = nil, s.end
	if !errors.Is(s.stop, io.EOF) {
		s.err = s.ErrorAt(s.number+1, "%w", s.stop)
		return false
	}
	if len(rest) == 0 {
		return false
	}
	s.line = rest[:len(rest):len(rest)]
	s.number++
	return true
}

// PassOver says that the current line holds no data, as with a blank line or a comment. After too long a run of such
// lines, the next Scan fails.
func (s *Scanner) PassOver() {
	run := &s.idle
	if run.last == 0 || run.last < s.number-1 {
		run.first, run.bytes = s.number, 0
	}
	run.last, run.bytes = s.number, run.bytes+len(s.line)
	if run.last-run.first >= maxIdleLines || run.bytes > maxIdleBytes {
		s.start = s.end
		s.stop = fmt.Errorf("there has been no data since line %d; the limit on blank lines and comments is %d lines "+
			"or %d GiB in a row", run.first, maxIdleLines, maxIdleBytes>>30)
	}
}

// Line returns the current line without its end. The next Scan overwrites it.
func (s *Scanner) Line() []byte { return s.line }

// Number returns the current line's number, from 1.
func (s *Scanner) Number() int { return s.number }

// Err returns the error that stopped Scan, with its place, or nil at the end of the file.
func (s *Scanner) Err() error { return s.err }

// Errorf returns the error "name:line: cause" for the current line. The format may use %w.
func (s *Scanner) Errorf(format string, args ...any) error {
	return s.ErrorAt(s.number, format, args...)
}

// ErrorAt is like Errorf, for another line.
func (s *Scanner) ErrorAt(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", s.name, max(line, 1), fmt.Errorf(format, args...))
}

// WarnAt reports something doubtful at a line, in the form of an error.
func (s *Scanner) WarnAt(line int, format string, args ...any) {
	if s.Warn != nil {
		s.Warn(s.ErrorAt(line, format, args...).Error())
	}
}

// fill reads one more block, or sets s.stop.
func (s *Scanner) fill() {
	if s.stop = s.ctx.Err(); s.stop != nil {
		return
	}
	if s.start > 0 {
		s.start, s.end = 0, copy(s.buf, s.buf[s.start:s.end])
	}
	if s.end > s.LineLimit {
		s.stop = fmt.Errorf("the line is longer than the limit of %d MiB", s.LineLimit>>20)
		return
	}
	if s.end == len(s.buf) {
		larger := make([]byte, min(4*len(s.buf)+1, s.LineLimit+1))
		copy(larger, s.buf)
		s.buf = larger
	}
	block := s.buf[s.end:min(s.end+blockSize, len(s.buf))]
	for range maxEmptyReads {
		var n int
		if n, s.stop = s.r.Read(block); n > 0 || s.stop != nil {
			s.end += len(s.unifyLineEnds(s.textOf(block[:n])))
			return
		}
	}
	s.stop = io.ErrNoProgress
}

// textOf returns the part of a block before any end mark or binary data.
func (s *Scanner) textOf(block []byte) []byte {
	text, tail := block[:0], block
	if !s.afterMark {
		text, tail, s.afterMark = bytes.Cut(block, []byte{endMark})
	}
	if len(bytes.Trim(tail, "\x1a\x00\r\n\t ")) > 0 {
		s.stop = errors.New("data follows an end-of-file mark (Ctrl-Z); this is not a text file")
	}
	text, _, binary := bytes.Cut(text, []byte{0})
	if binary {
		s.stop = errors.New("found a zero byte; this is not a text file")
	}
	return text
}

// unifyLineEnds turns CRLF and CR into LF, in place.
func (s *Scanner) unifyLineEnds(block []byte) []byte {
	kept, rest := 0, block
	for len(rest) > 0 {
		if s.afterCR && rest[0] == '\n' {
			rest = rest[1:]
		}
		k := bytes.IndexByte(rest, '\r')
		s.afterCR = k >= 0
		if !s.afterCR {
			if len(rest) == len(block) {
				return block
			}
			return block[:kept+copy(block[kept:], rest)]
		}
		rest[k] = '\n'
		kept += copy(block[kept:], rest[:k+1])
		rest = rest[k+1:]
	}
	return block[:kept]
}
