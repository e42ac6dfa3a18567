package boot

import "golang.org/x/sys/unix"

func id() string {
	text, _ := unix.Sysctl("kern.bootsessionuuid")
	return text
}
