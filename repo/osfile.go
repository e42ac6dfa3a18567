package repo

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/stet-content/stet/internal/base/disk"
)

// This file holds helpers for files that a running git may move or delete.

// isAbsent reports whether err says that nothing is at a path.
func isAbsent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
}

func unlessAbsent(err error) error {
	if isAbsent(err) {
		return nil
	}
	return err
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func openSized(path string) (*os.File, int64, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, 0, err
	}
	info, err := file.Stat()
	if err != nil {
		return nil, 0, errors.Join(err, file.Close())
	}
	return file, info.Size(), nil
}

// readLines returns a file's non-empty lines. One that does not exist has none.
func readLines(path string) ([]string, error) {
	data, err := os.ReadFile(path)
	isLineEnd := func(r rune) bool { return r == '\n' || r == '\r' }
	return strings.FieldsFunc(string(data), isLineEnd), unlessAbsent(err)
}

// readNames lists a folder in order. One that does not exist is empty.
func readNames(dir string) ([]string, error) {
	folder, err := os.Open(dir)
	if err != nil {
		return nil, unlessAbsent(err)
	}
	defer func() { _ = folder.Close() }()
	names, err := folder.Readdirnames(0)
	slices.Sort(names)
	return names, unlessAbsent(err)
}

func hasName(sorted []string, name string) bool {
	_, found := slices.BinarySearch(sorted, name)
	return found
}

// sameVersion reports whether a file has been neither replaced nor changed.
func sameVersion(a, b fs.FileInfo) bool {
	return os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime())
}

func olderThan(info fs.FileInfo, age time.Duration) bool { return time.Since(info.ModTime()) > age }

// removeEmptyFolders removes dir if it is a folder with no file below it.
func removeEmptyFolders(dir string) bool {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if !entry.IsDir() || !removeEmptyFolders(filepath.Join(dir, entry.Name())) {
			return false
		}
	}
	return err == nil && disk.Unlink(dir) == nil
}
