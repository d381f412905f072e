package peer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/traffic"
	"github.com/dikin-go/dikin/tr"
)

var (
	// ErrMissing is the cause of the error for a peer that is not installed.
	ErrMissing = errors.New("not installed")
	// ErrUnsupported is the cause of the error for a problem of a kind that a peer does not solve.
	ErrUnsupported = errors.New("unsupported problem")
)

// Problem is what a peer is given. At most one field is set.
type Problem struct {
	Network *network.Network
	Program *model.Program
	Traffic *traffic.Network
}

// Result is what a peer claims. Nothing in it has been checked.
type Result struct {
	// Status is [tr.Stalled] for any failure but a limit, and Detail then says what the peer reported.
	// Otherwise Detail may name the algorithm.
	Status tr.Status
	Detail string
	// Objective is in the problem's own sense. It is set only at an optimum.
	Objective  float64
	Iterations int
	Time       time.Duration
	// PeakBytes is the process's largest resident size, or 0 where that is not known.
	PeakBytes int64
}

// Peer is a solver that is installed and ready to run.
type Peer struct {
	Name, Version string

	solve func(context.Context, Problem, *tr.Settings) (*Result, error)
}

// Names returns the names that [Find] knows.
func Names() []string { return []string{"ipopt", "lemon", "clp", "tap-b"} }

// Find returns the peer with the given name. If it is missing, the error wraps [ErrMissing] and says what to install.
//
// Drivers are compiled by the command in $CXX, or else by c++, and are kept under dikin/peers in [os.UserCacheDir].
func Find(ctx context.Context, name string) (*Peer, error) {
	switch name {
	case "ipopt":
		return findIpopt(ctx)
	case "lemon":
		return findLemon(ctx)
	case "clp":
		return findClp(ctx)
	case "tap-b":
		return findTAPB()
	}
	return nil, fmt.Errorf("unknown peer %q: want one of %s", name, strings.Join(Names(), ", "))
}

// Solve runs the peer once. Cancelling the context ends its process, and gives the context's error.
//
// Of the settings, which may be nil, only TimeLimit and Tolerance are read. The tolerance is for Ipopt and TAP-B:
// Clp keeps its own, and LEMON is exact.
func (p *Peer) Solve(ctx context.Context, problem Problem, settings *tr.Settings) (*Result, error) {
	if p == nil || p.solve == nil {
		return nil, errors.New("the peer did not come from Find")
	}
	s := *cmp.Or(settings, &tr.Settings{})
	s.Tolerance = cmp.Or(s.Tolerance, tr.DefaultTolerance)
	result, err := p.solve(ctx, problem, &s)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", p.Name, cmp.Or(ctx.Err(), err))
	}
	if result.Status != tr.Optimal {
		result.Objective = 0
	}
	return result, nil
}

func missing(name, packages string, cause error) error {
	return fmt.Errorf("%s is %w (%w); on Debian or Ubuntu, run: sudo apt-get install %s",
		name, ErrMissing, cause, packages)
}

func unsupported(reason string) error { return fmt.Errorf("%w: %s", ErrUnsupported, reason) }

func duration(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }
