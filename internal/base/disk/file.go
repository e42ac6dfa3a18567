package disk

import (
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
)

// A File is a new file, written under a temporary name. Writing, syncing and
// renaming are separate so that callers can overlap the syncs of many files.
// It is not safe for concurrent use.
type File struct {
	path    string
	open    *os.File // nil once closed
	syncErr error
	gone    bool // moved or discarded, so that path may now be someone else's
}

// Create makes a file that must not exist yet.
func Create(path string, perm fs.FileMode) (*File, error) {
	file := &File{path: path}
	err := Perform(Call{Op: OpCreate, Path: path}, func() (err error) {
		file.open, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
		return err
	})
	if err != nil {
		return nil, err
	}
	return file, nil
}

// CreateTemp makes a file in dir with a random name that starts with prefix.
func CreateTemp(dir, prefix string, perm fs.FileMode) (*File, error) {
	return Create(filepath.Join(dir, prefix+strconv.FormatUint(rand.Uint64(), 36)), perm)
}

// Write appends to the file.
func (f *File) Write(data []byte) (n int, err error) {
	err = Perform(Call{Op: OpWrite, Path: f.path}, func() (err error) {
		n, err = f.open.Write(data)
		return err
	})
	return n, err
}

// Finish makes the content durable and closes the file. A failure is final,
// because a second fsync can report success for data that the first one lost.
func (f *File) Finish() error {
	if f.open == nil {
		return f.syncErr
	}
	f.syncErr = Perform(Call{Op: OpSync, Path: f.path}, f.open.Sync)
	closeErr := f.open.Close()
	if f.syncErr == nil {
		f.syncErr = closeErr
	}
	f.open = nil
	return f.syncErr
}

// MoveTo finishes the file and renames it. The caller syncs the new folder.
func (f *File) MoveTo(path string) error {
	if err := f.Finish(); err != nil {
		return err
	}
	err := rename(f.path, path)
	f.gone = err == nil
	return err
}

// Discard removes the file unless it was moved. It is meant to be deferred.
func (f *File) Discard() {
	if f.open != nil {
		_ = f.open.Close()
		f.open = nil
	}
	if !f.gone && Unlink(f.path) != nil {
		_ = Unlink(f.path) // A file left behind may be a lock, so try once more.
	}
	f.gone = true
}
