package suite

import (
	"time"

	"github.com/dikin-go/dikin/tr"
)

// Record is the outcome of one case under one solver. Of several repeats, it describes the one with the median time.
type Record struct {
	Case, Series string
	// Rows and Columns are the problem's size as given: its nodes and arcs, for a network.
	Rows, Columns int

	// Solver is a peer's name, or Dikin's settings as in "primal-dual/auto/2": method, preconditioner and threads.
	Solver string
	// Settings is nil for a peer, and Version is empty for Dikin.
	Settings *tr.Settings
	Version  string

	Answer
	Verdict Verdict
	// Note says what went wrong, or what is odd about the problem.
	Note string

	// Time is the whole solve, without loading the problem.
	Time time.Duration
	// Repeats counts the solves that were made.
	Repeats int
	// PeakBytes includes the problem itself. It is 0 where it is not known.
	PeakBytes int64
	// A peer has no Times, and of Stats only Iterations, and its algorithm's name as Projection.
	Times tr.Times
	Stats tr.Stats
}
