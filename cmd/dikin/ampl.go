package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/cmd/dikin/internal/ampl"
	"github.com/dikin-go/dikin/cmd/dikin/internal/console"
	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
	"github.com/dikin-go/dikin/cmd/dikin/internal/report"
	"github.com/dikin-go/dikin/cmd/internal/argv"
	"github.com/dikin-go/dikin/cmd/internal/input"
	"github.com/dikin-go/dikin/tr"
)

// amplOptions is the environment variable in which AMPL and Pyomo pass a solver's options.
const amplOptions = "dikin_options"

// calledByAMPL reports a command line of the form STUB -AMPL [KEY=VALUE]...
func calledByAMPL(args []string) bool { return len(args) > 1 && args[1] == "-AMPL" }

// serveAMPL solves STUB.nl and writes STUB.sol. The caller reads the status from that file, and takes an exit status
// other than 0 to mean that there is none. So the error is nil whenever the file is written.
func serveAMPL(ctx context.Context, stub string, words []string, std process) error {
	std.out, std.err = &margined{Writer: std.out}, &margined{Writer: std.err}
	s := &solver{loader: loader{process: std}}
	unfit := []string{"json", "coordinates"}
	flags := append(slices.DeleteFunc(s.flags(), func(f argv.Flag) bool { return slices.Contains(unfit, f.Name) }),
		argv.Flag{Name: "relax", Set: argv.Switch(&s.reader.Relax)},
		argv.Flag{Name: "quiet", Set: argv.Switch(&s.quiet)})
	texts := []string{os.Getenv("ipopt_options"), os.Getenv(amplOptions)}
	file, ignored, err := ampl.Options{Flags: flags, File: "ipopt.opt", Texts: texts, Words: words}.Set()
	if err != nil {
		return err
	}
	s.reader.Format, s.relaxHint = input.NL, "set the option relax=1"
	if s.begin(); file != "" {
		s.log.Printf("options from %s", file)
	}
	if len(ignored) > 0 {
		s.log.Warn("these options have no meaning here, and are passed over: " + strings.Join(ignored, ", "))
	}

	path := problemOf(stub)
	answer := outputFile{path: input.Stub(path) + ".sol"}
	r, outputs, err := s.prepare(path, answer)
	if err != nil {
		return err
	}
	var result *tr.Result
	var message string
	switch err := s.fill(ctx, r, path); {
	case err == nil:
		s.log.Printf("Number of Iterations: %d", r.Answer.Stats.Iterations) // in the words that Pyomo looks for
		result, message = &r.Answer.Result, amplMessage(r)
		s.warnOf(errors.Join(s.summarize(r), s.write(ctx, outputs)))
	case errors.Is(err, context.Canceled) || s.reader.NL == nil: // once cancelled, the reader may still be at work
		return err
	default:
		message = "Dikin: failure; " + err.Error()
		s.warnOf(err)
	}
	answer.fill = func(w io.Writer) error { return s.reader.NL.WriteSolution(w, console.Printable(message), result) }
	return s.write(ctx, []outputFile{answer})
}

// margined starts each line with a bar. Pyomo takes any that starts with a digit for a row of Ipopt's table of iterations.
type margined struct {
	io.Writer
	midLine bool
}

func (w *margined) Write(p []byte) (int, error) {
	var text []byte
	for line := range bytes.Lines(p) {
		if !w.midLine {
			text = append(text, "| "...)
		}
		text, w.midLine = append(text, line...), line[len(line)-1] != '\n'
	}
	_, err := w.Writer.Write(text)
	return len(p), err
}

// ipoptVersion answers for a link that is named ipopt. Pyomo counts a solver as absent unless it begins so.
func ipoptVersion() string {
	return "Ipopt 3.14.0 interface, served by dikin version " + argv.Version() + "\n"
}

func (l *loader) warnOf(err error) {
	if err != nil {
		l.log.Warn(err.Error())
	}
}

// problemOf returns the file that a stub stands for. AMPL leaves out the extension, and Pyomo gives it.
func problemOf(stub string) string {
	if _, err := os.Stat(stub + ".nl"); errors.Is(err, fs.ErrNotExist) && input.Stub(stub) != stub {
		return stub
	}
	return stub + ".nl"
}

func amplMessage(r *report.Run) string {
	const objectiveDigits = 10
	a := r.Answer
	message := "Dikin: " + a.Verdict()
	if a.HasObjective() {
		message += "; objective " + problem.Digits(a.Objective, objectiveDigits)
	}
	return fmt.Sprintf("%s; %s; %s", message, problem.Count(a.Stats.Iterations, "iteration"), a.Reason)
}
