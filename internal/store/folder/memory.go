package folder

import (
	"bytes"
	"encoding/json"
	"sync/atomic"

	bolt "go.etcd.io/bbolt"

	"github.com/stet-content/stet/internal/base/content"
)

var (
	filesBucket = []byte("files") // path to entry
	lagsBucket  = []byte("lags")  // path to lag
	stateBucket = []byte("state")
	stateKey    = []byte("state")
)

// A memory stores a folder's state and entries. Reads may be concurrent.
type memory struct {
	path string
	// boot, if set, names this run of the machine. Nothing is then synced, and
	// a memory from another run is not used, since a power cut may have ended it.
	boot  string
	db    *bolt.DB
	state state
	left  signature // of the file, as this process last left it

	known   atomic.Bool
	damaged atomic.Bool
	files   atomic.Int64
}

func (m *memory) usable() bool { return m.db != nil && !m.damaged.Load() }

func (m *memory) view(read func(*bolt.Tx) error) error {
	if !m.usable() {
		return ErrUnknown
	}
	return m.guard(func() error { return m.db.View(read) })
}

// get returns the entry for p, which is zero if there is none.
func (m *memory) get(p content.Path) (e entry, err error) {
	err = m.view(func(tx *bolt.Tx) (err error) {
		key, cursor := []byte(p), tx.Bucket(filesBucket).Cursor()
		found, value := cursor.Seek(key)
		if !bytes.Equal(found, key) {
			return checkAbsent(cursor, key, found, value)
		}
		e, err = decodeEntry(key, value)
		return err
	})
	return e, err
}

// checkAbsent makes sure that a key is missing because it was never stored, and
// not because damage misled the search: sound entries must lie either side.
func checkAbsent(cursor *bolt.Cursor, key, next, value []byte) error {
	back := cursor.Last
	if next != nil {
		if _, err := unseal(next, value); err != nil || bytes.Compare(next, key) < 0 {
			return ErrUnknown
		}
		back = cursor.Prev
	}
	if previous, value := back(); previous != nil {
		if _, err := unseal(previous, value); err != nil || bytes.Compare(previous, key) >= 0 {
			return ErrUnknown
		}
	}
	return nil
}

// each visits the entries inside a folder, at any depth.
func (m *memory) each(folder content.Path, visit func(content.Path, entry)) error {
	return m.view(func(tx *bolt.Tx) error {
		prefix, count := prefixOf(folder), 0
		var previous []byte
		cursor := tx.Bucket(filesBucket).Cursor()
		for key, value := cursor.Seek(prefix); key != nil && bytes.HasPrefix(key, prefix); key, value = cursor.Next() {
			e, err := decodeEntry(key, value)
			if err != nil || bytes.Compare(previous, key) >= 0 {
				return ErrUnknown
			}
			previous, count = key, count+1
			visit(content.Path(key), e)
		}
		if folder == "" && count != m.state.Files {
			return ErrUnknown
		}
		return nil
	})
}

// expects reports whether Stet has, or is waiting to put, a file at p, or
// inside p if that is a folder.
func (m *memory) expects(p content.Path, isDir bool) (found bool, err error) {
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

func (m *memory) lags() (map[content.Path]lag, error) {
	lags := map[content.Path]lag{}
	return lags, m.view(func(tx *bolt.Tx) error {
		return tx.Bucket(lagsBucket).ForEach(func(key, sealed []byte) error {
			value, err := unseal(key, sealed)
			if err == nil {
				lags[content.Path(key)] = lag(value[0])
			}
			return err
		})
	})
}

// commit stores a state and outcomes, all or none. It counts the files itself.
func (m *memory) commit(next state, outcomes []outcome) error {
	if !m.usable() {
		return ErrUnknown
	}
	next.Format, next.Files = format, m.state.Files
	write := func(tx *bolt.Tx) error {
		files, lags := tx.Bucket(filesBucket), tx.Bucket(lagsBucket)
		for _, o := range outcomes {
			added, err := o.store(files, lags)
			if err != nil {
				return err
			}
			next.Files += added
		}
		data, err := json.Marshal(next)
		if err != nil {
			return err
		}
		return tx.Bucket(stateBucket).Put(stateKey, seal(stateKey, data))
	}
	if err := m.update(write); err != nil {
		return err
	}
	m.setState(next)
	return nil
}

// store returns by how much it changed the number of files.
func (o outcome) store(files, lags *bolt.Bucket) (added int, err error) {
	key := []byte(o.path)
	if files.Get(key) != nil {
		added--
	}
	if o.entry.base.IsZero() {
		err = files.Delete(key)
	} else {
		added++
		err = files.Put(key, seal(key, o.entry.encode()))
	}
	switch {
	case err != nil || o.lag == sameLag:
		return added, err
	case o.lag == inStep:
		return added, lags.Delete(key)
	default:
		return added, lags.Put(key, seal(key, []byte{byte(o.lag)}))
	}
}

func (m *memory) setState(s state) {
	m.state = s
	m.files.Store(int64(s.Files))
	m.known.Store(s.Format == format && !s.Adopting)
}
