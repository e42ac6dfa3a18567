package repo

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/stet-content/stet/internal/base/disk"
)

const (
	// gcPIDFile is the file in which git gc names its process and host.
	gcPIDFile = "gc.pid"
	// gcPIDExpires is the age at which git disregards that file.
	gcPIDExpires = 12 * time.Hour
)

// lockOutGC keeps git gc out until release is called. If a gc is running,
// release is nil.
//
// The two must not overlap. gc moves an object that no ref reaches yet from a
// pack to a loose file and then removes the pack; a repack that ran in between
// would remove the loose file as a duplicate.
func (dirs gitDirs) lockOutGC() (release func(), err error) {
	path := filepath.Join(dirs.common, gcPIDFile)
	host, err := os.Hostname()
	if err != nil {
		return nil, err
	}
	lock, err := takeLock(path)
	if err != nil {
		return nil, err
	}
	defer lock.Discard()
	if gcIsRunning(path, host) {
		return nil, nil
	}
	if _, err := fmt.Fprintf(lock, "%d %s", os.Getpid(), host); err != nil {
		return nil, err
	}
	if err := lock.MoveTo(path); err != nil {
		return nil, err
	}
	return func() { _ = disk.Unlink(path) }, nil
}

// gcIsRunning decides as git does: a process on another host cannot be
// checked, so it is taken to be running.
func gcIsRunning(path, thisHost string) bool {
	info, err := os.Stat(path)
	if err != nil || olderThan(info, gcPIDExpires) {
		return false
	}
	var pid int
	var host string
	claim, _ := os.ReadFile(path)
	if _, err := fmt.Sscan(string(claim), &pid, &host); err != nil {
		return false
	}
	if host != thisHost {
		return true
	}
	return pid != os.Getpid() && isAlive(pid)
}

func isAlive(pid int) bool {
	process, err := os.FindProcess(pid)
	if err != nil {
		return false
	}
	defer func() { _ = process.Release() }()
	return !errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
