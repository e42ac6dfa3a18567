package osdir

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"

	"github.com/stet-content/stet/internal/base/disk"
)

// The methods in this file replace those of os.Root, so that every change to a
// folder passes through disk.Perform, where tests make it fail.

// Perform is disk.Perform for a call on a name in the folder.
func (d *Dir) Perform(op disk.Op, name string, do func() error) error {
	return disk.Perform(disk.Call{Op: op, Path: filepath.Join(d.Name(), name)}, do)
}

func (d *Dir) performBetween(op disk.Op, from, to string, do func() error) error {
	return disk.Perform(disk.Call{Op: op, Path: filepath.Join(d.Name(), from), To: filepath.Join(d.Name(), to)}, do)
}

// Mkdir makes a folder.
func (d *Dir) Mkdir(name string, perm fs.FileMode) error {
	return d.Perform(disk.OpMkdir, name, func() error { return d.Root.Mkdir(name, perm) })
}

// Symlink makes a link to target.
func (d *Dir) Symlink(target, name string) error {
	return d.Perform(disk.OpCreate, name, func() error { return d.Root.Symlink(target, name) })
}

// Remove removes a file or an empty folder.
func (d *Dir) Remove(name string) error {
	return d.Perform(disk.OpRemove, name, func() error { return d.Root.Remove(name) })
}

// Rename renames a file, and replaces any that has the new name.
func (d *Dir) Rename(from, to string) error {
	return d.performBetween(disk.OpRename, from, to, func() error { return d.Root.Rename(from, to) })
}

// Link gives a file a second name.
func (d *Dir) Link(from, to string) error {
	return d.performBetween(disk.OpLink, from, to, func() error { return d.Root.Link(from, to) })
}

// RemoveDir removes an empty folder.
func (d *Dir) RemoveDir(name string) error {
	return d.Perform(disk.OpRemove, name, func() error { return removeDirIn(d, name) })
}

// CreateFile opens a file that must not exist yet.
func (d *Dir) CreateFile(name string, perm fs.FileMode) (file *os.File, err error) {
	err = d.Perform(disk.OpCreate, name, func() (err error) {
		file, err = d.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL|NoWait, perm)
		return err
	})
	return file, err
}

// Sync makes the folder's entries durable.
func (d *Dir) Sync() error {
	file, err := d.handle()
	if err != nil || runtime.GOOS == "windows" {
		return err
	}
	err = d.Perform(disk.OpSyncDir, "", file.Sync)
	if errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		return nil // this file system has no such call
	}
	return err
}

// SyncAll makes everything on the folder's file system durable. It needs CanSyncAll.
func (d *Dir) SyncAll() error {
	return d.Perform(disk.OpSyncAll, "", func() error { return syncAll(d) })
}
