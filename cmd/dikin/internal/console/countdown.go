package console

import (
	"fmt"
	"sync"
	"time"

	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
	"github.com/dikin-go/dikin/model/sweep"
	"github.com/dikin-go/dikin/tr"
)

// plainEvery is the least time between lines of progress in a log that is no terminal, such as a batch job's.
const plainEvery = 10 * time.Second

// Countdown tells how many of a sweep's scenarios are left.
type Countdown struct {
	Log *Log

	mu            sync.Mutex
	latest        sweep.Progress
	began, logged time.Time // began is zero until the base is solved
}

// Add notes a step of the sweep.
func (c *Countdown) Add(p sweep.Progress) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.latest = p
	switch now := time.Now(); {
	case c.began.IsZero():
		c.began, c.logged = now, now
		if p.Last.Status == tr.Optimal {
			c.Log.Printf("The base case is optimal, at %s", problem.Digits(p.Last.Objective, 10))
		} else {
			c.Log.Printf("The base case ended as %v, so each scenario starts from cold", p.Last.Status)
		}
		if p.Kept > 0 {
			c.Log.Printf("Kept %s from before", problem.Count(p.Kept, "result"))
		}
		c.Log.Printf("%s", c.describe())
	case c.Log.width == nil && now.Sub(c.logged) >= plainEvery:
		c.logged = now
		c.Log.Printf("%s", c.describe())
	}
}

// Status describes the sweep for a line of progress. It may be called while Add runs.
func (c *Countdown) Status() string {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.began.IsZero() {
		return "solving the base case"
	}
	return c.describe()
}

func (c *Countdown) describe() string {
	p := c.latest
	s := fmt.Sprintf("%s of %s left", problem.Grouped(p.Left), problem.Count(p.Kept+p.Solved+p.Left, "scenario"))
	if p.Solved > 0 && p.Left > 0 {
		rest := time.Since(c.began) / time.Duration(p.Solved) * time.Duration(p.Left)
		s += ", about " + max(rest.Round(time.Second), time.Second).String() + " more"
	}
	return s
}
