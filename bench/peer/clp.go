package peer

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dikin-go/dikin/internal/atomicfile"
	"github.com/dikin-go/dikin/model/mps"
	"github.com/dikin-go/dikin/tr"
)

const (
	// startupTrials is how often Clp is started with nothing to do, to learn what that takes.
	startupTrials = 7
	// leastClpTime is about what can be told from the noise in starting a process.
	leastClpTime = 100 * time.Microsecond
	// clpReadingRate, in bytes a second, is low enough that Clp is never stopped while it has time left to solve.
	clpReadingRate = 5e6
)

var (
	clpVersion = regexp.MustCompile(`Coin LP version ([^\s,]+)`)
	clpImport  = regexp.MustCompile(`Model was imported from .* in (\S+) seconds`)
	clpSummary = regexp.MustCompile(`(?m)^(.+) objective (\S+) - \d+ iterations time`)
	// The summary counts each of the barrier's iterations twice.
	clpIteration = regexp.MustCompile(`(?m)^[1-9]\d* Primal \S+ Dual `)
)

// clp prints its solve's time only to a hundredth of a second. We time the process instead, and take away the time
// to start it and the reading time that it prints.
type clp struct{ startup time.Duration }

func findClp(ctx context.Context) (*Peer, error) {
	var startups []time.Duration
	version := "unknown"
	for range startupTrials {
		start := time.Now()
		banner, err := output(ctx, "", "clp", "-quit")
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err != nil {
			return nil, missing("clp", "coinor-clp", err)
		}
		startups = append(startups, time.Since(start))
		if match := clpVersion.FindStringSubmatch(banner); match != nil {
			version = match[1]
		}
	}
	slices.Sort(startups) // the least would charge Clp for the noise
	return &Peer{"clp", version, clp{startups[startupTrials/2]}.solve}, nil
}

func (c clp) solve(ctx context.Context, problem Problem, s *tr.Settings) (*Result, error) {
	f, err := flatten(problem)
	if err != nil {
		return nil, err
	}
	if f.curves != nil {
		return nil, unsupported("a cost is neither linear nor quadratic")
	}
	folder, err := os.MkdirTemp("", "dikin-clp")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "problem.mps")
	if err := atomicfile.Write(path, func(w io.Writer) error { return mps.Write(w, &f.Program) }); err != nil {
		return nil, err
	}
	result, err := c.run(ctx, path, s.TimeLimit)
	if err == nil {
		result.Objective = f.restore(result.Objective)
	}
	return result, err
}

func (c clp) run(ctx context.Context, path string, limit time.Duration) (*Result, error) {
	file, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	limited := ctx
	if limit > 0 {
		var cancel func()
		limited, cancel = context.WithTimeout(ctx, limit+time.Second+duration(float64(file.Size())/clpReadingRate))
		defer cancel()
	}
	start := time.Now()
	log, err := output(limited, "", "clp", path, "-crossover", "off", "-barrier")
	elapsed := time.Since(start) - c.startup
	if err != nil && limited.Err() != nil && ctx.Err() == nil {
		return &Result{Status: tr.TimeLimit, Time: limit}, nil
	}
	if err != nil {
		return nil, err
	}
	result, err := readClpLog(log, elapsed)
	if err == nil && limit > 0 && result.Time > limit {
		return &Result{Status: tr.TimeLimit, Time: limit}, nil
	}
	return result, err
}

// readClpLog returns the result of a run that took so long to read and to solve.
func readClpLog(log string, elapsed time.Duration) (*Result, error) {
	imported, summary := clpImport.FindStringSubmatch(log), clpSummary.FindStringSubmatch(log)
	if imported == nil || summary == nil {
		return nil, fmt.Errorf("no result; the log ends with %q", log[strings.LastIndexByte(log, '\n')+1:])
	}
	reading, err := strconv.ParseFloat(imported[1], 64)
	if err != nil {
		return nil, fmt.Errorf("cannot read the log: %w", err)
	}
	r := Result{
		Time:       max(elapsed-duration(reading), leastClpTime),
		Iterations: len(clpIteration.FindAllStringIndex(log, -1)),
	}
	objective, err := strconv.ParseFloat(summary[2], 64)
	switch verdict := summary[1]; {
	case verdict == "Optimal" && err == nil && math.Abs(objective) <= math.MaxFloat64:
		r.Status, r.Objective = tr.Optimal, objective
	case verdict == "PrimalInfeasible":
		r.Status = tr.Infeasible
	case verdict == "DualInfeasible":
		r.Status = tr.Unbounded
	default:
		r.Status, r.Detail = tr.Stalled, verdict+" objective "+summary[2]
	}
	return &r, nil
}
