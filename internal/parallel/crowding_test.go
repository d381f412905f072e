package parallel

import (
	"slices"
	"testing"
	"time"
)

// rests plays a worker that is absent for so long in every period, and lists its rests over two seconds.
func rests(absent, period time.Duration) (list []time.Duration) {
	var c crowding
	for now := period; now < 2*time.Second; now += period {
		if rest := c.observe(now-absent, now); rest > 0 {
			list, now = append(list, rest), now+rest
		}
	}
	return list
}

func TestOnlyACrowdedWorkerStandsDown(t *testing.T) {
	const ms = time.Millisecond
	for _, quiet := range [][2]time.Duration{{time.Microsecond, 5 * time.Microsecond}, {ms, 20 * ms}, {50 * ms, 100 * ms}} {
		if got := rests(quiet[0], quiet[1]); got != nil {
			t.Errorf("absent for %v in %v, it rested for %v", quiet[0], quiet[1], got)
		}
	}
	want := []time.Duration{20 * ms, 40 * ms, 80 * ms, 160 * ms, 320 * ms, 640 * ms, 640 * ms, 640 * ms}
	if got := rests(3*ms, 4*ms); !slices.Equal(got, want) {
		t.Errorf("got rests of %v, want %v", got, want)
	}
}
