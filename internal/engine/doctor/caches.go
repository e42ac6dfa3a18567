package doctor

import (
	"context"
	"errors"
	"os"
	"path/filepath"

	"github.com/stet-content/stet/internal/base/cache"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// A Reading is what a cache held at one moment.
type Reading struct {
	cache  *cache.DB
	digest cache.Digest
	err    error
}

// Read reads a whole cache, which nobody may be writing.
func Read(c *cache.DB) Reading {
	digest, err := c.Digest()
	return Reading{c, digest, err}
}

// ExamineCaches builds the caches of live afresh, and compares. One that differs
// is marked, so that it is rebuilt.
func ExamineCaches(ctx context.Context, objects repo.Reader, live *index.View, indexed, past Reading) Findings {
	f := Findings{Part: Caches, Examined: "the index and the history, against the repository"}
	scratch, err := os.MkdirTemp("", "stet-doctor-")
	if err != nil {
		f.Fault("set TMPDIR to a folder with room", "cannot build caches to compare with: %v", err)
		return f
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	f.compare("index", indexed, freshIndex(ctx, filepath.Join(scratch, "index.db"), objects, live))
	f.compare("history cache", past, freshHistory(ctx, filepath.Join(scratch, "history.db"), objects, live))
	return f
}

func (f *Findings) compare(name string, stored, fresh Reading) {
	switch {
	case fresh.err != nil:
		f.Fault("mend the repository if it has faults, and check that TMPDIR has room", "cannot build the %s: %v", name, fresh.err)
	case stored.err != nil || stored.digest != fresh.digest:
		if stored.cache != nil {
			stored.cache.Spoil()
		}
		f.Fault("nothing is lost, and it is now rebuilt; run stet doctor again, and if this repeats check the disk",
			"the %s does not match the repository", name)
	}
}

func freshIndex(ctx context.Context, file string, objects repo.Reader, live *index.View) Reading {
	x, err := index.Open(file, live.Limits)
	if err != nil {
		return Reading{err: err}
	}
	defer discard(x.Cache())
	err = x.Follow(ctx, objects, live.Commit)
	fresh := Read(x.Cache())
	fresh.err = errors.Join(err, fresh.err)
	return fresh
}

func freshHistory(ctx context.Context, file string, objects repo.Reader, live *index.View) Reading {
	fresh := ReadHistory(ctx, history.New(file), objects, live)
	discard(fresh.cache)
	return fresh
}

// ReadHistory is Read for the history cache, which it first brings up to live.
func ReadHistory(ctx context.Context, x *history.Index, objects repo.Reader, live *index.View) Reading {
	if _, err := x.At(ctx, objects, live); err != nil {
		return Reading{cache: x.Cache(), err: err}
	}
	return Read(x.Cache())
}

// discard closes a cache without the sync that sealing it would take.
func discard(c *cache.DB) {
	if c != nil {
		c.Spoil()
		_ = c.Close()
	}
}
