// Package cache keeps a bbolt file whose contents can be rebuilt from Git.
//
// Writes are not synced. Instead a clean close syncs the file and records its
// size and time in a second file, the seal. Until then each write leaves a boot
// seal, which holds only in this run of the machine: a killed process loses
// nothing that it wrote, but a power cut does. A file without a matching seal is
// thrown away.
package cache

import (
	"errors"
	"os"
	"sync"
	"sync/atomic"

	bolt "go.etcd.io/bbolt"

	"github.com/stet-content/stet/internal/base/boltfile"
	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/problem"
)

// mapSize is address space, not memory. Growing the map makes readers and the
// writer wait for each other, so it starts large.
const mapSize = 256 << 20

// A DB is an open cache. The caller holds the site's lock.
type DB struct {
	file       string
	errDamaged error
	monitor    *boltfile.Monitor
	db         atomic.Pointer[bolt.DB]
	stuck      atomic.Pointer[bolt.DB] // one that panicked in Begin, and still holds its locks

	mu     sync.Mutex // held while this process changes or checks the file
	sealed bool       // the seal of a clean close is on disk, so it must go before the next write
}

// Open opens the cache in file, empty if it cannot be trusted.
func Open(file string) (*DB, error) {
	c := &DB{
		file:    file,
		monitor: boltfile.NewMonitor(file),
		errDamaged: problem.New(problem.Failed, "the cache %s is damaged", file).
			Try("nothing is lost, and it is rebuilt: run the command again in a few seconds"),
	}
	seal, err := os.ReadFile(c.sealFile())
	c.sealed = err == nil && string(seal) == c.monitor.Stamp()
	killed := !c.sealed && len(seal) > 0 && string(seal) == c.bootSeal()
	trusted := c.sealed || killed
	if trusted && c.open() == nil {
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
	return c.monitor.Guard(c.errDamaged, func() error {
		db, err := bolt.Open(c.file, 0o600, &bolt.Options{NoSync: true, NoGrowSync: true, InitialMmapSize: mapSize})
		if err != nil {
			return err
		}
		previous := c.db.Swap(db)
		boltfile.Abandon(previous)
		c.monitor.Reset()
		return nil
	})
}

// Begin starts a read. The caller ends it with Rollback.
func (c *DB) Begin() (*bolt.Tx, error) {
	db := c.db.Load()
	if c.stuck.Load() == db {
		return nil, c.errDamaged
	}
	var tx *bolt.Tx
	err := c.monitor.Guard(c.errDamaged, func() (err error) {
		tx, err = db.Begin(false)
		return err
	})
	if err != nil && c.monitor.Damaged() {
		c.stuck.Store(db)
	}
	return tx, err
}

// Update runs a write. There is one writer at a time, and it has no read open.
func (c *DB) Update(write func(*bolt.Tx) error) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.monitor.Check() {
		return c.errDamaged
	}
	if c.sealed {
		// The removal is durable, so that no power cut leaves a seal on a half-written file.
		if err := disk.Remove(c.sealFile()); err != nil {
			return err
		}
		c.sealed = false
	}
	defer c.monitor.RecordWrite()
	return disk.Perform(disk.Call{Op: disk.OpWrite, Path: c.file}, func() error {
		err := c.Guard(func() error { return c.db.Load().Update(write) })
		if err == nil {
			_ = c.writeBootSeal()
		}
		return err
	})
}

// Guard calls use, and turns the panic that bbolt raises on a damaged page into
// an error. From then on every use fails, until Renew or the next Open.
func (c *DB) Guard(use func() error) error {
	if c.monitor.Damaged() {
		return c.errDamaged
	}
	return c.monitor.Guard(c.errDamaged, use)
}

// MarkDamaged marks the cache as damaged, for a caller that found nonsense in it.
func (c *DB) MarkDamaged() { c.monitor.MarkDamaged() }

// Sound reports whether no damage has been found, and no other program has changed the file.
func (c *DB) Sound() bool {
	if !c.mu.TryLock() {
		// Whoever holds the lock has just checked the file, so a reader need not wait.
		return !c.monitor.Damaged()
	}
	defer c.mu.Unlock()
	return c.monitor.Check()
}

// Close seals the cache, if it is sound.
func (c *DB) Close() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	db := c.db.Load()
	if !c.monitor.Check() {
		boltfile.Abandon(db)
		return os.RemoveAll(c.sealFile())
	}
	if c.sealed {
		return db.Close() // nothing was written since Open
	}
	syncErr := disk.Perform(disk.Call{Op: disk.OpSync, Path: c.file}, db.Sync)
	// The boot seal goes either way, since a sync that fails may drop what was written.
	if err := errors.Join(syncErr, db.Close(), os.RemoveAll(c.sealFile())); err != nil {
		return err
	}
	// A lost seal only costs a rebuild, so it need not be synced.
	return disk.Perform(disk.Call{Op: disk.OpCreate, Path: c.sealFile()}, func() error {
		return os.WriteFile(c.sealFile(), []byte(c.monitor.Stamp()), 0o600)
	})
}
