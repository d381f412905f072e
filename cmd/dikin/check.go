package main

import (
	"context"
	"fmt"
	"math"

	"github.com/urfave/cli/v3"

	"github.com/dikin-go/dikin/cmd/dikin/internal/console"
	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
	"github.com/dikin-go/dikin/cmd/internal/argv"
	"github.com/dikin-go/dikin/cmd/internal/input"
	"github.com/dikin-go/dikin/tr"
)

type checker struct {
	loader
	tolerance float64
	json      bool
	routes    string
}

func newCheck(std process) *cli.Command {
	k := &checker{loader: loader{process: std}}
	return k.command(cli.Command{
		Name: "check", ArgsUsage: "PROBLEM SOLUTION",
		Usage: "Verify a solution or a certificate, without solving",
		Description: `Verify the claim in a solution file against the problem, without solving: that a point is
optimal, or that a certificate proves the problem infeasible or unbounded. A solution that was stopped
early is checked as if it claimed to be optimal.

The exit status is 0 if the claim holds, 1 if it does not, and 2 for bad input or usage.`,
		UsageText: `dikin check network.min solution.json
dikin check arcs.csv --nodes nodes.csv flows.csv --tol 1e-6`,
		Flags: argv.Flags([]argv.Flag{
			argv.Tolerance(&k.tolerance),
			{Name: "routes", Value: "FILE", Set: argv.Path(&k.routes),
				Usage: "the routes that prove the flows of demands or trips feasible"},
			{Name: "json", Set: argv.Switch(&k.json), Usage: "print the verdict as one JSON object"},
		}...),
		Action: func(ctx context.Context, c *cli.Command) error {
			return k.run(ctx, c.Args().First(), c.Args().Get(1))
		},
	})
}

func (k *checker) run(ctx context.Context, problemPath, solutionPath string) error {
	p, err := k.loadContinuous(ctx, problemPath)
	if err != nil {
		return err
	}
	claim, err := k.loadSolution(ctx, solutionPath, p)
	if err != nil {
		return err
	}
	if k.routes != "" {
		if claim.ByOrigin, err = k.loadRoutes(ctx, p); err != nil {
			return err
		}
	}
	if claim.Status != tr.Infeasible && claim.Status != tr.Unbounded {
		claim.Status = tr.Optimal
	}
	claim.Reason = "" // only what is measured here is repeated
	a, flaw := p.Verify(ctx, claim, k.tolerance)
	if a == nil {
		return fmt.Errorf("%s does not fit %s: %w", input.Name(solutionPath), input.Name(problemPath), flaw)
	}
	misstated := math.Abs(claim.Objective-a.Objective) > k.tolerance*(1+math.Abs(a.Objective))
	if flaw == nil && a.HasObjective() && misstated {
		flaw = fmt.Errorf("the file gives the objective %v, but its point has %v", claim.Objective, a.Objective)
	}
	if flaw != nil {
		a.Reason = flaw.Error()
	} else if a.Status == tr.Optimal {
		a.Reason = fmt.Sprintf("the optimality conditions hold to the tolerance %v%s", k.tolerance, a.Remark)
		if a.Local {
			a.Reason += "; the problem is not known to be convex, so any stationary point would pass"
		}
	}
	if err := k.print(a, flaw == nil); err != nil || flaw == nil {
		return err
	}
	return errNotShown
}

func (k *checker) loadRoutes(ctx context.Context, p problem.Problem) (*tr.Result, error) {
	routed, ok := p.(problem.Routed)
	if !ok {
		return nil, argv.Usagef("check takes --routes only with --demands or traffic")
	}
	return await(ctx, &k.loader, func() (*tr.Result, error) {
		routes, err := k.reader.Routes(ctx, k.routes)
		if err != nil {
			return nil, err
		}
		packed, err := routed.Pack(routes)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", input.Name(k.routes), err)
		}
		return packed, nil
	})
}

func (k *checker) print(a *problem.Answer, verified bool) error {
	if k.json {
		return writeJSON(k.out, struct {
			Verified bool `json:"verified"`
			measures
		}{verified, measuresOf(a)})
	}
	verdict := "NOT verified"
	if verified {
		verdict = "verified"
	}
	var page console.Page
	page.Facts(append([]problem.Fact{
		{Label: "Claim", Text: a.Verdict()}, {Label: "Verdict", Text: verdict}, {Label: "Reason", Text: a.Reason},
	}, a.Measures()...))
	if verified && a.Status != tr.Optimal {
		page.Tables(a.Evidence(summaryRows)...)
	}
	return show(k.out, page.String())
}
