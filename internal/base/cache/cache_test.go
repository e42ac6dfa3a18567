package cache_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	bolt "go.etcd.io/bbolt"

	"github.com/stet-content/stet/internal/base/cache"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func put(value string) func(*bolt.Tx) error {
	return func(tx *bolt.Tx) error {
		bucket, err := tx.CreateBucketIfNotExists([]byte("bucket"))
		if err != nil {
			return err
		}
		return bucket.Put([]byte("key"), []byte(value))
	}
}

func get(t *testing.T, c *cache.DB) string {
	t.Helper()
	tx, err := c.Begin()
	must(t, err)
	defer func() { must(t, tx.Rollback()) }()
	if bucket := tx.Bucket([]byte("bucket")); bucket != nil {
		return string(bucket.Get([]byte("key")))
	}
	return ""
}

func filled(t *testing.T, value string) (*cache.DB, string) {
	t.Helper()
	file := filepath.Join(t.TempDir(), "cache.db")
	c, err := cache.Open(file)
	must(t, err)
	must(t, c.Update(put(value)))
	return c, file
}

func touch(file string) error { return os.Chtimes(file, time.Time{}, time.Unix(1e9, 0)) }

func TestOnlyASealedFileIsReused(t *testing.T) {
	for _, c := range []struct {
		name   string
		change func(file string) error
		want   string
	}{
		{"untouched", func(string) error { return nil }, "kept"},
		{"seal lost", func(file string) error { return os.Remove(file + ".seal") }, ""},
		{"seal cut short", func(file string) error { return os.Truncate(file+".seal", 3) }, ""},
		{"file changed", touch, ""},
		{"file cut short", func(file string) error { return os.Truncate(file, 4096) }, ""},
		{"file deleted", os.Remove, ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			db, file := filled(t, "kept")
			must(t, db.Close())
			must(t, c.change(file))
			db, err := cache.Open(file)
			must(t, err)
			if got := get(t, db); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
			must(t, db.Close())
		})
	}
}

func TestAWriteRemovesTheSealOfACleanClose(t *testing.T) {
	db, file := filled(t, "first")
	must(t, db.Close())
	db, err := cache.Open(file)
	must(t, err)
	must(t, db.Update(put("second")))
	if seal, _ := os.ReadFile(file + ".seal"); len(seal) > 0 && !bytes.HasPrefix(seal, []byte("boot ")) {
		t.Errorf("a power cut now would leave the seal %q", seal)
	}
	must(t, db.Close())
}

func TestADamagedCacheRefusesWritesUntilRenewed(t *testing.T) {
	for name, damage := range map[string]func(*cache.DB, string){
		"changed outside": func(_ *cache.DB, file string) { _ = touch(file) },
		"deleted":         func(_ *cache.DB, file string) { _ = os.Remove(file) },
		"marked":          func(db *cache.DB, _ string) { db.MarkDamaged() },
		"panicked":        func(db *cache.DB, _ string) { _ = db.Guard(func() error { panic("bad page") }) },
	} {
		t.Run(name, func(t *testing.T) {
			db, file := filled(t, "old")
			damage(db, file)
			if db.Sound() || db.Update(put("new")) == nil {
				t.Error("the damage went unnoticed")
			}
			must(t, db.Renew())
			if got := get(t, db); got != "" || !db.Sound() {
				t.Errorf("after Renew it holds %q, sound: %v", got, db.Sound())
			}
			must(t, db.Close())
		})
	}
}

func TestDigestsFollowContents(t *testing.T) {
	digest := func(value string) cache.Digest {
		db, _ := filled(t, value)
		sum, err := db.Digest()
		must(t, errors.Join(err, db.Close()))
		return sum
	}
	first := digest("a")
	if digest("a") != first || digest("b") == first {
		t.Error("digests must be equal exactly when the contents are")
	}
}
