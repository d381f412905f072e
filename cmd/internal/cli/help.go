package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
)

func (p *Program) helpCommand(out io.Writer) *Command {
	return &Command{
		Name: "help", Optional: "[COMMAND]", Choices: namesOf(p.Commands),
		Summary: "Show a command's flags and examples",
		Run: func(_ context.Context, args []string) error {
			commands := p.withBuiltIns(out)
			if len(args) == 0 {
				return show(out, p.help(commands))
			}
			c := named(commands, args[0])
			if c == nil {
				return p.unknown(commands, args[0])
			}
			return show(out, c.help(p.Name))
		},
	}
}

func (p *Program) help(commands []*Command) string {
	var list []string
	for _, c := range commands {
		list = append(list, c.Name+"\t"+c.Summary)
	}
	return p.About + "\n" +
		section("Usage", p.Name+" COMMAND [flags]", p.Name+" --version") +
		section("Commands", list...) +
		section("Examples", strings.Split(p.Examples, "\n")...) +
		fmt.Sprintf("\nRun '%s COMMAND --help' for a command's flags.\n", p.Name)
}

func (c *Command) help(program string) string {
	usage := slices.Concat([]string{program, c.Name}, c.Arguments, strings.Fields(c.Optional))
	var flags []string
	for _, f := range c.Flags {
		flags = append(flags, f.help())
	}
	if flags != nil {
		usage = append(usage, "[flags]")
	}
	return cmp.Or(c.About, c.Summary+".") + "\n" +
		section("Usage", strings.Join(usage, " ")) +
		section("Examples", strings.Split(c.Examples, "\n")...) +
		section("Flags", flags...)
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

// section indents the lines under a title, and aligns them at their tabs. It is empty if they are.
func section(title string, lines ...string) string {
	if strings.Join(lines, "") == "" {
		return ""
	}
	var page strings.Builder
	table := tabwriter.NewWriter(&page, 0, 0, 3, ' ', 0)
	for _, line := range lines {
		fmt.Fprintln(table, "  "+line)
	}
	table.Flush()
	return "\n" + title + ":\n" + page.String()
}
