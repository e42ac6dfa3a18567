package folder

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"github.com/stet-content/stet/internal/base/disk"
)

// A renaming is a kind of rename that only some systems can do in one call.
type renaming byte

const (
	exchanging renaming = iota
	notReplacing
)

// exchange swaps two files, both of which must exist.
func (d *dir) exchange(temp, name string) error {
	if err := d.renameAtOnce(temp, name, exchanging); !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return d.exchangeInSteps(temp, name)
}

// renameNew renames a file, unless the new name is taken.
func (d *dir) renameNew(from, to string) error {
	if err := d.renameAtOnce(from, to, notReplacing); !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return d.renameNewInSteps(from, to)
}

func (d *dir) renameAtOnce(from, to string, how renaming) error {
	file, err := d.handle()
	if err != nil {
		return err
	}
	op := disk.OpRename
	if how == exchanging {
		op = disk.OpExchange
	}
	switch err := d.performBetween(op, from, to, func() error { return renameIn(file, from, to, how) }); {
	case err == nil:
		return nil
	case errors.Is(err, syscall.EINVAL):
		return errors.ErrUnsupported
	default:
		return &os.LinkError{Op: "rename", Old: from, New: to, Err: err}
	}
}

// exchangeInSteps holds on to the old file by a second link, so the name is
// never missing. Without links it has to be, for an instant.
func (d *dir) exchangeInSteps(temp, name string) error {
	spare := spareName(temp)
	err := d.Link(name, spare)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return err
	case err == nil:
		if err := d.Rename(temp, name); err != nil {
			_ = d.Remove(spare)
			return err
		}
	default:
		if err := d.Rename(name, spare); err != nil {
			return err
		}
		if err := d.renameNewInSteps(temp, name); err != nil {
			_ = d.renameNewInSteps(spare, name)
			return err
		}
	}
	return d.Rename(spare, temp)
}

func (d *dir) renameNewInSteps(from, to string) error {
	err := d.Link(from, to)
	if err == nil {
		return d.Remove(from)
	}
	if _, err := d.Lstat(to); err == nil {
		return fs.ErrExist
	}
	return d.Rename(from, to)
}

// removeFolder removes an empty folder, or one with nothing but a file
// manager's litter, and reports whether it is gone.
func removeFolder(parent *dir, name string) bool {
	d, err := parent.child(name)
	if err != nil {
		return errors.Is(err, fs.ErrNotExist)
	}
	var names []string
	if file, err := d.handle(); err == nil {
		names, _ = file.Readdirnames(8)
	}
	empty := true
	for _, name := range names {
		empty = empty && isSystemLitter(name)
	}
	if empty {
		for _, name := range names {
			_ = d.Remove(name)
		}
	}
	d.close()
	return empty && parent.perform(disk.OpRemove, name, func() error { return removeDirIn(parent, name) }) == nil
}

// removeEmptyFolders is removeFolder for a folder that may hold empty ones.
func removeEmptyFolders(parent *dir, name string) bool {
	if d, err := parent.child(name); err == nil {
		names, _ := d.names()
		for _, inner := range names {
			if !isSystemLitter(inner) && !removeEmptyFolders(d, inner) {
				break
			}
		}
		d.close()
	}
	return removeFolder(parent, name)
}
