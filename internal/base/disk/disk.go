// Package disk changes files so that the change survives a power cut. Every
// system call passes through Perform, where package disktest can make it fail.
package disk

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"time"
)

// TempPrefix starts the name of the temporary file that WriteFile makes beside
// its target. One that a killed process left behind can be removed.
const TempPrefix = ".stet-tmp-"

// WriteFile durably replaces the file at path, whose folder must exist. After
// an error or a crash the file is wholly old or wholly new.
func WriteFile(path string, data []byte, perm fs.FileMode) error {
	file, err := CreateTemp(filepath.Dir(path), TempPrefix, perm)
	if err != nil {
		return err
	}
	defer file.Discard()
	if _, err := file.Write(data); err != nil {
		return err
	}
	if err := file.MoveTo(path); err != nil {
		return err
	}
	return SyncDir(filepath.Dir(path))
}

// SyncDir makes the names in a folder durable.
func SyncDir(dir string) error {
	return Perform(Call{Op: OpSyncDir, Path: dir}, func() error {
		if runtime.GOOS == "windows" {
			return nil // A folder cannot be flushed there; NTFS journals names.
		}
		folder, err := os.Open(dir)
		if err != nil {
			return err
		}
		err = folder.Sync()
		if errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
			err = nil // Some network file systems have no such call.
		}
		return errors.Join(err, folder.Close())
	})
}

// Mkdir makes a folder unless it exists. The caller syncs its parent.
func Mkdir(dir string, perm fs.FileMode) error {
	err := Perform(Call{Op: OpMkdir, Path: dir}, func() error { return os.Mkdir(dir, perm) })
	if errors.Is(err, fs.ErrExist) && isDir(dir) {
		return nil
	}
	return err
}

// MkdirAll durably makes a folder and any parents that it lacks.
func MkdirAll(dir string, perm fs.FileMode) error {
	dir = filepath.Clean(dir)
	if isDir(dir) {
		return nil
	}
	parent := filepath.Dir(dir)
	if parent != dir {
		if err := MkdirAll(parent, perm); err != nil {
			return err
		}
	}
	if err := Mkdir(dir, perm); err != nil {
		return err
	}
	err := SyncDir(parent)
	if err != nil {
		_ = Unlink(dir) // Otherwise the next call would find it and assume that it is durable.
	}
	return err
}

// Rename durably moves a file or folder whose content is already durable.
func Rename(from, to string) error {
	if err := rename(from, to); err != nil {
		return err
	}
	if err := SyncDir(filepath.Dir(to)); err != nil {
		return err
	}
	if filepath.Dir(from) == filepath.Dir(to) {
		return nil
	}
	return SyncDir(filepath.Dir(from))
}

// Remove durably removes a file or an empty folder, if it exists.
func Remove(path string) error {
	if err := Unlink(path); err != nil {
		return err
	}
	if err := SyncDir(filepath.Dir(path)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Unlink is Remove without the sync: a power cut may bring the name back.
func Unlink(path string) error {
	err := Perform(Call{Op: OpRemove, Path: path}, func() error { return os.Remove(path) })
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// Touch sets a file's modification time to now.
func Touch(path string) error {
	now := time.Now()
	return Perform(Call{Op: OpTouch, Path: path}, func() error { return os.Chtimes(path, now, now) })
}

func rename(from, to string) error {
	return Perform(Call{Op: OpRename, Path: from, To: to}, func() error { return os.Rename(from, to) })
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
