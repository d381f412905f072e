// Package memory allocates long slices, and estimates how much more memory the process may take.
package memory

import (
	"io/fs"
	"math"
	"os"
	"runtime/debug"
	"strconv"
	"strings"
)

// HugePagesVariable names the environment variable that, if it is 1, lets [Make] ask for huge pages. That advice
// outlives the slice and covers its neighbours on the heap, so the choice belongs to the process and not to a solve.
const HugePagesVariable = "DIKIN_HUGEPAGES"

// assumed is the estimate where the system gives none.
const assumed = 8 << 30

// Available returns the least of what the machine, the process's control groups and the limit on address space have
// left, and of the Go runtime's memory limit.
func Available() int64 {
	return max(0, min(freeIn(os.DirFS("/")), debug.SetMemoryLimit(-1), math.MaxInt))
}

// freeIn reads the system's files from root.
func freeIn(root fs.FS) int64 {
	free := int64(assumed)
	if kB, ok := number(root, "proc/meminfo", "MemAvailable:"); ok {
		free = kB << 10
	}
	free = min(free, freeInGroups(root))
	if limit, ok := number(root, "proc/self/limits", "Max address space"); ok {
		kB, _ := number(root, "proc/self/status", "VmSize:")
		free = min(free, limit-kB<<10)
	}
	return free
}

// number returns the integer that follows the label in a file.
func number(root fs.FS, path, label string) (int64, bool) {
	content, err := fs.ReadFile(root, path)
	if err != nil {
		return 0, false
	}
	_, after, _ := strings.Cut(string(content), label)
	for field := range strings.FieldsSeq(after) {
		n, err := strconv.ParseInt(field, 10, 64)
		return n, err == nil
	}
	return 0, false
}
