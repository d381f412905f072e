// Package sample picks a few entries from all over a long list, the same ones every time.
package sample

import "iter"

// Of yields count indices below n, or all of them if there are fewer. Its stride is a prime, so it follows no pattern in
// the list's order.
func Of(n, count int) iter.Seq[int] {
	const stride = 2654435761
	return func(yield func(int) bool) {
		for i := range uint64(max(min(count, n), 0)) {
			if !yield(int(i * stride % uint64(n))) {
				return
			}
		}
	}
}
