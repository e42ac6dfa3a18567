// Package setaside keeps the files that Stet has to take out of a folder, so
// that the user can get them back.
package setaside

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/store/folder/osdir"
)

// A Dir is a folder that takes set-aside files, each under its old path.
type Dir struct {
	// Moved says where each file went.
	Moved map[content.Path]string

	root  string
	ready string // the last folder that prepare made durable
}

// New returns the Dir at root, which is created with its first file. root is
// two levels below the site's folder.
func New(root string) *Dir {
	return &Dir{root: root, Moved: map[content.Path]string{}}
}

// TimeLayout is the layout of the time, in UTC, that starts the name of a folder of set-aside files.
const TimeLayout = "2006-01-02T150405Z"

// Timestamped returns the path of a folder under root that is named for the current time.
func Timestamped(root string) string {
	return filepath.Join(root, time.Now().UTC().Format(TimeLayout))
}

// Put moves what is at source to p in the Dir. Nothing there is replaced: if
// the place is taken, it goes under a numbered folder.
func (d *Dir) Put(p content.Path, source string) error {
	if !filepath.IsLocal(filepath.FromSlash(string(p))) {
		return fmt.Errorf("set aside %q: the path is not inside the folder", p)
	}
	if _, err := os.Lstat(source); osdir.IsAbsent(err) {
		return nil
	}
	root := d.root
	for n := 2; !isFree(root, p); n++ {
		root = filepath.Join(d.root, strconv.Itoa(n))
	}
	dest := filepath.Join(root, filepath.FromSlash(string(p)))
	if err := d.prepare(filepath.Dir(dest)); err != nil {
		return err
	}
	err := disk.Rename(source, dest)
	if errors.Is(err, syscall.EXDEV) {
		if err = copyAll(source, dest); err == nil {
			err = os.RemoveAll(source)
		}
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil // the user removed it meanwhile
	}
	if err != nil {
		return err
	}
	d.Moved[p] = dest
	return nil
}

// prepare makes a folder in the Dir, and syncs the folders above it even if it was
// there: a process that was killed may have made it and synced nothing.
func (d *Dir) prepare(folder string) error {
	if folder == d.ready {
		return nil
	}
	if err := disk.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	site := filepath.Dir(filepath.Dir(d.root))
	for at := folder; at != site && at != filepath.Dir(at); at = filepath.Dir(at) {
		if err := disk.SyncDir(filepath.Dir(at)); err != nil {
			return err
		}
	}
	d.ready = folder
	return nil
}

// isFree reports whether p under root is unused, and reached by no link.
func isFree(root string, p content.Path) bool {
	for part := p; part != ""; part = part.Dir() {
		info, err := os.Lstat(filepath.Join(root, filepath.FromSlash(string(part))))
		if err != nil {
			continue
		}
		if part == p || !info.IsDir() {
			return false
		}
	}
	return true
}

// copyAll stands in for a rename from one file system to another.
func copyAll(source, dest string) error {
	return filepath.WalkDir(source, func(from string, found fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		to := dest + from[len(source):]
		switch {
		case found.IsDir():
			return os.Mkdir(to, 0o777)
		case found.Type().IsRegular():
			return copyFile(from, to)
		case found.Type()&fs.ModeSymlink != 0:
			target, err := os.Readlink(from)
			if err != nil {
				return err
			}
			return os.Symlink(target, to)
		}
		return nil // a socket or pipe has no bytes to keep
	})
}

func copyFile(from, to string) error {
	in, err := os.Open(from)
	if err != nil {
		return err
	}
	defer func() { _ = in.Close() }()
	info, err := in.Stat()
	if err != nil {
		return err
	}
	out, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, info.Mode().Perm())
	if err != nil {
		return err
	}
	_, err = io.Copy(out, in)
	return errors.Join(err, out.Sync(), out.Close(), disk.SyncDir(filepath.Dir(to)))
}
