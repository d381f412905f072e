// Package hugepages makes a command's choice of page size, which the library leaves to the process.
package hugepages

import (
	"os"

	"github.com/dikin-go/dikin/internal/memory"
)

// Prefer has long slices put on huge pages, unless the user's environment says otherwise.
func Prefer() {
	if os.Getenv(memory.HugePagesVariable) == "" {
		_ = os.Setenv(memory.HugePagesVariable, "1") // fails only for a malformed name
	}
}
