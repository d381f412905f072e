package memory

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

const (
	// hugePage is the usual size of one. The Go heap grows by whole multiples of it.
	hugePage = 2 << 20
	// worthAdvice is the size from which a slice's page faults cost much more than the system call.
	worthAdvice = 64 << 10
)

// Make returns a zeroed slice. If [HugePagesVariable] allows, it asks for huge pages under a long one. Page faults and
// address translation otherwise take a fifth of a large solve, and on a virtual machine half of a middling one.
func Make[T any](n int) []T {
	s := make([]T, n)
	if size := uintptr(n) * unsafe.Sizeof(*new(T)); size >= worthAdvice && os.Getenv(HugePagesVariable) == "1" {
		start := uintptr(unsafe.Pointer(&s[0]))
		from, to := start&^(hugePage-1), (start+size+2*hugePage-1)&^(hugePage-1)    // with the page that comes next
		_, _, _ = unix.Syscall(unix.SYS_MADVISE, from, to-from, unix.MADV_HUGEPAGE) // only a hint
	}
	return s
}
