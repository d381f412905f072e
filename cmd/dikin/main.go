// Dikin solves network flows, traffic assignments, and linearly constrained programs from files.
//
// Usage:
//
//	dikin solve FILE
//	dikin sweep FILE --changes TABLE --out RESULTS.csv
//	dikin check PROBLEM SOLUTION
//	dikin info FILE
//	dikin convert IN OUT
//	dikin STUB -AMPL [KEY=VALUE]...
//
// Run "dikin help", or see docs/cli.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/cmd/dikin/internal/console"
	"github.com/dikin-go/dikin/cmd/internal/argv"
	"github.com/dikin-go/dikin/cmd/internal/hugepages"
)

const (
	exitOK       = 0
	exitNotShown = 1 // the run ended without an optimum, or a check failed
	exitBadInput = 2
	exitAborted  = 130 // as a shell reports death by Ctrl-C
)

// errNotShown ends a command, which has already said why, with exitNotShown.
var errNotShown = errors.New("not shown to hold")

// process is what one run has of the operating system.
type process struct {
	in       io.Reader
	out, err io.Writer
	// aborted is done when even the outputs are no longer wanted.
	aborted context.Context
}

func main() {
	if name := strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe"); name == "ipopt" && slices.Equal(os.Args[1:], []string{"--version"}) {
		fmt.Print(ipoptVersion())
		return
	}
	hugepages.Prefer()
	stopped, aborted := watchSignals()
	status := run(stopped, os.Args[1:], process{os.Stdin, os.Stdout, os.Stderr, aborted})
	if aborted.Err() != nil {
		status = exitAborted
	}
	os.Exit(status)
}

// run carries out a command line and returns its exit status.
func run(ctx context.Context, args []string, std process) int {
	out := &standardOutput{Writer: std.out}
	std.out = out
	command, err := execute(ctx, args, std)
	switch {
	case err == nil:
		return exitOK
	case errors.Is(err, errNotShown):
		return exitNotShown
	}
	if wantsJSON(command, args) && !out.used {
		_ = writeJSON(out, failure(err)) // the error that matters goes to standard error
	}
	if errors.Is(err, context.Canceled) {
		fmt.Fprintln(std.err, "dikin: interrupted")
		return exitNotShown
	}
	for line := range strings.SplitSeq(err.Error(), "\n") {
		fmt.Fprintln(std.err, "dikin:", console.Printable(line))
	}
	if _, ok := errors.AsType[argv.UsageError](err); ok {
		fmt.Fprintf(std.err, "Run '%s --help' for usage.\n", strings.TrimSpace("dikin "+command))
	}
	return exitBadInput
}

func execute(ctx context.Context, args []string, std process) (command string, err error) {
	if calledByAMPL(args) {
		return "solve", serveAMPL(ctx, args[0], args[2:], std)
	}
	return argv.Run(ctx, newProgram(std), args, std.out, hintForFile)
}

// wantsJSON looks at the arguments themselves, since a bad flag stops the parsing of those after it.
func wantsJSON(command string, args []string) bool {
	return (command == "solve" || command == "sweep" || command == "check") &&
		(slices.Contains(args, "--json") || slices.Contains(args, "--json=true"))
}

// standardOutput notes whether anything has been written, and gives every failure one form.
type standardOutput struct {
	io.Writer
	used bool
}

func (w *standardOutput) Write(p []byte) (int, error) {
	w.used = true
	n, err := w.Writer.Write(p)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("cannot write to standard output: %w", pathErr.Err)
	}
	return n, err
}
