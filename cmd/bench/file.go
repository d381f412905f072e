package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/dikin-go/dikin/bench/suite"
	"github.com/dikin-go/dikin/cmd/internal/input"
)

// fileCase returns the case of a problem file, which is read as the dikin command reads it.
func fileCase(path string, reading input.Options) (suite.Case, error) {
	for _, needed := range slices.Concat([]string{path, reading.Nodes}, reading.Demands, reading.Trips) {
		if _, err := os.Stat(needed); needed != "" && err != nil {
			return suite.Case{}, err
		}
	}
	return suite.Case{Name: path, Load: func(ctx context.Context) (suite.Problem, error) {
		var warning string
		reader := input.Reader{
			Options: reading, Stdin: os.Stdin, Warn: func(message string) { warning = cmp.Or(warning, message) },
		}
		p, err := reader.Problem(ctx, path)
		program := p.Program
		if p.Smooth != nil {
			program = p.Smooth.Base
		}
		if err == nil && program != nil && slices.Contains(program.Integer, true) {
			_, refusal := program.Problem()
			err = fmt.Errorf("%s: %w; --relax solves the relaxation", path, refusal)
		}
		p.Warning = warning
		return suite.Problem(p), err
	}}, nil
}
