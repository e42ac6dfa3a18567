package server

// A stream with nothing to show then beats at every recheck.
func init() { heartbeat = 0 }
