package text

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
)

// exactDigits is the most decimal digits that a float64 always holds exactly.
const exactDigits = 15

var powersOfTen = [exactDigits + 1]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13,
	1e14, 1e15}

// ParseFloat returns the float64 nearest to a decimal number. It accepts inf and infinity, and D for E as in Fortran.
// A number beyond the range of a float64 is infinite, since programs write "no limit" as the largest one, rounded up.
// It refuses NaN, hexadecimal and underscores. The error quotes b.
func ParseFloat(b []byte) (float64, error) {
	digits, negative := cutSign(b)
	var whole int64
	count, point := 0, -1
	for _, c := range digits {
		switch {
		case c-'0' <= 9:
			whole = 10*whole + int64(c-'0')
			count++
		case c == '.' && point < 0:
			point = count
		default:
			return parseGeneral(b)
		}
	}
	if count == 0 || count > exactDigits {
		return parseGeneral(b)
	}
	// Both operands are exact, so the quotient is correctly rounded (Clinger 1990).
	v := float64(whole)
	if point >= 0 {
		v /= powersOfTen[count-point]
	}
	if negative {
		v = -v
	}
	return v, nil
}

func cutSign(b []byte) (rest []byte, negative bool) {
	if len(b) > 0 && (b[0] == '-' || b[0] == '+') {
		return b[1:], b[0] == '-'
	}
	return b, false
}

func parseGeneral(b []byte) (float64, error) {
	var storage [32]byte
	plain := append(storage[:0], b...)
	for k, c := range plain {
		switch {
		case c-'0' <= 9, c == '.', c == '-', c == '+', c|0x20 == 'e':
		case c|0x20 == 'd':
			plain[k] = 'e'
		default:
			return parseWord(b)
		}
	}
	v, err := strconv.ParseFloat(string(plain), 64)
	if err == nil || errors.Is(err, strconv.ErrRange) {
		return v, nil
	}
	return parseWord(b)
}

func parseWord(b []byte) (float64, error) {
	word, negative := cutSign(b)
	switch {
	case !bytes.EqualFold(word, []byte("inf")) && !bytes.EqualFold(word, []byte("infinity")):
		return 0, fmt.Errorf("%s is not a number", Quote(b))
	case negative:
		return math.Inf(-1), nil
	}
	return math.Inf(1), nil
}

// ParseInt returns the value of a decimal integer with an optional sign. The error quotes b.
func ParseInt(b []byte) (int, error) {
	digits, negative := cutSign(b)
	if len(digits) == 0 {
		return 0, fmt.Errorf("%s is not a whole number", Quote(b))
	}
	n := 0
	for _, c := range digits {
		if c-'0' > 9 {
			return 0, fmt.Errorf("%s is not a whole number", Quote(b))
		}
		if n >= math.MaxInt/10 && (n > math.MaxInt/10 || c-'0' > math.MaxInt%10) {
			return 0, fmt.Errorf("%s is too large a number", Quote(b))
		}
		n = 10*n + int(c-'0')
	}
	if negative {
		n = -n
	}
	return n, nil
}
