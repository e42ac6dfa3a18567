//go:build !linux && !darwin

package cache

// exactStatus is empty: this system cannot tell a file from a copy.
func exactStatus(string) string { return "" }
