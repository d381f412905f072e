// Package advice holds errors and warnings that tell the reader which option to set. The library calls an option by
// its name in Go. A command rewords the message with its own flags.
package advice

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Option is the name of a field of a reader's Options.
type Option string

// The options of tables.
const (
	BlankCost Option = "BlankCost"
	Columns   Option = "Columns"
	Decimal   Option = "Decimal"
	Delimiter Option = "Delimiter"
	Header    Option = "Header"
	Limits    Option = "Limits"
	Sheets    Option = "Sheets"
	Skip      Option = "Skip"
)

// Setting is an option, and perhaps what to set it to.
type Setting struct {
	Option Option
	// Key is empty unless the option is a map. Value is as it would be typed, so it may be in quotes.
	Key, Value string
}

// To returns the setting of the option to a value.
func (o Option) To(value string) Setting { return Setting{Option: o, Value: value} }

// Entry returns the setting of one key of the option.
func (o Option) Entry(key any, value string) Setting { return Setting{o, fmt.Sprint(key), value} }

func (o Option) String() string { return "Options." + string(o) }

func (s Setting) String() string {
	switch {
	case s.Key != "" && strings.HasPrefix(s.Value, `"`):
		return fmt.Sprintf("%v[%q] = %s", s.Option, s.Key, s.Value)
	case s.Key != "":
		return fmt.Sprintf("%v[%q] = %s", s.Option, s.Key, strconv.Quote(s.Value))
	case s.Option == Decimal:
		return fmt.Sprintf("%v = '%s'", s.Option, s.Value)
	}
	return fmt.Sprintf("%v = %s", s.Option, s.Value)
}

// message is an error that keeps its arguments, so that it can be worded again.
type message struct {
	error
	format string
	args   []any
}

func (m *message) Unwrap() error { return m.error }

// Errorf is like [fmt.Errorf], but [Reword] can respell each argument that is an [Option] or a [Setting]. The
// arguments must not change afterwards.
func Errorf(format string, args ...any) error {
	return &message{fmt.Errorf(format, args...), format, args}
}

// Reword returns err with its options spelt another way, however it has been wrapped. An option that a message only
// mentions comes as a Setting with no key or value.
func Reword(err error, spell func(Setting) string) error {
	m, ok := errors.AsType[*message](err)
	if !ok {
		return err
	}
	args := slices.Clone(m.args)
	for k, arg := range args {
		switch arg := arg.(type) {
		case Option:
			args[k] = spell(Setting{Option: arg})
		case Setting:
			args[k] = spell(arg)
		case error:
			args[k] = Reword(arg, spell)
		}
	}
	return reworded{strings.Replace(err.Error(), m.Error(), fmt.Errorf(m.format, args...).Error(), 1), err}
}

type reworded struct {
	text  string
	cause error
}

func (r reworded) Error() string { return r.text }
func (r reworded) Unwrap() error { return r.cause }
