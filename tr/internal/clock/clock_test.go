package clock_test

import (
	"runtime/pprof"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/dikin-go/dikin/tr/internal/clock"
)

// In a bubble, time passes only by sleeping, and exactly.
func TestTimeIsChargedToPhases(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		started := time.Now()
		time.Sleep(1 * time.Nanosecond)
		c := clock.New(t.Context(), nil, started)
		defer c.Release()
		c.Enter(clock.Factor)
		time.Sleep(10 * time.Nanosecond)
		outer := c.EnterPhaseOne()
		time.Sleep(100 * time.Nanosecond)
		inner := c.EnterPhaseOne()
		c.Enter(clock.Search)
		time.Sleep(1000 * time.Nanosecond)
		inner()
		nested := c.InPhaseOne()
		time.Sleep(10000 * time.Nanosecond)
		outer()
		time.Sleep(100000 * time.Nanosecond)

		want := clock.Times{PhaseOne: 11100, Total: 111111}
		want.In[clock.Prepare], want.In[clock.Factor], want.In[clock.Search] = 1, 110, 111000
		if got := c.Read(); got != want || c.Read() != want || c.Elapsed() != want.Total || !nested || c.InPhaseOne() {
			t.Errorf("got %+v, want %+v; in phase one after the inner search: %v", got, want, nested)
		}
	})
}

func TestProfilesAreLabelledUntilRelease(t *testing.T) {
	has := func(labels string) bool {
		var profile strings.Builder
		return pprof.Lookup("goroutine").WriteTo(&profile, 1) == nil && strings.Contains(profile.String(), labels)
	}
	c := clock.New(pprof.WithLabels(t.Context(), pprof.Labels("host", "a")), nil, time.Now())
	if c.Enter(clock.Verify); !has(`{"host":"a", "phase":"verify"}`) {
		t.Error("the phase is not among the caller's labels")
	}
	if c.Release(); !has(`{"host":"a"}`) {
		t.Error("the caller does not have its own labels back")
	}
}
