// Package boot tells one run of the machine from the next. Within one run, what a
// killed process wrote can be read back even if it was never synced.
package boot

// ID names this run of the machine. It is empty on a system that cannot tell.
func ID() string { return id() }
