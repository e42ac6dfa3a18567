// Package safety has only tests. They follow a small newsroom through the Go API,
// and check that nothing unreviewed goes live and that access ends.
package safety
