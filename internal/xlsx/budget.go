package xlsx

import (
	"bytes"
	"fmt"
	"io"

	"github.com/dikin-go/dikin/internal/memory"
)

// The limits on a whole workbook, which is held in memory.
const (
	maxUnpacked = 512 << 20
	maxCells    = 1 << 24
	maxSheets   = 1024
)

const (
	// cellBytes is the size of a [Cell], and of a short text.
	cellBytes = 40
	// A workbook may take one part in memoryShare of what is free. The collector needs as much again, and the problem
	// that is made from it needs the rest.
	memoryShare = 4
)

// budget counts what a workbook has taken.
type budget struct {
	unpacked, cells int
	bytes, maxBytes int64
}

func newBudget() budget { return budget{maxBytes: memory.Available() / memoryShare} }

// spend counts cells, or whatever else takes time as they do, and the memory that is kept for them.
func (b *budget) spend(cells, bytes int) error {
	switch b.cells, b.bytes = b.cells+cells, b.bytes+int64(bytes); {
	case b.cells > maxCells:
		return fmt.Errorf("the workbook passes the limit of %d cells and strings; save its tables as CSV", maxCells)
	case b.bytes > b.maxBytes:
		return fmt.Errorf("the workbook's cells and strings pass the limit of %d MiB, which is a quarter of the free "+
			"memory; save its tables as CSV", b.maxBytes>>20)
	}
	return nil
}

// foresee refuses a large part that plainly has too many of an element. Counting end tags takes a twentieth of the
// time that parsing does, so the refusal comes at once.
func (r *reader) foresee(part, endTag string) error {
	const large = 16 << 20
	f := r.parts[partKey(part)]
	if f == nil || f.UncompressedSize64 < large || f.UncompressedSize64 > maxUnpacked {
		return nil
	}
	in, err := f.Open()
	if err != nil {
		return nil // parsing says what is wrong
	}
	defer in.Close()
	trial, block := r.budget, make([]byte, 64<<10)
	for err == nil && r.ctx.Err() == nil {
		var n int
		n, err = io.ReadFull(in, block)
		count := bytes.Count(block[:n], []byte(endTag))
		if err := trial.spend(count, count*cellBytes); err != nil {
			return err
		}
	}
	return nil
}

var errTooLarge = fmt.Errorf("it unpacks to more than the limit of %d MiB; save the tables as CSV", maxUnpacked>>20)
