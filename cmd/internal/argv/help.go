package argv

import (
	"context"
	"strings"

	"github.com/urfave/cli/v3"
)

// The templates of the help. The library aligns their lines at the tabs.
const (
	examplesHelp = `{{with .UsageText}}
Examples:
{{indent 2 .}}
{{end}}`
	programHelp = `{{.Description}}

Usage:
  {{.Name}} COMMAND [flags]
  {{.Name}} --version

Commands:
{{range .Commands}}{{if not .Hidden}}  {{.Name}}	{{.Usage}}
{{end}}{{end}}` + examplesHelp + `
Run '{{.Name}} COMMAND --help' for a command's flags.
`
	commandHelp = `{{or .Description (print .Usage ".")}}

Usage:
  {{.FullName}}{{with .ArgsUsage}} {{.}}{{end}}{{if .VisibleFlags}} [flags]{{end}}
` + examplesHelp + `{{with .VisibleFlags}}
Flags:
{{range .}}  {{.String}}
{{end}}{{end}}`
)

// Whoever reads a command's help has no need to find --help listed in it.
func init() {
	cli.HelpFlag = &cli.BoolFlag{Name: "help", Aliases: []string{"h"}, Hidden: true, Local: true}
}

// helpCommand stands in for the library's, which would also claim files called h and help.
func helpCommand(stray strayWords) *cli.Command {
	return &cli.Command{
		Name: "help", ArgsUsage: "[COMMAND]", Usage: "Show a command's flags and examples",
		Metadata: map[string]any{choicesKey: stray.commands},
		Action: func(ctx context.Context, c *cli.Command) error {
			switch {
			case !c.Args().Present():
				return cli.ShowRootCommandHelp(c.Root())
			case c.Root().Command(c.Args().First()) == nil:
				return stray.explain(c.Args().Slice())
			}
			return cli.ShowCommandHelp(ctx, c.Root(), c.Args().First())
		},
	}
}

// helpDespiteArguments answers "solve FILE --help", where the library looks for a command called FILE.
func helpDespiteArguments(ctx context.Context, c *cli.Command, _ string) {
	// Neither can fail: the command exists, and the text goes to memory.
	if c == c.Root() {
		_ = cli.ShowRootCommandHelp(c)
	} else {
		_ = cli.ShowCommandHelp(ctx, c.Root(), c.Name)
	}
}

func (f *Flag) help() string {
	short, usage := "    ", f.Usage
	if f.Short != "" {
		short = "-" + f.Short + ", "
	}
	if f.Choices != nil {
		usage += ": " + strings.Join(f.Choices, ", ")
	}
	if f.Default != "" {
		usage += " (default " + f.Default + ")"
	}
	return short + "--" + f.Name + " " + f.Value + "\t" + usage
}
