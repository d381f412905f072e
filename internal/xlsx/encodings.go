package xlsx

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// fromDeclaredEncoding turns a part into UTF-8. The package ianaindex knows more names, but would build its tables at
// the start of every program.
func fromDeclaredEncoding(name string, in io.Reader) (io.Reader, error) {
	plain := strings.NewReplacer("-", "", "_", "", " ", "", "latin1", "iso88591", "gb2312", "gbk", "cp12", "windows12")
	name = plain.Replace(strings.ToLower(name))
	if strings.HasPrefix(name, "utf") || strings.Contains(name, "ucs") || strings.HasSuffix(name, "ascii") {
		return in, nil // the first bytes have shown which form of Unicode it is, and it is decoded
	}
	for _, code := range slices.Concat(charmap.All, japanese.All, korean.All, simplifiedchinese.All, traditionalchinese.All) {
		if plain.Replace(strings.ToLower(fmt.Sprint(code))) == name {
			return code.NewDecoder().Reader(in), nil
		}
	}
	return nil, errors.New("the encoding is unknown")
}
