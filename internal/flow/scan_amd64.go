//go:build !purego

package flow

//go:noescape
func scanFast(offers []offer, candidates []candidate, places []place, offset []int64, slot int) int
