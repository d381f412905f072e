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
	// Hint, if set, ends the message for a first word that is like no command's name.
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
	commands := slices.Concat(p.Commands, p.builtIns(out))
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
	c, err := p.find(commands, words[0])
	if err != nil {
		return "", err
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

func (p *Program) builtIns(out io.Writer) []*Command {
	return []*Command{p.completionCommand(out), p.helpCommand(out)}
}

func (p *Program) find(commands []*Command, name string) (*Command, error) {
	if c := named(commands, name); c != nil {
		return c, nil
	}
	advice := suggest(name, namesOf(commands))
	if advice == "" && p.Hint != nil {
		advice = "; " + p.Hint(name)
	}
	return nil, Usagef("unknown command %q%s", name, advice)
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
