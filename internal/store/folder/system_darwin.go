package folder

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

const canSyncAll = false

func syncAll(*dir) error { return errors.ErrUnsupported }

func bootID() string {
	id, _ := unix.Sysctl("kern.bootsessionuuid")
	return id
}

func inodeAndChangeTime(info fs.FileInfo) (uint64, int64) {
	if stat, ok := info.Sys().(*syscall.Stat_t); ok {
		return stat.Ino, stat.Ctimespec.Nano()
	}
	return 0, info.ModTime().UnixNano()
}

func identityOf(folder *os.File) (identity, error) {
	var stat unix.Stat_t
	err := withDescriptor(folder, func(fd int) error { return unix.Fstat(fd, &stat) })
	return identity{Inode: stat.Ino, Born: stat.Btim.Nano()}, err
}

func renameIn(folder *os.File, from, to string, how renaming) error {
	flags := uint32(unix.RENAME_EXCL)
	if how == exchanging {
		flags = unix.RENAME_SWAP
	}
	return withDescriptor(folder, func(fd int) error { return unix.RenameatxNp(fd, from, fd, to, flags) })
}

func hasWriters(*os.File) bool { return false }
