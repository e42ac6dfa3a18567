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

// A cacheDigest sums up what a cache held at one moment.
type cacheDigest struct {
	cache  *cache.DB
	digest cache.Digest
	err    error
}

// digestCache reads a whole cache, which nobody may be writing.
func digestCache(c *cache.DB) cacheDigest {
	digest, err := c.Digest()
	return cacheDigest{cache: c, digest: digest, err: err}
}

// examineCaches builds the caches of live afresh, and compares. One that differs
// is marked, so that it is rebuilt.
func examineCaches(ctx context.Context, objects repo.Reader, live *index.View, indexed, past cacheDigest) Findings {
	f := Findings{Part: Caches, Examined: "the index and the history, against the repository"}
	scratch, err := os.MkdirTemp("", "stet-doctor-")
	if err != nil {
		f.Faults.Add(finding("cannot build caches to compare with: %v", err).
			Try("set TMPDIR to a folder with room"))
		return f
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	f.compare("index", indexed, freshIndex(ctx, filepath.Join(scratch, "index.db"), objects, live))
	f.compare("history cache", past, freshHistory(ctx, filepath.Join(scratch, "history.db"), objects, live))
	return f
}

func (f *Findings) compare(name string, stored, fresh cacheDigest) {
	switch {
	case fresh.err != nil:
		f.Faults.Add(finding("cannot build the %s: %v", name, fresh.err).
			Try("mend the repository if it has faults, and check that TMPDIR has room"))
	case stored.err != nil || stored.digest != fresh.digest:
		if stored.cache != nil {
			stored.cache.MarkDamaged()
		}
		f.Faults.Add(finding("the %s does not match the repository", name).
			Try("nothing is lost, and it is now rebuilt; run stet doctor again, and if this repeats check the disk"))
	}
}

func freshIndex(ctx context.Context, file string, objects repo.Reader, live *index.View) cacheDigest {
	x, err := index.Open(file, live.Limits)
	if err != nil {
		return cacheDigest{err: err}
	}
	defer discard(x.Cache())
	err = x.Follow(ctx, objects, live.Commit)
	fresh := digestCache(x.Cache())
	fresh.err = errors.Join(err, fresh.err)
	return fresh
}

func freshHistory(ctx context.Context, file string, objects repo.Reader, live *index.View) cacheDigest {
	fresh := digestHistory(ctx, history.New(file), objects, live)
	discard(fresh.cache)
	return fresh
}

// digestHistory is digestCache for the history cache, which it first brings up to live.
func digestHistory(ctx context.Context, x *history.Index, objects repo.Reader, live *index.View) cacheDigest {
	if _, err := x.At(ctx, objects, live); err != nil {
		return cacheDigest{cache: x.Cache(), err: err}
	}
	return digestCache(x.Cache())
}

// discard closes a cache without the sync that sealing it would take.
func discard(c *cache.DB) {
	if c != nil {
		c.MarkDamaged()
		_ = c.Close()
	}
}
