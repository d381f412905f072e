// Package simd says how much of a loop the AVX2 kernels can take.
package simd

// lanes is the number of entries that one turn of a kernel's loop covers.
const lanes = 8

// Enabled reports whether the assembly kernels may run.
func Enabled() bool { return hasAVX2() }

// Span returns how many of n entries go to an assembly kernel: a multiple of eight, and zero where there is none.
func Span(n int) int {
	if !hasAVX2() {
		return 0
	}
	return n &^ (lanes - 1)
}
