// Package defaults holds what a zero setting stands for, where the solver and the models must agree on it.
package defaults

// Iterations is the limit on a solve's iterations, or on its rounds of column generation.
const Iterations = 1000
