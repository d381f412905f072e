package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

const (
	// echoTime is the time within which a second signal is the first again: timeout(1) sends one to the process and
	// another to its group.
	echoTime = 50 * time.Millisecond
	// tidyTime lets an aborted write remove its temporary file.
	tidyTime = 250 * time.Millisecond
)

// watchSignals returns contexts that the first and the second Ctrl-C or SIGTERM cancel. The second ends the process.
func watchSignals() (stopped, aborted context.Context) {
	stopped, stop := context.WithCancel(context.Background())
	aborted, abort := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	surviveLostReaders(signals)
	go func() {
		<-signals
		first := time.Now()
		stop()
		for range signals {
			if time.Since(first) >= echoTime {
				break
			}
		}
		abort()
		time.Sleep(tidyTime)
		os.Exit(exitAborted)
	}()
	return stopped, aborted
}
