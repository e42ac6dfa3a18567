package osdir

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"github.com/stet-content/stet/internal/base/disk"
)

// A renameKind is a kind of rename that only some systems can do in one call.
type renameKind byte

const (
	exchanging renameKind = iota
	notReplacing
)

// SpareName is where Exchange holds the old file for a moment, on a system that
// cannot swap two files in one call. A crash can leave it there.
func SpareName(temp string) string { return temp + "-old" }

// Exchange swaps two files, both of which must exist.
func (d *Dir) Exchange(temp, name string) error {
	if err := d.renameAtOnce(temp, name, exchanging); !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return d.exchangeInSteps(temp, name)
}

// RenameNew renames a file, unless the new name is taken.
func (d *Dir) RenameNew(from, to string) error {
	if err := d.renameAtOnce(from, to, notReplacing); !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return d.renameNewInSteps(from, to)
}

func (d *Dir) renameAtOnce(from, to string, how renameKind) error {
	file, err := d.handle()
	if err != nil {
		return err
	}
	op := disk.OpRename
	if how == exchanging {
		op = disk.OpExchange
	}
	err = d.performBetween(op, from, to, func() error { return renameIn(file, from, to, how) })
	switch {
	case err == nil:
		return nil
	case errors.Is(err, syscall.EINVAL):
		return errors.ErrUnsupported // this file system does not know the flag
	default:
		return &os.LinkError{Op: "rename", Old: from, New: to, Err: err}
	}
}

// exchangeInSteps keeps the old file by a second link, so that name is never
// missing. On a file system without links it is missing for an instant.
func (d *Dir) exchangeInSteps(temp, name string) error {
	spare := SpareName(temp)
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

// renameNewInSteps relies on Link, which fails if the name is taken. Without
// links it can only look first.
func (d *Dir) renameNewInSteps(from, to string) error {
	err := d.Link(from, to)
	if err == nil {
		return d.Remove(from)
	}
	if _, err := d.Lstat(to); err == nil {
		return fs.ErrExist
	}
	return d.Rename(from, to)
}
