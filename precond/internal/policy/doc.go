// Package policy is the cost model of a projection: pure functions from counts to choices. It sees no matrix and no clock.
//
// Work is measured in flops, the operations of a direct factorisation that take as long.
package policy

// A factorisation of fewer flops than this is too quick to be worth an alternative.
const trivialFlops = 2e6
