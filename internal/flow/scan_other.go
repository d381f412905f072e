//go:build !amd64 || purego

package flow

func scanFast(offers []offer, candidates []candidate, places []place, offset []int64, slot int) int {
	return scanPlain(offers, candidates, places, offset, slot)
}
