package folder

import (
	"errors"
	"io/fs"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/folder/ignore"
	"github.com/stet-content/stet/internal/store/folder/osdir"
)

// removeEmptiedFolders removes the folders that the update left empty. It comes
// last, so that a folder that loses one file and gains another is never removed.
func (u *update) removeEmptiedFolders(files []*fileUpdate) {
	dirs := newDirCache(u.top)
	defer dirs.close()
	var last content.Path
	for _, fu := range files {
		if !fu.emptied || !fu.want.IsZero() || fu.path.Dir() == last {
			continue
		}
		dirs.trim()
		last = fu.path.Dir()
		for p := last; p != ""; p = p.Dir() {
			parent, err := dirs.find(p.Dir())
			if osdir.IsAbsent(err) {
				continue // already gone, but the folder above it may be empty
			}
			if err != nil || !removeFolder(parent, p.Name()) {
				break
			}
		}
	}
}

// removeFolder removes an empty folder, or one with nothing but a file
// manager's litter, and reports whether it is gone.
func removeFolder(parent *osdir.Dir, name string) bool {
	d, err := parent.Child(name)
	if err != nil {
		return errors.Is(err, fs.ErrNotExist)
	}
	names := d.FirstNames(8) // enough for any litter, and cheap in a large folder
	empty := true
	for _, name := range names {
		empty = empty && ignore.IsSystemLitter(name)
	}
	if empty {
		for _, name := range names {
			_ = d.Remove(name)
		}
	}
	d.Release()
	return empty && parent.RemoveDir(name) == nil
}

// removeEmptyFolders is removeFolder for a folder that may hold empty ones.
func removeEmptyFolders(parent *osdir.Dir, name string) bool {
	if d, err := parent.Child(name); err == nil {
		names, _ := d.Names()
		for _, inner := range names {
			if !ignore.IsSystemLitter(inner) && !removeEmptyFolders(d, inner) {
				break
			}
		}
		d.Release()
	}
	return removeFolder(parent, name)
}
