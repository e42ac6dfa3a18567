package repo

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/stet-content/stet/internal/base/disk"
)

// RecoverLocks removes the lock files and temporary files that a killed process
// left behind. The caller must be the only process that writes to the
// repository through this package, and must not have started writing.
//
// This package's own files go at once. One of git's locks goes only if it is
// five seconds old; a younger one is left for [Batch.Apply] to wait on.
func (r *Repo) RecoverLocks() error {
	r.refs.writing.Lock()
	defer r.refs.writing.Unlock()
	return errors.Join(r.refs.recoverLocks(), r.objects.removeLeftovers())
}

func (s *refStore) recoverLocks() error {
	info, err := os.Stat(s.path(head))
	if err != nil {
		return err
	}
	bitIsReliable := info.Mode()&ownLockBit == 0 // Some file systems set the bit on every file.
	ours := func(lock fs.FileInfo) bool { return bitIsReliable && lock.Mode()&ownLockBit != 0 }
	dead := func(lock fs.FileInfo) bool { return ours(lock) || olderThan(lock, staleAfter) }
	err = s.eachFile("refs", func(name Ref) error {
		if !strings.HasSuffix(string(name), lockSuffix) {
			return nil
		}
		return removeIf(s.path(name), dead)
	})
	names, listErr := readNames(s.dirs.common)
	for _, name := range names {
		path := filepath.Join(s.dirs.common, name)
		switch {
		case name == "packed-refs.lock" || name == "HEAD.lock" || name == gcPIDFile+lockSuffix:
			err = errors.Join(err, removeIf(path, dead))
		case name == gcPIDFile:
			err = errors.Join(err, removeIf(path, ours))
		case name == "packed-refs.new": // git will not pack refs while it is there.
			err = errors.Join(err, removeIf(path, func(info fs.FileInfo) bool { return olderThan(info, staleAfter) }))
		case strings.HasPrefix(name, disk.TempPrefix):
			err = errors.Join(err, disk.Unlink(path))
		}
	}
	return errors.Join(err, listErr)
}

// removeLeftovers removes this package's temporary files, and git's once they are old.
func (s *objectStore) removeLeftovers() error {
	abandoned := func(info fs.FileInfo) bool { return olderThan(info, abandonedAfter) }
	names, err := readNames(s.packDir())
	for _, name := range names {
		path := filepath.Join(s.packDir(), name)
		switch {
		case strings.HasPrefix(name, tempPrefix):
			err = errors.Join(err, disk.Unlink(path))
		case strings.HasPrefix(name, "tmp_") || strings.HasPrefix(name, ".tmp-"):
			err = errors.Join(err, removeIf(path, abandoned))
		}
	}
	return err
}

func removeIf(path string, dead func(fs.FileInfo) bool) error {
	info, err := os.Lstat(path)
	if err != nil || !dead(info) {
		return unlessAbsent(err)
	}
	return disk.Unlink(path)
}
