package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/urfave/cli/v3"

	"github.com/dikin-go/dikin/cmd/dikin/internal/console"
	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
	"github.com/dikin-go/dikin/cmd/internal/argv"
	"github.com/dikin-go/dikin/cmd/internal/input"
	"github.com/dikin-go/dikin/internal/stack"
	"github.com/dikin-go/dikin/model/solution"
)

// loader is the part of every command that reads its files.
type loader struct {
	process
	quiet  bool
	log    *console.Log
	reader input.Reader
	// relaxHint says how to ask for a relaxation, where that is not by the flag.
	relaxHint string
}

// command completes c with the flags for reading, and has it run with a log.
func (l *loader) command(c cli.Command) *cli.Command {
	quiet := argv.Flag{
		Name: "quiet", Short: "q", Set: argv.Switch(&l.quiet), Usage: "show no log and no progress, only warnings",
	}
	c.Flags = slices.Concat(c.Flags, argv.Flags(quiet), argv.Flags(l.reader.Flags()...))
	c.Before = func(ctx context.Context, _ *cli.Command) (context.Context, error) {
		l.begin()
		return ctx, nil
	}
	return &c
}

// begin follows the setting of the flags.
func (l *loader) begin() {
	l.log = console.NewLog(l.err, l.quiet)
	l.reader.Stdin, l.reader.Warn = l.in, l.log.Warn
	l.reader.Explain = func(message string) { l.log.Printf("%s", message) }
}

// await shows progress while task runs. It gives up on the task when ctx is cancelled, since nothing can interrupt a
// read that waits for a pipe or a keyboard.
func await[T any](ctx context.Context, l *loader, task func() (T, error)) (T, error) {
	defer l.log.Progress(l.reader.Status)()
	var value, none T
	done := make(chan error, 1)
	go func() {
		stack.Reserve()
		var err error
		value, err = task()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

func (l *loader) loadProblem(ctx context.Context, path string) (problem.Problem, error) {
	return await(ctx, l, func() (problem.Problem, error) {
		p, err := l.reader.Problem(ctx, path)
		switch {
		case err != nil:
			return nil, err
		case p.Network != nil:
			return problem.Network{Network: p.Network}, nil
		case p.Program != nil:
			return problem.Program{Program: p.Program}, nil
		case p.Commodities != nil:
			return problem.Commodities{Problem: p.Commodities}, nil
		case p.Smooth != nil:
			return problem.NewSmooth(p.Smooth), nil
		}
		return problem.Traffic{Network: p.Traffic}, nil
	})
}

// loadContinuous is loadProblem for the commands that cannot take integer variables.
func (l *loader) loadContinuous(ctx context.Context, path string) (problem.Problem, error) {
	p, err := l.loadProblem(ctx, path)
	if program, ok := p.(interface{ Integers() (int, string) }); ok && err == nil {
		if count, first := program.Integers(); count > 0 {
			return nil, fmt.Errorf("%s has %s, such as %s, and Dikin solves only continuous problems; "+
				"%s to solve the relaxation",
				input.Name(path), problem.Count(count, "integer variable"), first, cmp.Or(l.relaxHint, "give --relax"))
		}
	}
	return p, err
}

// loadSolution reads a solution for p. Its numbers go by position, so other names get a warning and no more.
func (l *loader) loadSolution(ctx context.Context, path string, p problem.Problem) (*solution.File, error) {
	s, err := await(ctx, l, func() (*solution.File, error) { return l.reader.Solution(ctx, path) })
	if err != nil {
		return nil, err
	}
	own := p.Names()
	pairs := [][2]solution.Names{{s.Rows, own.Rows}, {s.Columns, own.Columns}, {s.From, own.From}, {s.To, own.To}}
	for _, pair := range pairs {
		theirs, ours := pair[0], pair[1]
		for k := 0; k < ours.Len && theirs.Len == ours.Len; k++ {
			if theirs.At(k) != ours.At(k) {
				l.log.Warn(fmt.Sprintf("%s has the name %q where the problem has %q; its numbers are taken by position",
					input.Name(path), theirs.At(k), ours.At(k)))
				return s, nil
			}
		}
	}
	return s, nil
}
