//go:build linux || darwin

package cache

import (
	"fmt"

	"golang.org/x/sys/unix"
)

// exactStatus returns a text of fixed length that changes when the file is
// written, copied or restored, or "" if there is no file.
func exactStatus(file string) string {
	var s unix.Stat_t
	if unix.Stat(file, &s) != nil {
		return ""
	}
	return fmt.Sprintf("%20d %20d %20d %20d %20d\n", s.Dev, s.Ino, s.Size, s.Mtim.Nano(), s.Ctim.Nano())
}
