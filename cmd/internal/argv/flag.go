package argv

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dikin-go/dikin/tr"
)

// Flag is an option, given as "--name value" or "--name=value". Set is called each time that it is given.
type Flag struct {
	// Name has no dashes, nor has Short, its optional name of one letter.
	Name, Short string
	// Value stands for the value in the help. It is empty for a switch, whose value is "true" unless one is attached.
	Value string
	Usage string
	// Default is only shown.
	Default string
	// Choices are listed in the help and offered by the shell.
	Choices []string
	Set     func(value string) error
}

func (f *Flag) isSwitch() bool { return f.Value == "" }

// Choice returns a flag that takes one of some names, of which the first is the default.
func Choice(name, usage string, set func(name []byte) error, choices ...string) Flag {
	return Flag{
		Name: name, Value: "NAME", Usage: usage, Default: choices[0], Choices: choices,
		Set: func(value string) error {
			if value = strings.ToLower(value); !slices.Contains(choices, value) {
				return fmt.Errorf("want one of %s", strings.Join(choices, ", "))
			}
			return set([]byte(value))
		},
	}
}

// Tolerance returns the flag for the solver's tolerance, and sets dst to its default.
func Tolerance(dst *float64) Flag {
	*dst = tr.DefaultTolerance
	return Flag{
		Name: "tol", Value: "T", Usage: "relative tolerance on the residuals and the gap", Default: "1e-8",
		Set: fraction(dst),
	}
}

// Switch sets dst to true, unless the value false is attached.
func Switch(dst *bool) func(string) error {
	return func(value string) error {
		if value != "true" && value != "false" {
			return errors.New("want true, false or no value")
		}
		*dst = value == "true"
		return nil
	}
}

// Text sets dst to the value.
func Text(dst *string) func(string) error {
	return func(value string) error {
		*dst = value
		return nil
	}
}

// Path sets dst to a file's name. A second file is refused, since it would silently take the place of the first.
func Path(dst *string) func(string) error {
	var first string
	return func(value string) error {
		if first != "" && value != first {
			return fmt.Errorf("the flag takes one file, and already has %q", first)
		}
		first = value
		return Name(dst, "file")(value)
	}
}

// Paths adds each file's name to dst.
func Paths(dst *[]string) func(string) error {
	return func(value string) error {
		*dst = append(*dst, "")
		return Name(&(*dst)[len(*dst)-1], "file")(value)
	}
}

// Name sets dst to the name of a thing. An empty one, as from an unset variable, would pass for no flag, and is refused.
func Name(dst *string, thing string) func(string) error {
	return func(value string) error {
		if value == "" {
			return fmt.Errorf("want a %s's name", thing)
		}
		*dst = value
		return nil
	}
}

// Append adds each value to dst.
func Append(dst *[]string) func(string) error {
	return func(value string) error {
		*dst = append(*dst, value)
		return nil
	}
}

// Count sets dst to a whole number, 1 or more. It may be written as 1e4 or 3000.0, as programs pass it.
func Count(dst *int) func(string) error {
	return func(value string) (err error) {
		if v, err := strconv.ParseFloat(value, 64); err == nil && v == math.Trunc(v) && v <= math.MaxInt32 {
			value = strconv.FormatFloat(v, 'f', 0, 64)
		}
		if *dst, err = strconv.Atoi(value); err != nil || *dst < 1 {
			return errors.New("want a whole number, 1 or more")
		}
		return nil
	}
}

func fraction(dst *float64) func(string) error {
	return func(value string) (err error) {
		if *dst, err = strconv.ParseFloat(value, 64); err != nil || !(*dst > 0 && *dst < 1) {
			return errors.New("want a number between 0 and 1, such as 1e-6")
		}
		return nil
	}
}

// Duration sets dst to a positive time, which is in seconds if it has no unit.
func Duration(dst *time.Duration) func(string) error {
	return func(value string) (err error) {
		if seconds, err := strconv.ParseFloat(value, 64); err == nil {
			value = strconv.FormatFloat(seconds, 'f', -1, 64) + "s"
		}
		if *dst, err = time.ParseDuration(value); err != nil || *dst <= 0 {
			return errors.New("want a positive time, such as 90s, 5m or 1h30m")
		}
		return nil
	}
}
