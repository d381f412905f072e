package argv

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/dikin-go/dikin/internal/text"
)

// UsageError is a mistake in the command line, as opposed to one in a file.
type UsageError struct{ error }

// Usagef returns a [UsageError].
func Usagef(format string, args ...any) error { return UsageError{fmt.Errorf(format, args...)} }

// strayWords explains words that do not start with a command.
type strayWords struct {
	commands []string
	hint     func(word string) string
}

func (s strayWords) explain(words []string) error {
	switch {
	case len(words) == 0:
		return Usagef("name a command: %s", either(s.commands))
	case len(words[0]) > 1 && words[0][0] == '-':
		return Usagef("name a command before %s: %s", words[0], either(s.commands))
	}
	advice := suggest(words[0], slices.Concat(s.commands, []string{"completion", "help", "--version"}))
	if s.hint != nil {
		if hint := s.hint(words[0]); hint != "" {
			advice = "; " + hint
		}
	}
	return Usagef("unknown command %q%s", words[0], advice)
}

// explainFlag rewords the library's error in parsing a command's flags.
func explainFlag(_ context.Context, c *cli.Command, err error, _ bool) error {
	var names []string
	for _, v := range valuesOf(c) {
		if v.refusal != nil {
			return v.refusal
		}
		names = append(names, "--"+v.flag.Name)
	}
	name, unknown := strings.CutPrefix(err.Error(), "flag provided but not defined: -")
	switch {
	case !unknown:
		return UsageError{err}
	case len(name) == 1:
		return Usagef("unknown flag: -%s", name)
	}
	return Usagef("unknown flag: --%s%s", name, suggest("--"+name, names))
}

// checkValuesGiven refuses "--report --quiet", from which the library would make a file called --quiet.
func checkValuesGiven(c *cli.Command, words []string) error {
	for k := 0; k < len(words) && !slices.Contains([]string{"--", "-h", "--help"}, words[k]); k++ {
		f := flagOf(c, words[k])
		if f == nil || f.isSwitch() {
			continue
		}
		if k++; k == len(words) || flagOf(c, strings.Split(words[k], "=")[0]) != nil {
			return Usagef("%s needs a value: %s", words[k-1], f.Value)
		}
	}
	return nil
}

// checkCount compares a command's arguments with its ArgsUsage.
func checkCount(_ context.Context, c *cli.Command) error {
	required, _, takesMore := strings.Cut(c.ArgsUsage, "[")
	names, args := strings.Fields(required), c.Args().Slice()
	switch needed := len(names); {
	case len(args) < needed:
		return Usagef("%s needs %s", c.Name, strings.Join(names[len(args):], " and "))
	case len(args) == needed || takesMore:
		return nil
	case needed == 0:
		return Usagef("%s takes no arguments, and was given %q", c.Name, args[0])
	default:
		return Usagef("%s takes only %s, and %q is one too many", c.Name, strings.Join(names, " and "), args[needed])
	}
}

// either joins words as in "a, b or c".
func either(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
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
