//go:build !unix

package osdir

// DescriptorLimit returns zero: this system states no limit on open files.
func DescriptorLimit() uint64 { return 0 }
