package argv

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// SetKeywords sets flags from options in AMPL's form: KEY=VALUE or KEY VALUE, where a key is a flag's name with _ for
// -. A switch takes 1 or 0, or stands alone. The options are those in text, which may have quotes, and then the words.
// Only the last value of a key counts, since some callers give every option in both places.
func SetKeywords(flags []Flag, text string, words []string) error {
	first, err := splitQuoted(text)
	if err != nil {
		return err
	}
	values := map[*Flag]string{}
	for _, words := range [][]string{first, words} {
		for len(words) > 0 {
			var f *Flag
			var value string
			if f, value, words, err = takeKeyword(flags, words); err != nil {
				return err
			}
			values[f] = value
		}
	}
	for k := range flags {
		if value, given := values[&flags[k]]; given {
			if err := flags[k].Set(value); err != nil {
				return fmt.Errorf("option %s=%q: %w", keywordOf(flags[k]), value, err)
			}
		}
	}
	return nil
}

func keywordOf(f Flag) string { return strings.ReplaceAll(f.Name, "-", "_") }

// takeKeyword returns the option that the words start with, and the words that are left.
func takeKeyword(flags []Flag, words []string) (f *Flag, value string, rest []string, err error) {
	key, value, hasSign := strings.Cut(words[0], "=")
	var keys []string
	for _, f := range flags {
		keys = append(keys, keywordOf(f))
	}
	found := slices.Index(keys, strings.ReplaceAll(strings.ToLower(key), "-", "_"))
	if found < 0 {
		return nil, "", nil, fmt.Errorf("unknown option %q; want %s", key, either(keys))
	}
	f, rest = &flags[found], words[1:]
	if !hasSign && len(rest) > 0 && strings.HasPrefix(rest[0], "=") {
		value, hasSign, rest = rest[0][1:], true, rest[1:]
	}
	truths := []string{"0", "false", "1", "true"}
	isAlone := f.isSwitch() && !hasSign && (len(rest) == 0 || !slices.Contains(truths, strings.ToLower(rest[0])))
	switch {
	case isAlone:
		value = "true"
	case value == "" && len(rest) == 0:
		return nil, "", nil, fmt.Errorf("option %s needs a value", key)
	case value == "":
		value, rest = rest[0], rest[1:]
	}
	if k := slices.Index(truths, strings.ToLower(value)); k >= 0 && f.isSwitch() {
		value = truths[k|1]
	}
	return f, value, rest, nil
}

// splitQuoted splits text at blanks outside quotes, and drops the quotes.
func splitQuoted(text string) (words []string, err error) {
	var word strings.Builder
	var quote rune
	for _, r := range text + " " {
		switch {
		case quote != 0 && r == quote:
			quote = 0
		case quote == 0 && (r == '"' || r == '\''):
			quote = r
		case quote != 0 || !unicode.IsSpace(r):
			word.WriteRune(r)
		case word.Len() > 0:
			words = append(words, word.String())
			word.Reset()
		}
	}
	if quote != 0 {
		return nil, errors.New("the options have a quote that is not closed")
	}
	return words, nil
}
