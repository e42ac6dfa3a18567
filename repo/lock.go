package repo

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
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

	// ownLockBit is a permission bit that git never gives a lock file. It is set
	// as the file is created, so it tells this package's locks from git's
	// wherever the process was killed.
	ownLockBit fs.FileMode = 0o100
)

// takeLock creates the lock file of path. It waits for another holder, and
// removes a lock that is or becomes stale.
func takeLock(path string) (*disk.File, error) {
	path += lockSuffix
	var watched fs.FileInfo // the other holder's lock, as last seen
	var watchedSince time.Time
	pause := time.Millisecond
	vanished := 0
	start := time.Now()
	for time.Since(start) < 2*staleAfter {
		lock, err := disk.Create(path, filePerm|ownLockBit)
		if errors.Is(err, fs.ErrNotExist) && vanished < maxAttempts {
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
			continue // It has just been released.
		}
		if watched == nil || !sameVersion(watched, info) {
			watched = info
			watchedSince = time.Now()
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
