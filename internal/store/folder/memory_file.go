package folder

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"syscall"
	"time"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"github.com/stet-content/stet/internal/base/disk"
)

const bootSuffix = ".boot"

// load opens the memory if there is a sound one. Having none is no error.
func (m *memory) load() error {
	if _, err := os.Lstat(m.path); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if boot, _ := os.ReadFile(m.path + bootSuffix); string(boot) != m.boot {
		return nil
	}
	err := m.open()
	if err == nil {
		err = m.view(m.readState)
	}
	if err == nil {
		return nil
	}
	_ = m.close()
	if _, system := errors.AsType[syscall.Errno](err); system || errors.Is(err, bolterrors.ErrTimeout) {
		return fmt.Errorf("open the folder's memory %s: %w", m.path, err)
	}
	return nil
}

func (m *memory) open() error {
	var file *os.File
	options := &bolt.Options{
		Timeout: 2 * time.Second,
		NoSync:  m.boot != "",
		OpenFile: func(name string, flag int, perm os.FileMode) (_ *os.File, err error) {
			file, err = os.OpenFile(name, flag, perm)
			return file, err
		},
	}
	m.damaged.Store(false)
	err := m.guard(func() (err error) {
		m.db, err = bolt.Open(m.path, 0o600, options)
		return err
	})
	if errors.Is(err, ErrUnknown) && file != nil {
		// bbolt panicked with the file open and locked. Removing it spares the
		// next Open from waiting for that lock in vain.
		_ = file.Close()
		_ = os.Remove(m.path)
	}
	m.left = m.signature()
	return err
}

// signature leaves out what chmod or a backup by hard links would change.
func (m *memory) signature() signature {
	info, err := os.Stat(m.path)
	if err != nil {
		return signature{}
	}
	s := signatureOf(info)
	return signature{size: s.size, mtime: s.mtime, inode: s.inode}
}

// checkUntouched gives up an open memory whose file another program has changed.
func (m *memory) checkUntouched() {
	if m.usable() && m.signature() != m.left {
		m.damaged.Store(true)
		m.known.Store(false)
	}
}

func (m *memory) readState(tx *bolt.Tx) error {
	info, err := os.Stat(m.path)
	if err != nil {
		return err
	}
	if info.Size() < tx.Size() || tx.Bucket(filesBucket) == nil || tx.Bucket(lagsBucket) == nil {
		return ErrUnknown
	}
	var s state
	data, err := unseal(stateKey, tx.Bucket(stateBucket).Get(stateKey))
	if err != nil || json.Unmarshal(data, &s) != nil || s.Format != format {
		return ErrUnknown
	}
	m.setState(s)
	return nil
}

// guard notes damage, to which bbolt's answer is a panic or a memory fault.
func (m *memory) guard(use func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", ErrUnknown, cause)
		}
		if errors.Is(err, ErrUnknown) {
			m.damaged.Store(true)
			m.known.Store(false)
		}
	}()
	return use()
}

func (m *memory) update(write func(*bolt.Tx) error) error {
	call := disk.Call{Op: disk.OpCommit, Path: m.path}
	if m.boot != "" {
		call.Op = disk.OpWrite
	}
	defer func() { m.left = m.signature() }()
	return disk.Perform(call, func() error { return m.guard(func() error { return m.db.Update(write) }) })
}

// reset replaces the memory with an empty one.
func (m *memory) reset(first state) error {
	if err := m.erase(); err != nil {
		return err
	}
	if err := disk.MkdirAll(filepath.Dir(m.path), 0o700); err != nil {
		return err
	}
	if m.boot != "" {
		if err := os.WriteFile(m.path+bootSuffix, []byte(m.boot), 0o600); err != nil {
			return err
		}
	}
	if err := disk.Perform(disk.Call{Op: disk.OpCreate, Path: m.path}, m.open); err != nil {
		return err
	}
	err := m.update(func(tx *bolt.Tx) error {
		for _, name := range [][]byte{filesBucket, lagsBucket, stateBucket} {
			if _, err := tx.CreateBucket(name); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil && m.boot == "" {
		err = disk.SyncDir(filepath.Dir(m.path))
	}
	if err == nil {
		err = m.commit(first, nil)
	}
	if err != nil {
		_ = m.close()
	}
	return err
}

func (m *memory) erase() error {
	_ = m.close() // what it held is being thrown away
	m.setState(state{})
	return errors.Join(os.RemoveAll(m.path), os.RemoveAll(m.path+bootSuffix))
}

func (m *memory) close() error {
	db := m.db
	if m.db = nil; db == nil {
		return nil
	}
	if m.damaged.Load() {
		// Nobody may trust it again, and a panic may have left bbolt holding a
		// lock that Close would wait for.
		go func() { _ = db.Close() }()
		return os.RemoveAll(m.path)
	}
	return db.Close()
}
