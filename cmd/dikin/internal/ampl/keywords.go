// Package ampl reads the options that AMPL, Pyomo and JuMP pass to a solver: Dikin's own, and those meant for Ipopt.
package ampl

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/dikin-go/dikin/cmd/internal/argv"
)

// Options are where a solver's options come from, each of the form KEY=VALUE or KEY VALUE.
type Options struct {
	// Flags are the solver's own. A key is a flag's name with _ for -. A switch takes 1 or 0, or stands alone.
	Flags []argv.Flag
	// File is read first if it exists, unless the option option_file_name names another. Then come the Texts, which may
	// have quotes, and last the Words.
	File         string
	Texts, Words []string
}

// keyword is an option as it was given.
type keyword struct{ key, value string }

// Set sets the flags. Only the last value for each counts, since some callers give every option in two places.
// It returns the file that it read, if any, and the keys that mean nothing here.
func (o Options) Set() (file string, ignored []string, err error) {
	var given []keyword
	for _, text := range o.Texts {
		if given, err = o.parseText(given, text); err != nil {
			return "", nil, err
		}
	}
	if given, err = o.parse(given, o.Words); err != nil {
		return "", nil, err
	}
	file, filed, err := o.readFile(given)
	if err != nil {
		return "", nil, err
	}
	last := map[string]keyword{}
	values := map[string]string{}
	for _, k := range slices.Concat(filed, given) {
		own, err := k, error(nil)
		if o.flag(k.key) == nil {
			own, err = translate(k)
		}
		switch {
		case err != nil:
			return "", nil, fmt.Errorf("option %s=%q: %w", k.key, k.value, err)
		case own.key == passedOver && !slices.Contains(ignored, k.key):
			ignored = append(ignored, k.key)
		default:
			last[own.key], values[own.key] = k, own.value
		}
	}
	for _, f := range o.Flags {
		if k, ok := last[keyOf(f)]; ok {
			if err := f.Set(values[keyOf(f)]); err != nil {
				return "", nil, fmt.Errorf("option %s=%q: %w", k.key, k.value, err)
			}
		}
	}
	return file, ignored, nil
}

func keyOf(f argv.Flag) string { return strings.ReplaceAll(f.Name, "-", "_") }

func (o Options) flag(key string) *argv.Flag {
	if k := slices.IndexFunc(o.Flags, func(f argv.Flag) bool { return keyOf(f) == key }); k >= 0 {
		return &o.Flags[k]
	}
	return nil
}

// readFile reads an option on each line, where # starts a comment.
func (o Options) readFile(given []keyword) (path string, filed []keyword, err error) {
	var named string
	for _, k := range given {
		if k.key == "option_file_name" {
			named = k.value
		}
	}
	path = cmp.Or(named, o.File)
	content, err := os.ReadFile(path)
	if named == "" && errors.Is(err, fs.ErrNotExist) {
		return "", nil, nil
	} else if err != nil {
		return "", nil, fmt.Errorf("cannot read the options: %w", err)
	}
	for k, line := range strings.Split(string(content), "\n") {
		line, _, _ = strings.Cut(line, "#")
		if filed, err = o.parseText(filed, line); err != nil {
			return "", nil, fmt.Errorf("%s:%d: %w", path, k+1, err)
		}
	}
	return path, filed, nil
}

func (o Options) parseText(keywords []keyword, text string) ([]keyword, error) {
	words, err := splitQuoted(text)
	if err != nil {
		return nil, err
	}
	return o.parse(keywords, words)
}

// parse appends the options in the words.
func (o Options) parse(keywords []keyword, words []string) ([]keyword, error) {
	truths := []string{"0", "false", "1", "true"}
	for len(words) > 0 {
		written, value, hasSign := strings.Cut(words[0], "=")
		key := strings.ReplaceAll(strings.ToLower(written), "-", "_")
		f := o.flag(key)
		if f == nil && !isForeign(key) {
			return nil, o.unknown(written)
		}
		if words = words[1:]; !hasSign && len(words) > 0 && strings.HasPrefix(words[0], "=") {
			value, hasSign, words = words[0][1:], true, words[1:]
		}
		isSwitch := f != nil && f.Value == "" || key == "version" || key == "timing"
		switch {
		case isSwitch && !hasSign && (len(words) == 0 || !slices.Contains(truths, strings.ToLower(words[0]))):
			value = "true"
		case value == "" && len(words) == 0:
			return nil, fmt.Errorf("option %s needs a value", written)
		case value == "":
			value, words = words[0], words[1:]
		}
		if k := slices.Index(truths, strings.ToLower(value)); k >= 0 && isSwitch {
			value = truths[k|1]
		}
		if value = unquoted(value); key == "tol" {
			value = fortranNumber(value)
		}
		keywords = append(keywords, keyword{key, value})
	}
	return keywords, nil
}

func (o Options) unknown(key string) error {
	keys := make([]string, len(o.Flags))
	for k, f := range o.Flags {
		keys[k] = keyOf(f)
	}
	return fmt.Errorf("unknown option %q; want %s or one of Ipopt's", key, strings.Join(keys, ", "))
}

func isQuote(c byte) bool { return c == '"' || c == '\'' }

// unquoted drops the quotes around a value, which Pyomo adds even where there is no shell to take them off.
func unquoted(value string) string {
	if n := len(value); n >= 2 && isQuote(value[0]) && value[n-1] == value[0] {
		return value[1 : n-1]
	}
	return value
}

// splitQuoted splits text at blanks outside quotes. A quote opens only where a value starts, and closes only where a word
// ends, so any other is an apostrophe.
func splitQuoted(text string) (words []string, err error) {
	text += " "
	start, quote := 0, byte(0)
	isBlank := func(k int) bool { return text[k] <= unicode.MaxASCII && unicode.IsSpace(rune(text[k])) }
	for k := range len(text) {
		switch c := text[k]; {
		case quote != 0:
			if c == quote && isBlank(k+1) {
				quote = 0
			}
		case isQuote(c) && (k == start || k == start+strings.IndexByte(text[start:], '=')+1):
			quote = c
		case isBlank(k):
			if k > start {
				words = append(words, unquoted(text[start:k]))
			}
			start = k + 1
		}
	}
	if quote != 0 {
		return nil, errors.New("the options have a quote that is not closed")
	}
	return words, nil
}
