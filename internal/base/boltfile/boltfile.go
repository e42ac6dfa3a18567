// Package boltfile detects damage to a bbolt file that is open.
//
// bbolt assumes that nobody else writes to its file, and panics on a page that
// makes no sense. But users do restore, truncate and delete files under a
// running daemon, so every bbolt file in a site is used through a Monitor.
package boltfile

import (
	"fmt"
	"io/fs"
	"os"
	"runtime/debug"
	"sync/atomic"

	bolt "go.etcd.io/bbolt"
)

// A Monitor knows whether a file can still be trusted. Once it has found
// damage it goes on reporting it, until Reset.
//
// The owner must not let Reset, RecordWrite, Check and Stamp overlap. The
// other methods are safe for concurrent use.
type Monitor struct {
	path     string
	expected fs.FileInfo // the file as this process last left it; nil if it was missing
	damaged  atomic.Bool
}

// NewMonitor returns a Monitor that expects the file at path to stay as it is now.
func NewMonitor(path string) *Monitor {
	m := &Monitor{path: path}
	m.RecordWrite()
	return m
}

// Reset trusts the file as it is now. The owner calls it on opening the file.
func (m *Monitor) Reset() {
	m.RecordWrite()
	m.damaged.Store(false)
}

// RecordWrite accepts the file's current state as the owner's own work. The
// owner calls it after every write, even a failed one.
func (m *Monitor) RecordWrite() { m.expected = stat(m.path) }

// Check marks the file as damaged if another program has changed, replaced or
// deleted it. It reports whether the file is still sound.
func (m *Monitor) Check() bool {
	if !unchanged(m.expected, stat(m.path)) {
		m.MarkDamaged()
	}
	return !m.Damaged()
}

// MarkDamaged records damage that the owner found in the file's contents.
func (m *Monitor) MarkDamaged() { m.damaged.Store(true) }

// Damaged reports whether damage has been found so far. It does not look at the file.
func (m *Monitor) Damaged() bool { return m.damaged.Load() }

// Stamp describes the file as the owner last left it, for a later process to
// compare. It leaves out the inode, so that a faithful copy has the same stamp.
func (m *Monitor) Stamp() string {
	if m.expected == nil {
		return "missing"
	}
	return fmt.Sprintln(m.expected.Size(), m.expected.ModTime().UnixNano())
}

// Guard calls use. If that panics or faults on the memory map, Guard marks the
// file as damaged and returns an error that wraps damage.
func (m *Monitor) Guard(damage error, use func() error) (err error) {
	// Reading the map of a truncated file would otherwise kill the process.
	previous := debug.SetPanicOnFault(true)
	defer debug.SetPanicOnFault(previous)
	defer func() {
		if cause := recover(); cause != nil {
			m.MarkDamaged()
			err = fmt.Errorf("%w: %v", damage, cause)
		}
	}()
	return use()
}

// Abandon closes db, which may be nil, without waiting. Close could block for
// ever: reads may be open, and a panic may have left bbolt holding a lock.
func Abandon(db *bolt.DB) {
	if db != nil {
		go func() { _ = db.Close() }()
	}
}

func stat(path string) fs.FileInfo {
	info, err := os.Stat(path)
	if err != nil {
		return nil
	}
	return info
}

// unchanged ignores the mode and the change time, so that chmod or a backup by
// hard links does not count as damage.
func unchanged(before, now fs.FileInfo) bool {
	if before == nil || now == nil {
		return before == nil && now == nil
	}
	return before.Size() == now.Size() && before.ModTime().Equal(now.ModTime()) && os.SameFile(before, now)
}
