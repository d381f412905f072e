// Package argv holds what dikin and bench add to urfave/cli: flags that check their values, messages that name a
// mistake, the form of the help, the completion of values, and AMPL's keywords.
package argv

import (
	"bytes"
	"context"
	"io"

	"github.com/urfave/cli/v3"
)

// Run runs the command of the program that the words name, and returns that name, or "" if there is none. It adds the
// commands help and completion, and the flags --help and --version. Their text goes to out.
//
// A command's ArgsUsage names the arguments that it needs, and then in brackets any number that may follow. Its
// UsageText holds examples. If hint is not nil, it gives advice on a first word that is not a command, or "".
func Run(ctx context.Context, program *cli.Command, words []string, out io.Writer,
	hint func(word string) string) (command string, err error) {
	stray := strayWords{namesOf(program.Commands), hint}
	program.Commands = append(program.Commands, completionCommand(program.Name), helpCommand(stray), completeCommand())
	program.Version, program.HideHelpCommand = Version(), true
	program.CustomRootCommandHelpTemplate = programHelp
	program.Action = func(context.Context, *cli.Command) error { return stray.explain(words) }
	program.OnUsageError = func(context.Context, *cli.Command, error, bool) error { return stray.explain(words) }
	program.CommandNotFound = helpDespiteArguments
	for _, c := range program.Commands {
		c.CustomHelpTemplate, c.CommandNotFound = commandHelp, helpDespiteArguments
		c.OnUsageError, c.ArgValidator = explainFlag, checkCount
	}
	if len(words) > 0 {
		if c := program.Command(words[0]); c != nil {
			command = c.Name
			if err := checkValuesGiven(c, words[1:]); err != nil {
				return command, err
			}
		}
	}
	return command, run(ctx, program, words, out)
}

// run keeps the library from ending the process, and from dropping an error in writing.
func run(ctx context.Context, c *cli.Command, words []string, out io.Writer) error {
	var text bytes.Buffer
	c.Writer, c.ErrWriter = &text, io.Discard
	c.ExitErrHandler = func(context.Context, *cli.Command, error) {}
	if err := c.Run(ctx, append([]string{c.Name}, words...)); err != nil {
		return err
	}
	_, err := text.WriteTo(out)
	return err
}

// SetFlags sets flags from words that do not come from the command line, and that hold no arguments.
func SetFlags(flags []Flag, words []string) error {
	c := &cli.Command{Name: "flags", Flags: Flags(flags...), HideHelp: true, OnUsageError: explainFlag}
	c.Action = func(_ context.Context, c *cli.Command) error {
		if c.Args().Present() {
			return Usagef("%q is not a flag", c.Args().First())
		}
		return nil
	}
	if err := checkValuesGiven(c, words); err != nil {
		return err
	}
	return run(context.Background(), c, words, io.Discard)
}

func namesOf(commands []*cli.Command) []string {
	names := make([]string, len(commands))
	for k, c := range commands {
		names[k] = c.Name
	}
	return names
}
