// Package nl reads AMPL's .nl files, text or binary, as AMPL and Pyomo write them, and writes the .sol files
// that they read back. The objective may be nonlinear, and the constraints must be linear.
//
// The format is that of David Gay's "Writing .nl Files".
package nl
