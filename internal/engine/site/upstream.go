package site

// Tracks reports whether live follows a hosted branch, which the site then publishes to.
func (s *Site) Tracks() bool { return s.Settings.Upstream != nil && !s.IsReplica() }
