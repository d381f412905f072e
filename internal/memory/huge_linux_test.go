package memory

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

// advised reports whether the mapping that holds the start of s is marked MADV_HUGEPAGE.
func advised(t *testing.T, s []byte) bool {
	t.Helper()
	maps, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skip(err)
	}
	address, inside := uintptr(unsafe.Pointer(&s[0])), false
	for line := range strings.Lines(string(maps)) {
		var from, to uintptr
		if _, err := fmt.Sscanf(line, "%x-%x", &from, &to); err == nil {
			inside = from <= address && address < to
		} else if inside && strings.HasPrefix(line, "VmFlags:") {
			return slices.Contains(strings.Fields(line), "hg")
		}
	}
	return false
}

// kept stops a repeat of the test from being given memory that is already advised.
var kept [][]byte

func TestHugePagesAreTheChoiceOfTheProcess(t *testing.T) {
	probe, err := unix.Mmap(-1, 0, hugePage, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = unix.Munmap(probe) }()
	if unix.Madvise(probe, unix.MADV_HUGEPAGE) != nil || !advised(t, probe) {
		t.Skip("this system takes no advice on huge pages")
	}
	for _, choice := range []string{"", "0", "1"} {
		t.Setenv(HugePagesVariable, choice)
		// The middle, because advice that was given for an earlier slice may reach into this one.
		s := Make[byte](4 * hugePage)
		kept = append(kept, s)
		if got := advised(t, s[2*hugePage:]); got != (choice == "1") {
			t.Errorf("%s=%s: advised is %v", HugePagesVariable, choice, got)
		}
	}
}
