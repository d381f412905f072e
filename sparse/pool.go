package sparse

import "github.com/dikin-go/dikin/internal/parallel"

// Pool is a set of threads that products, factorisations and solvers share. A nil *Pool means the calling goroutine
// alone. One goroutine at a time may use a Pool. Results are the same, bit for bit, for every size of pool.
//
// It has two methods, which also take a nil pool:
//
//	func (p *Pool) Threads() int
//	func (p *Pool) Close()
//
// Threads returns the size of the pool. Close stops its goroutines and waits for them. They start at first need, and
// start again if the pool is used after Close.
type Pool = parallel.Pool

// NewPool returns a pool of so many threads, the caller included. Zero or less means GOMAXPROCS.
// It has at most 256, or GOMAXPROCS if that is more. Close it when it is no longer needed.
func NewPool(threads int) *Pool { return parallel.NewPool(threads) }
