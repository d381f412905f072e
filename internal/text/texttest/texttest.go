// Package texttest makes input for the tests of the file readers.
package texttest

import (
	"io"
	"strings"
)

// Endless returns a file that has start, and then repeated for ever.
func Endless(start, repeated string) io.Reader {
	const blockSize = 64 << 10
	block := strings.Repeat(repeated, 1+blockSize/len(repeated))
	return io.MultiReader(strings.NewReader(start), &cycle{block: block})
}

type cycle struct {
	block string
	at    int
}

func (c *cycle) Read(p []byte) (int, error) {
	n := copy(p, c.block[c.at:])
	c.at = (c.at + n) % len(c.block)
	return n, nil
}
