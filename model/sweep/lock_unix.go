//go:build linux || darwin || freebsd || netbsd || openbsd || dragonfly

package sweep

import (
	"errors"
	"os"
	"syscall"
)

// lock waits until no other process holds the file, which it makes if need be. It does without a lock where the file
// system has none, and leaves any other error for the write to report.
func lock(path string) (unlock func()) {
	for {
		file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
		if err != nil {
			return func() {}
		}
		if err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX); !errors.Is(err, syscall.EINTR) && !replaced(file, path) {
			return func() { _ = file.Close() }
		}
		_ = file.Close()
	}
}

// replaced reports that the last holder has put another file in this one's place.
func replaced(file *os.File, path string) bool {
	held, errHeld := file.Stat()
	named, errNamed := os.Stat(path)
	return errNamed == nil && (errHeld != nil || !os.SameFile(held, named))
}
