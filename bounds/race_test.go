//go:build race

package bounds_test

// The race detector is after the schedule's goroutines, which are the same on every problem.
func init() { tinyCount = 90 }
