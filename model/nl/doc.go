// Package nl reads AMPL's .nl files, text or binary, as AMPL, Pyomo and JuMP write them, and writes the .sol files
// that they read back. The objective may be nonlinear, and the constraints must be linear.
//
// The forms are those of David Gay's "Writing .nl Files" and "Hooking Your Solver to AMPL".
package nl
