package folder

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"

	"github.com/stet-content/stet/internal/base/disk"
)

// These methods hide those of os.Root, so that every change to a folder passes
// the seam where tests make it fail.

func (d *dir) perform(op disk.Op, name string, do func() error) error {
	return disk.Perform(disk.Call{Op: op, Path: filepath.Join(d.Name(), name)}, do)
}

func (d *dir) performBetween(op disk.Op, from, to string, do func() error) error {
	return disk.Perform(disk.Call{Op: op, Path: filepath.Join(d.Name(), from), To: filepath.Join(d.Name(), to)}, do)
}

func (d *dir) Mkdir(name string, perm fs.FileMode) error {
	return d.perform(disk.OpMkdir, name, func() error { return d.Root.Mkdir(name, perm) })
}

func (d *dir) Symlink(target, name string) error {
	return d.perform(disk.OpCreate, name, func() error { return d.Root.Symlink(target, name) })
}

func (d *dir) Remove(name string) error {
	return d.perform(disk.OpRemove, name, func() error { return d.Root.Remove(name) })
}

func (d *dir) Rename(from, to string) error {
	return d.performBetween(disk.OpRename, from, to, func() error { return d.Root.Rename(from, to) })
}

func (d *dir) Link(from, to string) error {
	return d.performBetween(disk.OpLink, from, to, func() error { return d.Root.Link(from, to) })
}

// createFile opens a file that must not exist yet.
func (d *dir) createFile(name string, perm fs.FileMode) (file *os.File, err error) {
	err = d.perform(disk.OpCreate, name, func() (err error) {
		file, err = d.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL|noWait, perm)
		return err
	})
	return file, err
}

func (d *dir) sync() error {
	file, err := d.handle()
	if err != nil || runtime.GOOS == "windows" {
		return err
	}
	err = d.perform(disk.OpSyncDir, "", file.Sync)
	if errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		return nil // this file system has no such call
	}
	return err
}

func (d *dir) syncAll() error {
	return d.perform(disk.OpSyncAll, "", func() error { return syncAll(d) })
}
