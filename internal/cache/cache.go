// Package cache keeps a bbolt file whose contents can be rebuilt from Git.
//
// Writes are not synced. Instead a clean close leaves a seal beside the file,
// and a file without a matching seal is thrown away: it was left by a crash,
// or something else has changed it.
package cache

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"sync/atomic"

	bolt "go.etcd.io/bbolt"

	"github.com/stet-content/stet/internal/disk"
)

// mapSize is address space, not memory. Growing the map makes readers and the
// writer wait for each other, so it starts large.
const mapSize = 256 << 20

// A DB is an open cache. The caller holds the site's lock.
type DB struct {
	db      *bolt.DB
	file    string
	sealed  bool
	spoiled atomic.Bool
}

// Open opens the cache in file, empty if it cannot be trusted.
func Open(file string) (*DB, error) {
	c := &DB{file: file}
	seal, err := os.ReadFile(c.sealFile())
	if c.sealed = err == nil && string(seal) == c.seal(); c.sealed && c.open() == nil {
		return c, nil
	}
	c.sealed = false
	if err := errors.Join(os.RemoveAll(c.sealFile()), os.RemoveAll(file)); err != nil {
		return nil, err
	}
	return c, c.open()
}

func (c *DB) open() error {
	return c.Guard(func() (err error) {
		c.db, err = bolt.Open(c.file, 0o600, &bolt.Options{NoSync: true, NoGrowSync: true, InitialMmapSize: mapSize})
		c.spoiled.Store(false)
		return err
	})
}

// Begin starts a read. The caller ends it with Rollback.
func (c *DB) Begin() (*bolt.Tx, error) { return c.db.Begin(false) }

// Update runs a write. There is one writer at a time, and it has no read open.
func (c *DB) Update(write func(*bolt.Tx) error) error {
	if c.sealed {
		if err := os.Remove(c.sealFile()); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		if err := disk.SyncDir(filepath.Dir(c.file)); err != nil {
			return err
		}
		c.sealed = false
	}
	return c.Guard(func() error { return c.db.Update(write) })
}

// Guard turns the panic that bbolt raises on a damaged page into an error, and
// has the cache rebuilt at the next start.
func (c *DB) Guard(use func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if fault := recover(); fault != nil {
			c.spoiled.Store(true)
			err = fmt.Errorf("the cache %s is damaged and will be rebuilt at the next start: %v", c.file, fault)
		}
	}()
	return use()
}

// Close seals the cache.
func (c *DB) Close() error {
	if c.spoiled.Load() {
		return errors.Join(c.db.Close(), os.RemoveAll(c.sealFile()))
	}
	if c.sealed {
		return c.db.Close()
	}
	if err := errors.Join(c.db.Sync(), c.db.Close()); err != nil {
		return err
	}
	// A lost seal only costs a rebuild, so it need not be synced.
	return os.WriteFile(c.sealFile(), []byte(c.seal()), 0o600)
}

func (c *DB) sealFile() string { return c.file + ".seal" }

func (c *DB) seal() string {
	info, err := os.Stat(c.file)
	if err != nil {
		return "missing"
	}
	return fmt.Sprintln(info.Size(), info.ModTime().UnixNano())
}
