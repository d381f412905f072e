// Package cli parses command lines of the form PROGRAM COMMAND [ARGUMENT | FLAG]..., and gives them help and shell
// completion.
//
// It stands in for cobra, whose flags import net. That makes the go command link the C library, whose threads reserve
// so much address space that a program fails at random under "ulimit -v".
package cli

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
)

// Program is a set of commands. It also has the commands help and completion, and the flags --help and --version.
type Program struct {
	Name, About, Examples string
	Commands              []*Command
	// Hint, if set, gives advice on a first word that is not a command, or "" if it has none.
	Hint func(word string) string
}

// Command is one job of a program.
type Command struct {
	Name string
	// Arguments names the words that the command needs. Optional, if not empty, describes any number that may follow.
	Arguments []string
	Optional  string
	// Choices, if not nil, are what the shell offers as arguments in place of files.
	Choices []string
	// Summary is one line for the program's help. About and Examples are for the command's own.
	Summary, About, Examples string
	Flags                    []Flag
	Run                      func(ctx context.Context, args []string) error
}

// UsageError is a mistake in the command line, as opposed to one in a file.
type UsageError struct{ error }

// Usagef returns a [UsageError].
func Usagef(format string, args ...any) error { return UsageError{fmt.Errorf(format, args...)} }

// Execute runs the command that the words name, and returns that name, or "" if there is none. Help goes to out.
func (p *Program) Execute(ctx context.Context, words []string, out io.Writer) (command string, err error) {
	commands := p.withBuiltIns(out)
	if len(words) == 0 {
		return "", Usagef("name a command: %s", either(namesOf(p.Commands)))
	}
	switch first := words[0]; {
	case first == "-h" || first == "--help":
		return "", show(out, p.help(commands))
	case first == "-v" || first == "--version":
		return "", show(out, p.Name+" version "+Version()+"\n")
	case first == completeCommand:
		return "", show(out, complete(commands, words[1:]))
	case isFlag(first):
		return "", Usagef("name a command before %s: %s", first, either(namesOf(p.Commands)))
	}
	c := named(commands, words[0])
	if c == nil {
		return "", p.unknown(commands, words[0])
	}
	args, wantsHelp, err := c.parse(words[1:])
	switch {
	case err != nil:
		return c.Name, err
	case wantsHelp:
		return c.Name, show(out, c.help(p.Name))
	}
	return c.Name, c.Run(ctx, args)
}

func (p *Program) withBuiltIns(out io.Writer) []*Command {
	return append(slices.Clone(p.Commands), p.completionCommand(out), p.helpCommand(out))
}

func (p *Program) unknown(commands []*Command, word string) error {
	advice := suggest(word, append(namesOf(commands), "--version"))
	if p.Hint != nil {
		if hint := p.Hint(word); hint != "" {
			advice = "; " + hint
		}
	}
	return Usagef("unknown command %q%s", word, advice)
}

func named(commands []*Command, name string) *Command {
	for _, c := range commands {
		if c.Name == name {
			return c
		}
	}
	return nil
}

func namesOf(commands []*Command) []string {
	names := make([]string, len(commands))
	for k, c := range commands {
		names[k] = c.Name
	}
	return names
}

// either joins words as in "a, b or c".
func either(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

func show(out io.Writer, text string) error {
	_, err := io.WriteString(out, text)
	return err
}
