package parallel

import (
	"runtime"
	"time"
)

const (
	// A polling worker that has not run for this long has lost its core to other work.
	leastAbsence = 500 * time.Microsecond
	// It stands down once its absences come to maxAbsence more than one part in toleratedAbsence of the time.
	maxAbsence, toleratedAbsence = 8 * time.Millisecond, 5
	// It does so for twice as long each time, within these limits, until it has kept its core for mostRest.
	leastRest, mostRest = 20 * time.Millisecond, 640 * time.Millisecond
)

// yieldsPerSchedule spaces the offers to other goroutines, each of which wakes an idle thread if there is one.
const yieldsPerSchedule = 32

// Yield offers the caller's core to others. A loop that waits for another thread calls it often, and counts the calls.
func Yield(count int) {
	if count%yieldsPerSchedule == 0 {
		runtime.Gosched()
	}
	yieldCore()
}

// crowding tells a worker when it shares its core. It would then hold up every loop in which it lost the core, and its
// polling would take time from the threads that have work.
type crowding struct {
	// Times count from the worker's start.
	seen, rested time.Duration
	absence      time.Duration
	rest         time.Duration
}

// observe takes the times before and after a yield, and returns how long to stand down, or zero.
func (c *crowding) observe(before, after time.Duration) time.Duration {
	c.absence = max(0, c.absence-(before-c.seen)/toleratedAbsence)
	if c.seen = after; after-before >= leastAbsence {
		c.absence += min(after-before, maxAbsence/2) // one long pause, as for the collector, shows nothing
	}
	if c.absence < maxAbsence {
		return 0
	}
	if after-c.rested > mostRest {
		c.rest = 0
	}
	c.rest = min(max(2*c.rest, leastRest), mostRest)
	c.rested = after + c.rest
	c.seen, c.absence = c.rested, maxAbsence/2
	return c.rest
}
