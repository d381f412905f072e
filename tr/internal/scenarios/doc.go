// Package scenarios has only tests: problems as users write them, each with its right answer, solved through the
// exported API of tr.
package scenarios
