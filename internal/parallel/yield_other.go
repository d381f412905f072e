//go:build !linux

package parallel

// yieldCore does nothing here. A worker still notices when it has been preempted, only later.
func yieldCore() {}
