//go:build !(linux || darwin || freebsd || netbsd || openbsd || dragonfly)

package sweep

// lock does nothing here, so parts that run at once need files of their own.
func lock(string) (unlock func()) { return func() {} }
