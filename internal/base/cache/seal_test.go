package cache

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	bolt "go.etcd.io/bbolt"
)

func TestAKilledProcessLeavesACacheThatHoldsUntilARestart(t *testing.T) {
	if bootID() == "" {
		t.Skip("this system cannot tell one boot from the next")
	}
	must := func(t *testing.T, err error) {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
	}
	create := func(name string) func(*bolt.Tx) error {
		return func(tx *bolt.Tx) error {
			_, err := tx.CreateBucket([]byte(name))
			return err
		}
	}
	restart := func(file string) error {
		seal, err := os.ReadFile(file + ".seal")
		return errors.Join(err, os.WriteFile(file+".seal", bytes.ReplaceAll(seal, []byte(bootID()), []byte("earlier")), 0o600))
	}
	for _, c := range []struct {
		name string
		then func(file string) error
		kept bool
	}{
		{"nothing", func(string) error { return nil }, true},
		{"a restart", restart, false},
		{"a clean run and a restart", func(file string) error {
			db, err := Open(file)
			return errors.Join(err, db.Close(), restart(file))
		}, true},
		{"a change", func(file string) error { return os.Chtimes(file, time.Time{}, time.Unix(1e9, 0)) }, false},
		{"a faithful copy in its place", func(file string) error {
			info, statErr := os.Stat(file)
			data, readErr := os.ReadFile(file)
			return errors.Join(statErr, readErr, os.WriteFile(file+".copy", data, 0o600),
				os.Chtimes(file+".copy", time.Time{}, info.ModTime()), os.Rename(file+".copy", file))
		}, false},
	} {
		t.Run("then "+c.name, func(t *testing.T) {
			file := filepath.Join(t.TempDir(), "cache.db")
			db, err := Open(file)
			must(t, err)
			must(t, errors.Join(db.Update(create("first")), db.Close()))
			db, err = Open(file)
			must(t, err)
			must(t, errors.Join(db.Update(create("second")), db.Update(create("last"))))
			must(t, db.db.Load().Close()) // as the system does for a killed process
			must(t, c.then(file))

			db, err = Open(file)
			must(t, err)
			tx, err := db.Begin()
			must(t, err)
			if kept := tx.Bucket([]byte("last")) != nil; kept != c.kept {
				t.Errorf("the last write is kept: %v, want %v", kept, c.kept)
			}
			must(t, errors.Join(tx.Rollback(), db.Close()))
		})
	}
}
