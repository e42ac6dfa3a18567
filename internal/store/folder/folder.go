// Package folder keeps a plain folder on disk in step with a Git tree, notices
// the user's edits, and never loses one.
//
// A folder's memory holds, for each file, its base: what Stet last wrote or
// saved there. A file that differs from its base is an edit. Three rules keep
// that true across races and crashes:
//
//   - What is about to be written is remembered first, so that a half-finished
//     update can be told from an edit.
//   - A file is on disk before the memory calls it the base.
//   - A file is moved out of the way and then examined, never overwritten, so
//     an edit made at the last moment is seen and put back.
package folder

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/repo"
)

// ErrUnknown means that the folder's memory is missing or damaged. Adopt
// makes a new one.
var ErrUnknown = errors.New("the memory of what Stet wrote to the folder is missing or damaged")

// Options say where a folder is and what it mirrors.
type Options struct {
	Dir     string
	Memory  string // a file; names that add a suffix to it are used too
	Objects repo.Reader
	Limits  content.Limits // zero for the defaults
	// SetAside is given for a folder that takes no edits. A stray edit is moved
	// into a timestamped folder under it, and the file is restored.
	SetAside string
}

// A Folder mirrors a tree. Its methods are safe for concurrent use.
type Folder struct {
	mu     sync.Mutex
	mirror *mirror
	shows  func(content.Path) bool // of the last view, for Sweep
	closed bool
	watch  atomic.Pointer[watch]
}

// Open is cheap whatever the folder's size, and creates nothing.
func Open(o Options) (*Folder, error) {
	var err error
	if o.Dir, err = filepath.Abs(o.Dir); err != nil {
		return nil, err
	}
	if o.Memory, err = filepath.Abs(o.Memory); err != nil {
		return nil, err
	}
	if o.Limits == (content.Limits{}) {
		o.Limits = content.DefaultLimits()
	}
	mem := &memory{path: o.Memory}
	if o.SetAside != "" {
		mem.boot = bootID()
	}
	if err := mem.load(); err != nil {
		return nil, err
	}
	return &Folder{mirror: &mirror{Options: o, memory: mem}}, nil
}

// Close ends the watch, if there is one, and releases the memory.
func (f *Folder) Close() error {
	f.watch.Load().stop()
	f.mu.Lock()
	defer f.mu.Unlock()
	f.closed = true
	return f.mirror.memory.close()
}

// Exists reports whether the folder is on disk.
func (f *Folder) Exists() bool {
	info, err := os.Stat(f.mirror.Dir)
	return err == nil && info.IsDir()
}

// Known reports whether the folder has a usable memory. It turns false when
// any method comes upon damage.
func (f *Folder) Known() bool { return f.mirror.memory.known.Load() }

// Len returns the number of files mirrored.
func (f *Folder) Len() int { return int(f.mirror.memory.files.Load()) }

// Watched reports whether a Watcher is watching the folder.
func (f *Folder) Watched() bool { return f.watch.Load() != nil }

// lock takes f.mu, unless it returns an error.
func (f *Folder) lock() error {
	f.mu.Lock()
	if f.closed {
		f.mu.Unlock()
		return &fs.PathError{Op: "use folder", Path: f.mirror.Dir, Err: fs.ErrClosed}
	}
	f.mirror.memory.checkUntouched()
	return nil
}
