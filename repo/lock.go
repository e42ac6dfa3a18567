package repo

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/problem"
)

const (
	// A lock file does not say who holds it. git holds one for milliseconds,
	// so one that has not changed for this long has lost its process.
	staleAfter = 5 * time.Second
	// git's temporary packs are kept far longer, because packing can be slow.
	abandonedAfter = 24 * time.Hour

	// ownMark is a permission bit that git never gives a lock file. It is set
	// as the file is created, so it tells this package's locks from git's
	// wherever the process was killed.
	ownMark fs.FileMode = 0o100
)

// takeLock creates the lock file of path. It waits for another holder, and
// removes a lock that is or becomes stale.
func takeLock(path string) (*disk.File, error) {
	path += lockSuffix
	var watched fs.FileInfo
	start, watchedSince := time.Now(), time.Time{}
	for pause, vanished := time.Millisecond, 0; time.Since(start) < 2*staleAfter; {
		lock, err := disk.Create(path, filePerm|ownMark)
		if errors.Is(err, fs.ErrNotExist) && vanished < attempts {
			vanished++ // git removes the folders that it finds empty.
			if err := disk.MkdirAll(filepath.Dir(path), folderPerm); unlessAbsent(err) != nil {
				return nil, err
			}
			continue
		}
		if !errors.Is(err, fs.ErrExist) {
			return lock, err
		}
		info, err := os.Lstat(path)
		if err != nil {
			continue
		}
		if watched == nil || !sameVersion(watched, info) {
			watched, watchedSince = info, time.Now()
		}
		// The second test is for a file whose time is in the future.
		if olderThan(info, staleAfter) || time.Since(watchedSince) > staleAfter {
			if err := disk.Unlink(path); err != nil {
				return nil, err
			}
			continue
		}
		time.Sleep(pause)
		pause = min(2*pause, 20*time.Millisecond)
	}
	return nil, problem.New(problem.Failed, "another program keeps taking the lock %s", path).
		Try("wait for the git commands in that repository to finish, then try again")
}

func olderThan(info fs.FileInfo, age time.Duration) bool { return time.Since(info.ModTime()) > age }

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
	marksTell := info.Mode()&ownMark == 0 // Some file systems set the bit on every file.
	ours := func(lock fs.FileInfo) bool { return marksTell && lock.Mode()&ownMark != 0 }
	dead := func(lock fs.FileInfo) bool { return ours(lock) || olderThan(lock, staleAfter) }
	err = s.eachFile("refs", func(name Ref) error {
		if !strings.HasSuffix(string(name), lockSuffix) {
			return nil
		}
		return removeIf(s.path(name), dead)
	})
	names, listErr := readNames(s.common)
	for _, name := range names {
		switch path := filepath.Join(s.common, name); {
		case name == "packed-refs.lock" || name == "HEAD.lock" || name == gcClaim+lockSuffix:
			err = errors.Join(err, removeIf(path, dead))
		case name == gcClaim:
			err = errors.Join(err, removeIf(path, ours))
		case name == "packed-refs.new": // git will not pack refs while it is there.
			err = errors.Join(err, removeIf(path, func(info fs.FileInfo) bool { return olderThan(info, staleAfter) }))
		case strings.HasPrefix(name, disk.TempPrefix):
			err = errors.Join(err, disk.Unlink(path))
		}
	}
	return errors.Join(err, listErr)
}

func (s *store) removeLeftovers() error {
	abandoned := func(info fs.FileInfo) bool { return olderThan(info, abandonedAfter) }
	names, err := readNames(s.packDir())
	for _, name := range names {
		switch path := filepath.Join(s.packDir(), name); {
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
