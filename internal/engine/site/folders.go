package site

import (
	"context"
	"errors"
	"sync"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/folder"
)

// maxHeld bounds the warnings that are kept for the operator. The oldest go first.
const maxHeld = 100

// Folders holds the site's open folders, live/ among them. It is safe for concurrent use.
type Folders struct {
	site *Site

	mu       sync.Mutex
	open     map[content.Workspace]*folder.Folder
	watcher  *folder.Watcher // nil unless the daemon runs
	onChange func(content.Workspace)
	// held are warnings for the operator that no request has shown yet.
	held problem.List
	// refused are the edits that each folder's last save left on disk.
	refused map[content.Workspace]RefusedEdits
	// emptied are the subfolders that each folder's last save found on disk with all their files marked.
	emptied map[content.Workspace][]content.Path
}

// An Unsaved edit was refused, and stays in the folder.
type Unsaved struct {
	folder.Edit
	Problems problem.List
}

// RefusedEdits are the edits that one save of a folder left on disk.
type RefusedEdits struct {
	// Reader is the user for whom the problems were worded. They may name
	// records that another user cannot read.
	Reader  content.User
	Unsaved []Unsaved
}

func newFolders(s *Site) *Folders {
	return &Folders{
		site:    s,
		open:    map[content.Workspace]*folder.Folder{},
		refused: map[content.Workspace]RefusedEdits{},
		emptied: map[content.Workspace][]content.Path{},
	}
}

// Of returns the folder of a workspace or of live. It need not be on disk.
func (fs *Folders) Of(name content.Workspace) (*folder.Folder, error) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	if f := fs.open[name]; f != nil {
		return f, nil
	}
	f, err := folder.Open(fs.options(name))
	if err != nil {
		return nil, err
	}
	fs.open[name] = f
	if fs.watcher != nil {
		fs.watchOne(name, f)
	}
	return f, nil
}

func (fs *Folders) options(name content.Workspace) folder.Options {
	paths := fs.site.Layout
	o := folder.Options{
		Dir: paths.Folder(name),
		// The manifest's files add suffixes to this. No workspace's name has
		// an @, so they cannot collide with another workspace's.
		Manifest: paths.Private("folders", string(name)+"@"),
		Objects:  fs.site.Repo,
		Limits:   fs.site.Settings.Limits,
		Names:    fs.site.Index.Names,
	}
	if name == content.Live {
		o.SetAside = paths.SetAside()
	}
	return o
}

// Forget closes a folder that was removed.
func (fs *Folders) Forget(name content.Workspace) error {
	fs.mu.Lock()
	f := fs.open[name]
	delete(fs.open, name)
	delete(fs.refused, name)
	delete(fs.emptied, name)
	fs.mu.Unlock()
	if f == nil {
		return nil
	}
	return f.Close()
}

func (fs *Folders) close() error {
	var errs []error
	for _, f := range fs.open {
		errs = append(errs, f.Close())
	}
	return errors.Join(errs...)
}

// Hold keeps warnings for the operator's next status or publish.
func (fs *Folders) Hold(warnings problem.List) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	fs.held = append(fs.held, warnings...)
	fs.held = fs.held[max(len(fs.held)-maxHeld, 0):]
}

// TakeHeld returns the warnings that Hold has kept, and forgets them.
func (fs *Folders) TakeHeld() problem.List {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	held := fs.held
	fs.held = nil
	return held
}

// LastRefused returns the edits that the last save of a folder refused.
func (fs *Folders) LastRefused(name content.Workspace) RefusedEdits {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	return fs.refused[name]
}

// NoteRefused replaces what LastRefused returns for a folder.
func (fs *Folders) NoteRefused(name content.Workspace, r RefusedEdits) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	fs.refused[name] = r
}

// SwapEmptied notes the emptied subfolders that a folder has on disk, and returns those noted before.
func (fs *Folders) SwapEmptied(name content.Workspace, now []content.Path) (before []content.Path) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	before = fs.emptied[name]
	fs.emptied[name] = now
	return before
}

// SetAsideLiveEdits moves what was edited by hand in live/ out of the way,
// restores the published files, and holds a warning of each for the operator.
// The caller holds the write lock.
func (s *Site) SetAsideLiveEdits(ctx context.Context, live *folder.Folder) {
	if s.NeedInPlace() != nil {
		return // live/ has not been deleted, and must not be written anew at the old path
	}
	warnings, err := live.RevertStrays(ctx)
	for _, warning := range warnings {
		s.Log.Warn(warning.Error())
	}
	s.Folders.Hold(warnings)
	if err != nil && ctx.Err() == nil {
		s.Log.Warn("cannot check live/ for edits", "error", err)
		s.NeedRecovery()
	}
}
