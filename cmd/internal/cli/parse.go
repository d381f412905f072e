package cli

import (
	"fmt"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
)

// isFlag leaves out "-", which names a standard stream.
func isFlag(word string) bool { return len(word) > 1 && word[0] == '-' }

// parse sets the flags and returns the arguments, which may come in any order. After "--" all are arguments.
func (c *Command) parse(words []string) (args []string, wantsHelp bool, err error) {
	for len(words) > 0 && err == nil {
		switch word := words[0]; {
		case word == "--":
			args, words = append(args, words[1:]...), nil
		case word == "-h" || word == "--help":
			return nil, true, nil
		case isFlag(word):
			words, err = c.takeFlag(words)
		default:
			args, words = append(args, word), words[1:]
		}
	}
	if err == nil {
		err = c.checkCount(args)
	}
	return args, false, err
}

// SetFlags sets flags from words that do not come from the command line, and that hold no arguments.
func SetFlags(flags []Flag, words []string) (err error) {
	c := &Command{Flags: flags}
	for len(words) > 0 && err == nil {
		if !isFlag(words[0]) {
			return fmt.Errorf("%q is not a flag", words[0])
		}
		words, err = c.takeFlag(words)
	}
	return err
}

// takeFlag sets the flag that the words start with, and returns the words that are left.
func (c *Command) takeFlag(words []string) ([]string, error) {
	spelling, value, attached := strings.Cut(words[0], "=")
	f, words := c.flag(spelling), words[1:]
	switch {
	case f == nil:
		return nil, Usagef("unknown flag: %s%s", spelling, suggest(spelling, c.flagNames()))
	case attached:
	case f.isSwitch():
		value = "true"
	case len(words) == 0 || c.startsFlag(words[0]):
		return nil, Usagef("%s needs a value: %s", spelling, f.Value)
	default:
		value, words = words[0], words[1:]
	}
	if err := f.Set(value); err != nil {
		return nil, Usagef("--%s %q: %w", f.Name, value, err)
	}
	return words, nil
}

// flag returns the flag that is spelt so, dashes included, or nil.
func (c *Command) flag(spelling string) *Flag {
	for k, f := range c.Flags {
		if spelling == "--"+f.Name || f.Short != "" && spelling == "-"+f.Short {
			return &c.Flags[k]
		}
	}
	return nil
}

// startsFlag reports whether word is one of the flags, with or without a value.
func (c *Command) startsFlag(word string) bool {
	spelling, _, _ := strings.Cut(word, "=")
	return c.flag(spelling) != nil
}

func (c *Command) flagNames() []string {
	names := make([]string, len(c.Flags))
	for k, f := range c.Flags {
		names[k] = "--" + f.Name
	}
	return names
}

func (c *Command) checkCount(args []string) error {
	switch needed := len(c.Arguments); {
	case len(args) < needed:
		return Usagef("%s needs %s", c.Name, strings.Join(c.Arguments[len(args):], " and "))
	case len(args) == needed || c.Optional != "":
		return nil
	case needed == 0:
		return Usagef("%s takes no arguments, and was given %q", c.Name, args[0])
	default:
		return Usagef("%s takes only %s, and %q is one too many",
			c.Name, strings.Join(c.Arguments, " and "), args[needed])
	}
}

// maxTypos is the most edits by which a word may differ from the name that is suggested for it.
const maxTypos = 2

// suggest returns the end of a message that offers the names that word misspells, shortens or lengthens, or "".
func suggest(word string, names []string) string {
	var near []string
	for _, name := range names {
		alike := strings.HasPrefix(name, word) || strings.HasPrefix(word, name) ||
			text.WithinEdits(word, name, maxTypos)
		if alike && len(word) > maxTypos {
			near = append(near, name)
		}
	}
	if near == nil {
		return ""
	}
	return "; did you mean " + either(near) + "?"
}
