// Package sweep answers what-ifs. It solves a base case, and then each of a list of scenarios from the base's answer,
// one to a thread.
//
// A [Scenario] is a list of changes to the numbers of a network, a program, a multicommodity flow or a traffic
// assignment. table.ReadChanges reads scenarios from a file, and [Settings.CloseEach] makes one for each arc that
// carries flow. [Run] refuses a mistake in any of them before it solves anything.
//
// A result does not depend on the order of the scenarios, on the threads, or on how the sweep is cut into parts. With
// [Settings.File] each result is kept as it ends, and a later run goes on from there. docs/sweep.md is the manual.
package sweep
