// Package stack readies a goroutine for a first solve.
package stack

// solveStack is a little more stack than reading or solving a problem takes.
const solveStack = 40 << 10

// Reserve grows the goroutine's stack in one step, while it has few frames to move. Left alone, a first solve
// doubles it several times from deep within, and each move faults in the runtime's tables for every frame.
func Reserve() { grow(-1) }

// grow needs a large frame, and with a negative index never touches it.
//
//go:noinline
func grow(index int) byte {
	if index < 0 {
		return 0
	}
	var frame [solveStack]byte
	frame[index/2] = 1
	return frame[index]
}
