package osdir

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// CanSyncAll is whether Dir.SyncAll works.
const CanSyncAll = false

func syncAll(*Dir) error { return errors.ErrUnsupported }

func inodeAndChangeTime(info fs.FileInfo) (uint64, int64) {
	if stat, ok := info.Sys().(*syscall.Stat_t); ok {
		return stat.Ino, stat.Ctimespec.Nano()
	}
	return 0, info.ModTime().UnixNano()
}

func identityOf(folder *os.File) (Identity, error) {
	var stat unix.Stat_t
	err := withDescriptor(folder, func(fd int) error { return unix.Fstat(fd, &stat) })
	return Identity{Inode: stat.Ino, Born: stat.Btim.Nano()}, err
}

func renameIn(folder *os.File, from, to string, how renameKind) error {
	flags := uint32(unix.RENAME_EXCL)
	if how == exchanging {
		flags = unix.RENAME_SWAP
	}
	return withDescriptor(folder, func(fd int) error { return unix.RenameatxNp(fd, from, fd, to, flags) })
}

// HasWriters reports false: macOS cannot tell.
func HasWriters(*os.File) bool { return false }
