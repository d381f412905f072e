// Bench times Dikin on generated networks and on files, beside other solvers, and writes tables, plots and profiles.
// docs/benchmarking.md is its manual.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/urfave/cli/v3"

	"github.com/dikin-go/dikin/cmd/internal/argv"
	"github.com/dikin-go/dikin/cmd/internal/hugepages"
)

// The exit statuses.
const (
	exitOK = iota
	exitFault
	exitUsage
)

var errInterrupted = errors.New("interrupted")

// fault is an error met once the work has begun. Any other is one of usage.
type fault struct{ error }

func (f fault) Unwrap() error { return f.error }

func main() {
	hugepages.Prefer()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	program := &cli.Command{
		Name: "bench", Description: "Bench times Dikin, compares it with other solvers, and profiles it.",
		Commands: []*cli.Command{runCommand(stdout, stderr), generateCommand(stdout), peersCommand(stdout)},
	}
	_, err := argv.Run(ctx, program, args, stdout, nil)
	if err == nil {
		return exitOK
	}
	if errors.Is(err, context.Canceled) {
		err = fault{errInterrupted}
	}
	fmt.Fprintln(stderr, "bench:", err)
	if _, ok := errors.AsType[fault](err); ok {
		return exitFault
	}
	return exitUsage
}
