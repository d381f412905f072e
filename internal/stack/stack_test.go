package stack

import (
	"testing"
	"unsafe"
)

// A stack that grows is moved, with its variables.
func TestReserveGrowsTheStackOnce(t *testing.T) {
	done := make(chan [3]uintptr)
	go func() {
		var local byte
		var places [3]uintptr
		for k := range places {
			places[k] = uintptr(unsafe.Pointer(&local))
			Reserve()
		}
		done <- places
	}()
	if places := <-done; places[0] == places[1] || places[1] != places[2] {
		t.Errorf("the variable was at %x", places)
	}
}
