package nl

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/dikin-go/dikin/internal/text"
)

const (
	// maxLine is the limit on a line of a text file, with its comment.
	maxLine = 64 << 10
	// maxBlankLines is the limit on a run of lines that hold no data.
	maxBlankLines = 1 << 16
)

var errTruncated = errors.New("the file ends too soon; it may be truncated")

// source gives the tokens of a file in either form. A text file has a record on each line, and a binary file has the
// same tokens with nothing between them. The first error sticks, and every token after it is 0.
type source struct {
	in    *bufio.Reader
	name  string
	order binary.ByteOrder // nil for text, which a binary file's header is too
	err   error

	rest   []byte // of the current line
	line   int
	offset int64 // of the next byte
	start  int64 // of the current binary record
}

// interruptible ends a read once the context is done.
type interruptible struct {
	ctx context.Context
	io.Reader
}

func (r interruptible) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.Reader.Read(p)
}

func newSource(ctx context.Context, r io.Reader, name string) (*source, error) {
	decoded, err := text.Decode(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &source{in: bufio.NewReaderSize(interruptible{ctx, decoded}, maxLine), name: name}, nil
}

func (s *source) place() string {
	if s.order != nil {
		return fmt.Sprintf("%s: byte %d", s.name, s.start)
	}
	return fmt.Sprintf("%s:%d", s.name, max(s.line, 1))
}

// failf records an error at the current record, unless there has been one. The format may use %w.
func (s *source) failf(format string, args ...any) {
	if s.err == nil {
		s.err, s.rest = fmt.Errorf("%s: %w", s.place(), fmt.Errorf(format, args...)), nil
	}
}

func (s *source) ok() bool { return s.err == nil }

// advance moves to the next record. It returns false at the end of the file, or after an error.
func (s *source) advance() bool {
	if s.err != nil {
		return false
	}
	if s.order == nil {
		return s.nextLine()
	}
	s.start = s.offset
	_, err := s.in.Peek(1)
	if err != nil && !errors.Is(err, io.EOF) {
		s.failf("%w", err)
	}
	return err == nil
}

func (s *source) nextLine() bool {
	if s.hasField() {
		s.failf("found %s where the line should end", text.Quote(s.field()))
		return false
	}
	for range maxBlankLines {
		line, err := s.in.ReadSlice('\n')
		s.rest, s.line, s.offset = line, s.line+1, s.offset+int64(len(line))
		switch filled := s.hasField(); {
		case err == nil && filled:
			return true
		case err == nil:
			continue
		case errors.Is(err, bufio.ErrBufferFull):
			s.failf("the line is longer than the limit of %d KiB", maxLine>>10)
		case !errors.Is(err, io.EOF):
			s.failf("%w", err)
		case filled: // a number may have lost its last digits
			s.failf("the last line has no end; the file may be truncated")
		default:
			s.line--
		}
		return false
	}
	s.failf("there are more blank lines and comments in a row than the limit of %d", maxBlankLines)
	return false
}

// record moves to a record that must be there.
func (s *source) record() {
	if !s.advance() {
		s.failf("%w", errTruncated)
	}
}

// hasField skips blanks, and reports whether the line has more than a comment left.
func (s *source) hasField() bool {
	for len(s.rest) > 0 && s.rest[0] <= ' ' && s.rest[0] != 0 {
		s.rest = s.rest[1:]
	}
	return len(s.rest) > 0 && s.rest[0] != '#'
}

func (s *source) field() []byte {
	if !s.hasField() {
		s.failf("the line ends where a number or a name should follow")
		return nil
	}
	end := 1
	for end < len(s.rest) && s.rest[end] > ' ' && s.rest[end] != '#' {
		end++
	}
	field := s.rest[:end]
	s.rest = s.rest[end:]
	return field
}

// take returns the next n bytes of a binary file, which the next token overwrites.
func (s *source) take(n int) []byte {
	if s.err == nil {
		data, err := s.in.Peek(n)
		if err == nil {
			_, _ = s.in.Discard(n) // which cannot fail after Peek
			s.offset += int64(n)
			return data
		} else if errors.Is(err, io.EOF) {
			err = errTruncated
		}
		s.failf("%w", err)
	}
	return make([]byte, n)
}

// key moves to the next record, and returns its first character.
func (s *source) key() byte {
	s.record()
	return s.character()
}

func (s *source) character() (c byte) {
	if s.order != nil {
		return s.take(1)[0]
	} else if len(s.rest) > 0 {
		c, s.rest = s.rest[0], s.rest[1:]
	}
	return c
}

func (s *source) integer() int {
	if s.order != nil {
		return int(int32(s.order.Uint32(s.take(4))))
	}
	n, err := text.ParseInt(s.field())
	if err != nil {
		s.failf("%w", err)
	}
	return n
}

// whole returns a whole constant, which takes so many bytes in a binary file.
func (s *source) whole(size int) float64 {
	if s.order != nil && size == 2 {
		return float64(int16(s.order.Uint16(s.take(2))))
	}
	return float64(s.integer())
}

// number may be infinite.
func (s *source) number() float64 {
	if s.order == nil {
		v, err := text.ParseFloat(s.field())
		if err != nil {
			s.failf("%w", err)
		}
		return v
	}
	v := math.Float64frombits(s.order.Uint64(s.take(8)))
	if math.IsNaN(v) {
		s.failf("NaN is not a number")
		return 0
	}
	return v
}

func (s *source) finite(what string) float64 {
	v := s.number()
	if math.IsInf(v, 0) {
		s.failf("%s is %v, and not finite", what, v)
		return 0
	}
	return v
}

// index returns an integer from 0 to below count.
func (s *source) index(what string, count int) int {
	k := s.integer()
	if k < 0 || k >= count {
		s.failf("there is no %s of index %d among %d", what, k, count)
		return 0
	}
	return k
}

// count returns an integer from 0 to most.
func (s *source) count(what string, most int) int {
	n := s.integer()
	if n < 0 || n > most {
		s.failf("the number of %s is %d, outside 0 to %d", what, n, most)
		return 0
	}
	return n
}

// word returns a name, which the next token overwrites.
func (s *source) word() []byte {
	const longestName = 1 << 12
	if s.order == nil {
		return s.field()
	}
	return bytes.TrimRight(s.take(s.count("bytes in a name", longestName)), "\x00")
}
