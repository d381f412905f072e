// Package archive unpacks zip, xz and zstd. It stands apart from package text, which the solver imports, so that only
// programs that read such files link their decoders.
package archive

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/dikin-go/dikin/internal/text"
)

const (
	// A file may unpack to freeSize bytes, and maxRatio more for each of its own. Problems shrink some 5 to 30 times.
	freeSize, maxRatio = 256 << 20, 200
	// maxWindow bounds the memory that a header may ask for. It admits xz -9 and zstd --ultra -22.
	maxWindow = 128 << 20
)

// Open returns what r holds, going by its content: the data in an xz or zstd file, the one file in a zip archive, or
// else r's own bytes, with any gzip or bzip2 undone. A workbook is returned as a *[Workbook], though it be in one of those.
func Open(ctx context.Context, r io.Reader) (io.Reader, error) {
	if _, opened := r.(*Workbook); opened {
		return r, nil
	}
	if r == nil {
		return nil, errors.New("the reader is nil")
	}
	packed := &counter{ctx: ctx, r: r}
	outer, err := openOuter(packed)
	if _, isWorkbook := outer.(*Workbook); isWorkbook || err != nil {
		return outer, err
	}
	in, head, err := text.Unpack(outer)
	switch {
	case err != nil:
		return nil, err
	case isZip(head):
		return openZip(in, &unpacker{packed: packed})
	}
	return in, nil
}

func openOuter(packed *counter) (io.Reader, error) {
	in := bufio.NewReader(packed)
	head, err := in.Peek(len(xzMark))
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	u := &unpacker{packed: packed}
	switch {
	case isZip(head):
		return openZip(in, u)
	case string(head) == xzMark:
		if u.format, err = "xz", checkDictionary(in); err == nil {
			u.r, err = xz.NewReader(in)
		}
	case isZstd(head):
		u.format = "zstd"
		// With a concurrency of 1 the decoder starts no goroutine, and so needs no closing.
		u.r, err = zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	default:
		return in, nil
	}
	if err != nil {
		return nil, u.explain(err)
	}
	return u, nil
}

// isZstd knows a frame of data, and the frame to be skipped with which pzstd starts.
func isZstd(head []byte) bool {
	return len(head) >= 4 && (string(head[:4]) == "\x28\xb5\x2f\xfd" || head[0]>>4 == 5 && string(head[1:4]) == "\x2a\x4d\x18")
}

const xzMark = "\xfd7zXZ\x00"

// checkDictionary reads the size of the first block's dictionary, which the decoder would allocate unasked.
func checkDictionary(in *bufio.Reader) error {
	const streamHeader, lzma2 = 12, "\x21\x01"
	head, _ := in.Peek(streamHeader + 32) // the decoder reports a file that ends here
	if len(head) < streamHeader+2 || head[streamHeader] == 0 {
		return nil
	}
	flags, rest := head[streamHeader+1], head[streamHeader+2:]
	for sizes := flags>>7 + flags>>6&1; sizes > 0 && len(rest) > 0; rest = rest[1:] {
		if rest[0] < 0x80 {
			sizes--
		}
	}
	if len(rest) > 2 && string(rest[:2]) == lzma2 && uint64(2|rest[2]&1)<<(min(rest[2], 40)/2+11) > maxWindow {
		return fmt.Errorf("its dictionary passes the limit of %d MiB", maxWindow>>20)
	}
	return nil
}

// counter counts the bytes that are read, until its context is done.
type counter struct {
	ctx  context.Context
	r    io.Reader
	size int64
	last [2]byte // the latest bytes other than 0
}

func (c *counter) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := c.r.Read(p)
	c.size += int64(n)
	data := bytes.TrimRight(p[:n], "\x00")
	for _, b := range data[max(len(data)-len(c.last), 0):] {
		c.last = [2]byte{c.last[1], b}
	}
	return n, err
}

// unpacker holds a decoder to the limit on size, and has its errors say what is wrong with the file.
type unpacker struct {
	format string
	r      io.Reader
	packed *counter
	size   int64
}

func (u *unpacker) Read(p []byte) (int, error) {
	if u.size > freeSize+maxRatio*u.packed.size {
		return 0, fmt.Errorf("the %s data passes the limit of %d MiB plus %d times its packed size; unpack it first",
			u.format, freeSize>>20, maxRatio)
	}
	n, err := u.r.Read(p)
	u.size += int64(n)
	// The xz decoder takes a file that is cut between blocks for a whole one, so look for the mark of its end.
	if err != nil && (!errors.Is(err, io.EOF) || u.format == "xz" && string(u.packed.last[:]) != "YZ") {
		err = u.explain(err)
	}
	return n, err
}

func (u *unpacker) explain(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("the %s data is truncated: %w", u.format, io.ErrUnexpectedEOF)
	}
	return fmt.Errorf("cannot unpack the %s data: %w", u.format, err)
}
