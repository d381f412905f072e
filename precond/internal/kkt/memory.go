package kkt

import (
	"errors"

	"github.com/dikin-go/dikin/internal/memory"
)

const (
	// A factor may take this many bytes without asking the system, and beyond that this share of what is free.
	smallBytes, memoryShare = 32 << 20, 0.6
	// bytesPerEntry covers a formed matrix with its ordering's workspace, and bytesPerStoredEntry the matrix alone.
	bytesPerEntry, bytesPerStoredEntry = 64, 12
)

// ErrTooLarge is the cause when a matrix or its factor does not fit in [Memory].
var ErrTooLarge = errors.New("too large for the memory that is free")

// Memory is a limit in bytes on a formed matrix and on its factor. Zero means most of what is free.
type Memory int64

// allowance returns how many of the wanted bytes may be had.
func (m Memory) allowance(wanted int64) int64 {
	switch {
	case m > 0:
		return min(wanted, int64(m))
	case wanted <= smallBytes:
		return wanted
	}
	return min(wanted, int64(memoryShare*float64(memory.Available())))
}

// maxEntries returns how many of the wanted entries a formed matrix may have.
func (m Memory) maxEntries(wanted int) int {
	return int(m.allowance(bytesPerEntry*int64(wanted)) / bytesPerEntry)
}
