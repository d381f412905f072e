package hugepages

import (
	"os"
	"testing"

	"github.com/dikin-go/dikin/internal/memory"
)

func TestTheUserHasTheLastWord(t *testing.T) {
	for given, want := range map[string]string{"": "1", "0": "0", "1": "1"} {
		t.Setenv(memory.HugePagesVariable, given)
		Prefer()
		if got := os.Getenv(memory.HugePagesVariable); got != want {
			t.Errorf("given %q: %q, want %q", given, got, want)
		}
	}
}
