// Package manifest records what Stet last wrote to each file of a folder, as
// Git's index does for a work tree.
//
// Unlike a cache, a manifest cannot be rebuilt from Git, and a wrong entry would
// turn a stale file into an edit. So every value has a checksum, and a manifest
// with any damage is given up as a whole.
package manifest

import (
	"bytes"
	"encoding/json"
	"errors"
	"sync/atomic"

	bolt "go.etcd.io/bbolt"

	"github.com/stet-content/stet/internal/base/boltfile"
	"github.com/stet-content/stet/internal/base/content"
)

var (
	filesBucket = []byte("files") // path to entry
	lagsBucket  = []byte("lags")  // path to lag
	stateBucket = []byte("state")
	stateKey    = []byte("state")
)

// bulkFrom is the number of changes from which pages are filled nearly full:
// so many come in order of path, and half-full pages would double the file.
const bulkFrom = 256

// ErrUnusable means that the manifest is missing or damaged.
var ErrUnusable = errors.New("the memory of what Stet wrote to the folder is missing or damaged")

// A Manifest stores a folder's state and entries in a bbolt file. Reads may run
// beside each other, but not beside a change. Known and Len may be called at any time.
type Manifest struct {
	path    string
	bootID  string // see Open
	db      *bolt.DB
	monitor *boltfile.Monitor
	state   State

	// Copies of parts of state, for Known and Len.
	complete atomic.Bool
	files    atomic.Int64
}

// State returns the state as it was last committed.
func (m *Manifest) State() State { return m.state }

// ForceRecheck sets State.Recheck without storing it.
func (m *Manifest) ForceRecheck() { m.state.Recheck = true }

// Known reports whether the manifest is undamaged and has finished adopting its folder.
func (m *Manifest) Known() bool { return m.complete.Load() && !m.monitor.Damaged() }

// Len returns the number of entries.
func (m *Manifest) Len() int { return int(m.files.Load()) }

// Durable reports whether the manifest is synced, and so survives a power cut.
func (m *Manifest) Durable() bool { return m.bootID == "" }

// Usable reports whether the manifest is open and no damage has been found.
func (m *Manifest) Usable() bool { return m.db != nil && !m.monitor.Damaged() }

func (m *Manifest) view(read func(*bolt.Tx) error) error {
	if !m.Usable() {
		return ErrUnusable
	}
	return m.guard(func() error { return m.db.View(read) })
}

// Get returns the entry for p, which is zero if there is none.
func (m *Manifest) Get(p content.Path) (e Entry, err error) {
	err = m.view(func(tx *bolt.Tx) (err error) {
		key := []byte(p)
		cursor := tx.Bucket(filesBucket).Cursor()
		found, value := cursor.Seek(key)
		if !bytes.Equal(found, key) {
			return checkAbsent(cursor, key, found, value)
		}
		e, err = decodeEntry(key, value)
		return err
	})
	return e, err
}

// GetEach is Get for many names in one folder. It is quickest if they are sorted.
func (m *Manifest) GetEach(folder content.Path, names []string) ([]Entry, error) {
	entries := make([]Entry, len(names))
	return entries, m.view(func(tx *bolt.Tx) (err error) {
		cursor := tx.Bucket(filesBucket).Cursor()
		prefix := prefixOf(folder)
		var key, found, value []byte
		for i, name := range names {
			key = append(append(key[:0], prefix...), name...)
			if !bytes.Equal(found, key) {
				found, value = cursor.Seek(key)
			}
			if bytes.Equal(found, key) {
				entries[i], err = decodeEntry(key, value)
				found, value = cursor.Next()
			} else {
				err = checkAbsent(cursor, key, found, value)
				found = nil // the cursor has moved
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// checkAbsent makes sure that a key is missing because it was never stored, and
// not because damage misled the search: sound entries must lie either side.
func checkAbsent(cursor *bolt.Cursor, key, next, value []byte) error {
	back := cursor.Last
	if next != nil {
		if _, err := verifyChecksum(next, value); err != nil || bytes.Compare(next, key) < 0 {
			return ErrUnusable
		}
		back = cursor.Prev
	}
	if previous, value := back(); previous != nil {
		if _, err := verifyChecksum(previous, value); err != nil || bytes.Compare(previous, key) >= 0 {
			return ErrUnusable
		}
	}
	return nil
}

// Each visits the entries inside a folder, at any depth.
func (m *Manifest) Each(folder content.Path, visit func(content.Path, Entry)) error {
	return m.view(func(tx *bolt.Tx) error {
		prefix := prefixOf(folder)
		count := 0
		var previous []byte
		cursor := tx.Bucket(filesBucket).Cursor()
		for key, value := cursor.Seek(prefix); key != nil && bytes.HasPrefix(key, prefix); key, value = cursor.Next() {
			e, err := decodeEntry(key, value)
			outOfOrder := bytes.Compare(previous, key) >= 0
			if err != nil || outOfOrder {
				return ErrUnusable
			}
			previous = key
			count++
			visit(content.Path(key), e)
		}
		// Checksums cannot show that a whole page of entries is gone; the count does.
		if folder == "" && count != m.state.Files {
			return ErrUnusable
		}
		return nil
	})
}

// Expects reports whether Stet has, or is waiting to put, a file at p, or
// inside p if that is a folder.
func (m *Manifest) Expects(p content.Path, isDir bool) (found bool, err error) {
	err = m.view(func(tx *bolt.Tx) error {
		for _, name := range [][]byte{filesBucket, lagsBucket} {
			if isDir {
				key, _ := tx.Bucket(name).Cursor().Seek(prefixOf(p))
				found = found || bytes.HasPrefix(key, prefixOf(p))
			} else {
				found = found || tx.Bucket(name).Get([]byte(p)) != nil
			}
		}
		return nil
	})
	return found, err
}

func prefixOf(folder content.Path) []byte {
	if folder == "" {
		return nil
	}
	return []byte(folder + "/")
}

// Lags returns the paths that lag.
func (m *Manifest) Lags() (map[content.Path]Lag, error) {
	lags := map[content.Path]Lag{}
	return lags, m.view(func(tx *bolt.Tx) error {
		return tx.Bucket(lagsBucket).ForEach(func(key, stored []byte) error {
			value, err := verifyChecksum(key, stored)
			if err == nil {
				lags[content.Path(key)] = Lag(value[0])
			}
			return err
		})
	})
}

// Commit stores a state and changes, all or none. It counts the files itself.
func (m *Manifest) Commit(next State, changes []Change) error {
	if !m.Usable() {
		return ErrUnusable
	}
	next.Format = format
	next.Files = m.state.Files
	write := func(tx *bolt.Tx) error {
		files, lags := tx.Bucket(filesBucket), tx.Bucket(lagsBucket)
		if len(changes) >= bulkFrom {
			files.FillPercent = 0.9
		}
		for _, c := range changes {
			added, err := c.store(files, lags)
			if err != nil {
				return err
			}
			next.Files += added
		}
		data, err := json.Marshal(next)
		if err != nil {
			return err
		}
		return tx.Bucket(stateBucket).Put(stateKey, withChecksum(stateKey, data))
	}
	if err := m.update(write); err != nil {
		return err
	}
	m.setState(next)
	return nil
}

// store returns by how much it changed the number of files.
func (c Change) store(files, lags *bolt.Bucket) (added int, err error) {
	key := []byte(c.Path)
	if files.Get(key) != nil {
		added--
	}
	if c.Entry.Base.IsZero() {
		err = files.Delete(key)
	} else {
		added++
		err = files.Put(key, withChecksum(key, c.Entry.encode()))
	}
	switch {
	case err != nil || c.Lag == SameLag:
		return added, err
	case c.Lag == NoLag:
		return added, lags.Delete(key)
	default:
		return added, lags.Put(key, withChecksum(key, []byte{byte(c.Lag)}))
	}
}

func (m *Manifest) setState(s State) {
	m.state = s
	m.files.Store(int64(s.Files))
	m.complete.Store(s.Format == format && !s.Adopting)
}
