// Package model holds linear and quadratic programs as data, in the user's own names and sense.
//
// Make a [Program] with a [Builder], fill in its fields, or read one with the subpackages mps and lp.
// [Program.Solve] returns a [Result]. The subpackage expr adds a nonlinear objective, which nl reads from AMPL's
// files. The subpackages network and traffic model flows.
package model
