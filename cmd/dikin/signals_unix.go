//go:build unix

package main

import (
	"os"
	"os/signal"
	"syscall"
)

// surviveLostReaders lets a solve write its files when nobody reads its log any more. It goes on after a pipe has
// closed, and takes a closed terminal as a request to stop, except under nohup.
func surviveLostReaders(stop chan<- os.Signal) {
	signal.Ignore(syscall.SIGPIPE)
	if !signal.Ignored(syscall.SIGHUP) {
		signal.Notify(stop, syscall.SIGHUP)
	}
}
