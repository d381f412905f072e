package grid

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/dikin-go/dikin/internal/text"
)

var typography = strings.NewReplacer("−", "-", "–", "-", "’", "'", "∞", "inf")

// Plain turns typographic signs, spaces and digits into ASCII.
func Plain(cell []byte) []byte {
	if isASCII(cell) {
		return cell
	}
	return []byte(strings.TrimSpace(typography.Replace(norm.NFKC.String(text.Name(cell)))))
}

func isASCII(b []byte) bool {
	return !slices.ContainsFunc(b, func(c byte) bool { return c >= utf8.RuneSelf })
}

var invisibles = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u200b", "", "\ufeff", "")

// Name returns a node's name in one form, however its accents and spaces were stored.
func Name(cell []byte) string {
	if isASCII(cell) {
		return string(cell)
	}
	return strings.TrimSpace(invisibles.Replace(norm.NFC.String(text.Name(cell))))
}

// maxListed is the number of names at which a message cuts a list short.
const maxListed = 8

// List joins names for a message.
func List(names []string) string {
	if len(names) > maxListed {
		return fmt.Sprintf("%s, and %d more", strings.Join(names[:maxListed], ", "), len(names)-maxListed)
	}
	return strings.Join(names, ", ")
}
