package solution

import (
	"bytes"
	"context"
	"fmt"
	"io"

	"github.com/dikin-go/dikin/internal/text"
)

// guard is a reader that fails once its context is done, or once too much text has passed since the last item ended.
// So an endless line, quote or run of blank lines cannot fill memory.
type guard struct {
	ctx  context.Context
	r    io.Reader
	item string // what messages call an item
	// separator ends an item. If it is empty, the caller marks the ends with endItem.
	separator string
	run       int
}

func (g *guard) endItem() { g.run = 0 }

func (g *guard) Read(p []byte) (int, error) {
	const blockSize = 64 << 10 // how often the context is checked
	if err := g.ctx.Err(); err != nil {
		return 0, err
	}
	if g.run > text.MaxLine {
		return 0, fmt.Errorf("%s is longer than the limit of %d MiB", g.item, text.MaxLine>>20)
	}
	n, err := g.r.Read(p[:min(len(p), blockSize)])
	g.run += n
	if last := bytes.LastIndexAny(p[:n], g.separator); last >= 0 {
		g.run = n - last - 1
	}
	return n, err
}
