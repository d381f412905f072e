package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/stack"
)

const (
	// The sizes of heap, after reading, that part small problems from middling ones and those from large ones.
	middlingHeap, largeHeap = 2 << 20, 32 << 20
	// solveOverRead is about how many times more memory a solve takes than reading does.
	solveOverRead = 10
	// A short solve is better left alone by the collector.
	shortGCPercent = 100 * solveOverRead
	// In a large one it runs whenever the heap has grown by largeSlack, or by leastGCPercent if that is more. That is
	// cheap, since the large arrays hold no pointers.
	largeSlack, leastGCPercent = 24 << 20, 3
)

// The main goroutine solves, and its stack is cheapest to grow before it has any frames.
func init() { stack.Reserve() }

// readyHeap prepares the heap for a solve. For a large problem it keeps the peak near what is needed. For a middling
// one it has the heap grow on huge pages, by allocating it with that hint and freeing it untouched.
func readyHeap() {
	size := heapSize()
	if size >= largeHeap { // much of that may be what reading left behind
		runtime.GC()
		size = heapSize()
	}
	if size >= largeHeap {
		keepSlack(struct{}{})
		debug.FreeOSMemory()
		return
	}
	if size >= middlingHeap {
		runtime.KeepAlive(memory.Make[byte](solveOverRead * int(size)))
		runtime.GC()
	}
	// After the one delayed collection the usual pace returns, since a small file can still make a large solve.
	setGCPercent(shortGCPercent)
	runtime.AddCleanup(new([64]byte), setGCPercent, 100)
}

// keepSlack sets the collector's pace by the heap's size, now and after each collection.
func keepSlack(none struct{}) {
	setGCPercent(max(leastGCPercent, int(100*largeSlack/max(heapSize(), largeHeap))))
	runtime.AddCleanup(new([64]byte), keepSlack, none)
}

func heapSize() uint64 {
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(heap)
	return heap[0].Value.Uint64()
}

func setGCPercent(percent int) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}
