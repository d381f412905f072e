//go:build !unix

package main

import "os"

// surviveLostReaders has nothing to do where closed pipes and terminals raise no signal.
func surviveLostReaders(chan<- os.Signal) {}
