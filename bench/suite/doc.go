// Package suite times whole solves, by Dikin and by other solvers, and checks their answers.
//
// A [Case] is a problem of your own, or comes from [Generated]. A [Runner] solves each under several settings and
// with several peers, and returns a [Record] for every pair.
package suite
