package folder

import (
	"errors"
	"io/fs"
	"sync"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/folder/osdir"
)

// maxOpenDirs is the number of open folders past which trim closes them.
const maxOpenDirs = 256

// A dirCache keeps folders open by path for the length of one operation.
// Finding a folder is safe for concurrent use; sync, trim and close are not.
type dirCache struct {
	top  *osdir.Dir
	mu   sync.Mutex
	open map[content.Path]*osdir.Dir
}

func newDirCache(top *osdir.Dir) *dirCache {
	return &dirCache{top: top, open: map[content.Path]*osdir.Dir{}}
}

func (c *dirCache) find(p content.Path) (*osdir.Dir, error)         { return c.lookup(p, false) }
func (c *dirCache) findOrCreate(p content.Path) (*osdir.Dir, error) { return c.lookup(p, true) }

func (c *dirCache) lookup(p content.Path, create bool) (*osdir.Dir, error) {
	if p == "" {
		return c.top, nil
	}
	c.mu.Lock()
	d := c.open[p]
	c.mu.Unlock()
	if d != nil {
		return d, nil
	}
	parent, err := c.lookup(p.Dir(), create)
	if err != nil {
		return nil, err
	}
	if create {
		parent.MarkChanged()
		if err := parent.Mkdir(p.Name(), 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
			return nil, err
		}
	}
	if d, err = parent.Child(p.Name()); err != nil {
		return nil, err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if first := c.open[p]; first != nil { // another goroutine opened it meanwhile
		d.Release()
		return first, nil
	}
	c.open[p] = d
	return d, nil
}

// hasFile reports whether anything but a folder may be at p.
func (c *dirCache) hasFile(p content.Path) bool {
	d, err := c.find(p.Dir())
	if err != nil {
		return !osdir.IsAbsent(err)
	}
	info, err := d.Lstat(p.Name())
	if err != nil {
		return !osdir.IsAbsent(err)
	}
	return !info.IsDir()
}

// markChanged has the next sync cover the name p, and the folders that lead to it.
func (c *dirCache) markChanged(p content.Path) {
	for p != "" {
		p = p.Dir()
		if d, err := c.find(p); err == nil {
			d.MarkChanged()
		}
	}
}

// sync makes the changed folders durable.
func (c *dirCache) sync() error {
	var changed []*osdir.Dir
	if c.top.TakeChanged() {
		changed = append(changed, c.top)
	}
	for _, d := range c.open {
		if d.TakeChanged() {
			changed = append(changed, d)
		}
	}
	if osdir.CanSyncAll && len(changed) > syncAllFrom {
		return c.top.SyncAll()
	}
	return inParallel(changed, syncWorkers, (*osdir.Dir).Sync)
}

// trim bounds the open descriptors of a loop over many paths. No folder from
// the cache may be in use.
func (c *dirCache) trim() {
	if len(c.open) > maxOpenDirs {
		c.close()
	}
}

// close closes every folder but the top one. The cache can be used again.
func (c *dirCache) close() {
	for _, d := range c.open {
		d.Release()
	}
	clear(c.open)
}
