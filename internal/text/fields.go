package text

import (
	"strconv"
)

// Fields splits line at blanks, tabs and other ASCII control characters. It reuses dst's storage, discarding its
// content, and the fields point into line.
func Fields(dst [][]byte, line []byte) [][]byte {
	dst = dst[:0]
	for k := 0; k < len(line); k++ {
		if line[k] <= ' ' {
			continue
		}
		if len(dst) == MaxFields {
			return append(dst, line[k:])
		}
		start := k
		for k < len(line) && line[k] > ' ' {
			k++
		}
		dst = append(dst, line[start:k])
	}
	return dst
}

// MaxFields bounds the memory that [Fields] takes. Whatever follows so many fields is returned as one more.
const MaxFields = 1 << 20

// Quote returns b in quotes for a message, shortened if it is long.
func Quote[Text string | []byte](b Text) string {
	const most = 60
	name := []rune(Name([]byte(b[:min(len(b), 4*most)])))
	if len(name) > most {
		return strconv.Quote(string(name[:most]) + "...")
	}
	return strconv.Quote(string(name))
}
