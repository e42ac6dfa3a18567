//go:build linux || darwin

package osdir

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// NoWait keeps an open from hanging on a pipe that took a file's place.
const NoWait = unix.O_NONBLOCK

// withDescriptor calls use with the file's descriptor, again if a signal interrupts it.
func withDescriptor(file *os.File, use func(fd int) error) error {
	raw, err := file.SyscallConn()
	if err != nil {
		return err
	}
	var failure error
	err = raw.Control(func(fd uintptr) {
		failure = use(int(fd))
		for errors.Is(failure, unix.EINTR) {
			failure = use(int(fd))
		}
	})
	if err != nil {
		return err
	}
	return failure
}

// removeDirIn cannot delete a file that has taken the folder's place.
func removeDirIn(parent *Dir, name string) error {
	file, err := parent.handle()
	if err != nil {
		return err
	}
	return withDescriptor(file, func(fd int) error { return unix.Unlinkat(fd, name, unix.AT_REMOVEDIR) })
}
