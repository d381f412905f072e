package main

import (
	"context"

	"github.com/urfave/cli/v3"

	"github.com/dikin-go/dikin/cmd/dikin/internal/console"
	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
	"github.com/dikin-go/dikin/cmd/internal/input"
)

func newInfo(std process) *cli.Command {
	l := &loader{process: std}
	return l.command(cli.Command{
		Name: "info", ArgsUsage: "FILE",
		Usage: "Show a problem's size, structure and ranges of coefficients",
		Description: `Show the size, the structure and the ranges of the coefficients of the problem in FILE, and what
presolve removes. Warn of what may be a mistake or make it hard to solve.`,
		UsageText: `dikin info plan.mps.gz
dikin info arcs.csv --nodes nodes.csv`,
		Action: func(ctx context.Context, c *cli.Command) error {
			p, err := l.loadProblem(ctx, c.Args().First())
			if err != nil {
				return err
			}
			survey := p.Survey()
			removals, err := problem.Removals(ctx, p)
			if err != nil {
				return err
			}
			survey.Facts = append(survey.Facts, problem.Presolved(removals)...)
			return show(l.out, infoText(c.Args().First(), l.reader.Detected, p, survey))
		},
	})
}

func infoText(path string, format input.Format, p problem.Problem, survey *problem.Survey) string {
	var page console.Page
	page.Facts(append([]problem.Fact{
		{Label: "File", Text: input.Name(path)}, {Label: "Format", Text: string(format)},
		{Label: "Problem", Text: p.String()},
	}, survey.Facts...))

	ranges := problem.Table{
		Title: "Sizes of the numbers that are not 0", Header: []string{"", "whole", "smallest", "largest"}, Labels: 2,
	}
	for _, r := range survey.Ranges {
		whole := "yes"
		if r.Fractional {
			whole = "no"
		}
		if r.Max > 0 {
			ranges.Rows = append(ranges.Rows, []string{r.Label, whole, problem.Figure(r.Min), problem.Figure(r.Max)})
		}
	}
	if len(ranges.Rows) > 0 {
		page.Tables(ranges)
	}
	if len(survey.Warnings) > 0 {
		page.WriteString("\nWarnings\n")
	}
	for _, warning := range survey.Warnings {
		page.WriteString("  " + console.Printable(warning) + "\n")
	}
	return page.String()
}
