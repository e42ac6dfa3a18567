package folder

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
)

// A shelf is a folder that takes the files Stet sets aside.
type shelf struct {
	root  string
	moved map[content.Path]string
	ready string // the last folder that prepare made durable
}

// ShelfTime is the layout of the time, in UTC, that starts the name of a folder of set-aside files.
const ShelfTime = "2006-01-02T150405Z"

func timestamped(root string) string {
	return filepath.Join(root, time.Now().UTC().Format(ShelfTime))
}

// put moves what is at source to p on the shelf. Nothing there is replaced: if
// the place is taken, it goes under a numbered folder.
func (s *shelf) put(p content.Path, source string) error {
	if !filepath.IsLocal(filepath.FromSlash(string(p))) {
		return fmt.Errorf("set aside %q: the path is not inside the folder", p)
	}
	if _, err := os.Lstat(source); isAbsent(err) {
		return nil
	}
	root := s.root
	for n := 2; !isFree(root, p); n++ {
		root = filepath.Join(s.root, strconv.Itoa(n))
	}
	dest := filepath.Join(root, filepath.FromSlash(string(p)))
	if err := s.prepare(filepath.Dir(dest)); err != nil {
		return err
	}
	err := disk.Rename(source, dest)
	if errors.Is(err, syscall.EXDEV) {
		if err = copyAll(source, dest); err == nil {
			err = os.RemoveAll(source)
		}
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err == nil {
		s.moved[p] = dest
	}
	return err
}

// prepare makes a folder on the shelf, and syncs the way to it even if it was
// there: a process that was killed may have made it and synced nothing.
func (s *shelf) prepare(folder string) error {
	if folder == s.ready {
		return nil
	}
	if err := disk.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	site := filepath.Dir(filepath.Dir(s.root))
	for at := folder; at != site && at != filepath.Dir(at); at = filepath.Dir(at) {
		if err := disk.SyncDir(filepath.Dir(at)); err != nil {
			return err
		}
	}
	s.ready = folder
	return nil
}

// isFree reports whether p under root is unused, and reached by no link.
func isFree(root string, p content.Path) bool {
	for part := p; part != ""; part = part.Dir() {
		info, err := os.Lstat(filepath.Join(root, filepath.FromSlash(string(part))))
		if err == nil && (part == p || !info.IsDir()) {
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
