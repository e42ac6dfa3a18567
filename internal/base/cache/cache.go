// Package cache keeps a bbolt file whose contents can be rebuilt from Git.
//
// Writes are not synced. Instead a clean close leaves a seal beside the file,
// and a file without a matching seal is thrown away: it was left by a crash,
// or something else has changed it.
package cache

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"sync"
	"sync/atomic"

	bolt "go.etcd.io/bbolt"

	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/problem"
)

// mapSize is address space, not memory. Growing the map makes readers and the
// writer wait for each other, so it starts large.
const mapSize = 256 << 20

// A DB is an open cache. The caller holds the site's lock.
type DB struct {
	file    string
	db      atomic.Pointer[bolt.DB]
	stuck   atomic.Pointer[bolt.DB] // one that panicked in Begin, and still holds its locks
	spoiled atomic.Bool

	mu     sync.Mutex // held while this process changes the file
	stamp  string     // of the file as this process last left it
	sealed bool
}

// Open opens the cache in file, empty if it cannot be trusted.
func Open(file string) (*DB, error) {
	c := &DB{file: file}
	seal, err := os.ReadFile(c.sealFile())
	if c.sealed = err == nil && string(seal) == stampOf(file); c.sealed && c.open() == nil {
		return c, nil
	}
	return c, c.Renew()
}

// Renew replaces the cache with an empty one. Only the writer may call it.
// Reads that have begun go on with the old file.
func (c *DB) Renew() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.sealed = false
	if err := errors.Join(os.RemoveAll(c.sealFile()), os.RemoveAll(c.file)); err != nil {
		return err
	}
	return disk.Perform(disk.Call{Op: disk.OpCreate, Path: c.file}, c.open)
}

func (c *DB) open() error {
	return c.survive(func() error {
		db, err := bolt.Open(c.file, 0o600, &bolt.Options{NoSync: true, NoGrowSync: true, InitialMmapSize: mapSize})
		if err != nil {
			return err
		}
		abandon(c.db.Swap(db))
		c.stamp = stampOf(c.file)
		c.spoiled.Store(false)
		return nil
	})
}

// abandon does not wait for the close: reads may be open, and a panic may have left bbolt holding a lock.
func abandon(db *bolt.DB) {
	if db != nil {
		go func() { _ = db.Close() }()
	}
}

// Begin starts a read. The caller ends it with Rollback.
func (c *DB) Begin() (tx *bolt.Tx, err error) {
	db := c.db.Load()
	if c.stuck.Load() == db {
		return nil, c.damaged()
	}
	if err = c.survive(func() (err error) {
		tx, err = db.Begin(false)
		return err
	}); err != nil && c.spoiled.Load() {
		c.stuck.Store(db)
	}
	return tx, err
}

// Update runs a write. There is one writer at a time, and it has no read open.
func (c *DB) Update(write func(*bolt.Tx) error) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.sound() {
		return c.damaged()
	}
	if c.sealed {
		if err := disk.Remove(c.sealFile()); err != nil {
			return err
		}
		c.sealed = false
	}
	defer func() { c.stamp = stampOf(c.file) }()
	return disk.Perform(disk.Call{Op: disk.OpWrite, Path: c.file}, func() error {
		return c.Guard(func() error { return c.db.Load().Update(write) })
	})
}

// Guard turns the panic that bbolt raises on a damaged page into an error.
// From then on every use fails, until Renew or the next Open.
func (c *DB) Guard(use func() error) error {
	if c.spoiled.Load() {
		return c.damaged()
	}
	return c.survive(use)
}

func (c *DB) survive(use func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if fault := recover(); fault != nil {
			c.Spoil()
			err = fmt.Errorf("%w: %v", c.damaged(), fault)
		}
	}()
	return use()
}

func (c *DB) damaged() error {
	return problem.New(problem.Failed, "the cache %s is damaged", c.file).
		Try("nothing is lost, and it is rebuilt: run the command again in a few seconds")
}

// Spoil marks the cache as damaged.
func (c *DB) Spoil() { c.spoiled.Store(true) }

// Sound reports whether no damage has been met, and no other program has changed the file.
// It does not wait for a write, which has just looked for itself.
func (c *DB) Sound() bool {
	if !c.mu.TryLock() {
		return !c.spoiled.Load()
	}
	defer c.mu.Unlock()
	return c.sound()
}

func (c *DB) sound() bool {
	if stampOf(c.file) != c.stamp {
		c.Spoil()
	}
	return !c.spoiled.Load()
}

// Close seals the cache, if it is sound.
func (c *DB) Close() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	db := c.db.Load()
	if !c.sound() {
		abandon(db)
		return os.RemoveAll(c.sealFile())
	}
	if c.sealed {
		return db.Close()
	}
	if err := errors.Join(disk.Perform(disk.Call{Op: disk.OpSync, Path: c.file}, db.Sync), db.Close()); err != nil {
		return err
	}
	// A lost seal only costs a rebuild, so it need not be synced.
	return disk.Perform(disk.Call{Op: disk.OpCreate, Path: c.sealFile()}, func() error {
		return os.WriteFile(c.sealFile(), []byte(c.stamp), 0o600)
	})
}

func (c *DB) sealFile() string { return c.file + ".seal" }

func stampOf(file string) string {
	info, err := os.Stat(file)
	if err != nil {
		return "missing"
	}
	return fmt.Sprintln(info.Size(), info.ModTime().UnixNano())
}
