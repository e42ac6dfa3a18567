package site

import (
	"context"
	"errors"
	"sync"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/folder"
)

// ProbeWatcher says how the daemon's watcher fares or, without one, how a new one would.
func (fs *folders) ProbeWatcher() folder.Health {
	fs.mu.Lock()
	w := fs.watcher
	fs.mu.Unlock()
	if w != nil {
		return w.Health()
	}
	w, err := folder.NewWatcher(nil)
	if err != nil {
		return folder.Health{Mode: "polling", Error: err.Error()}
	}
	defer w.Close()
	return w.Health()
}

// folders holds the site's open folders, live/ among them.
type folders struct {
	site *Site

	mu      sync.Mutex
	open    map[content.Workspace]*folder.Folder
	watcher *folder.Watcher // nil unless the daemon runs
	changed func(content.Workspace)
	// held are reports of stray edits in live/ that no request has shown yet.
	held problem.List
	// refused are the edits that each folder's last save left on disk.
	refused map[content.Workspace]RefusedEdits
}

type RefusedEdits struct {
	Reader  content.User // the problems are worded for them
	Unsaved []Unsaved
}

func newFolders(s *Site) *folders {
	return &folders{site: s, open: map[content.Workspace]*folder.Folder{}, refused: map[content.Workspace]RefusedEdits{}}
}

// Of returns a branch's folder, which need not be on disk.
func (fs *folders) Of(name content.Workspace) (*folder.Folder, error) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	if f := fs.open[name]; f != nil {
		return f, nil
	}
	at := fs.site.Layout
	// No workspace's name has an @, so a suffix cannot make one memory another's.
	o := folder.Options{Dir: at.Folder(name), Memory: at.Private("folders", string(name)+"@"), Objects: fs.site.Repo, Limits: fs.site.Settings.Limits}
	if name == content.Live {
		o.SetAside = at.SetAside()
	}
	f, err := folder.Open(o)
	if err != nil {
		return nil, err
	}
	if fs.open[name] = f; fs.watcher != nil {
		fs.watchOne(name, f)
	}
	return f, nil
}

func (fs *folders) watchOne(name content.Workspace, f *folder.Folder) {
	changed := fs.changed
	fs.watcher.Watch(f, func() { changed(name) })
}

// Watch has every folder, open now or later, watched. A nil watcher ends that.
func (fs *folders) Watch(w *folder.Watcher, changed func(content.Workspace)) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	if fs.watcher, fs.changed = w, changed; w == nil {
		return
	}
	for name, f := range fs.open {
		fs.watchOne(name, f)
	}
}

// Forget closes a folder that was removed.
func (fs *folders) Forget(name content.Workspace) error {
	fs.mu.Lock()
	f := fs.open[name]
	delete(fs.open, name)
	delete(fs.refused, name)
	fs.mu.Unlock()
	if f == nil {
		return nil
	}
	return f.Close()
}

func (fs *folders) close() error {
	var errs []error
	for _, f := range fs.open {
		errs = append(errs, f.Close())
	}
	return errors.Join(errs...)
}

// Hold keeps warnings for the operator's next status or publish.
func (fs *folders) Hold(warnings problem.List) {
	const most = 100
	fs.mu.Lock()
	defer fs.mu.Unlock()
	fs.held = append(fs.held, warnings...)
	fs.held = fs.held[max(len(fs.held)-most, 0):]
}

func (fs *folders) TakeHeld() problem.List {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	held := fs.held
	fs.held = nil
	return held
}

func (fs *folders) LastRefused(name content.Workspace) RefusedEdits {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	return fs.refused[name]
}

func (fs *folders) NoteRefused(name content.Workspace, r RefusedEdits) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	fs.refused[name] = r
}

func (fs *folders) Health() WatcherHealth {
	fs.mu.Lock()
	w := fs.watcher
	fs.mu.Unlock()
	if w == nil {
		return WatcherHealth{Mode: "off"}
	}
	h := w.Health()
	return WatcherHealth{OK: h.Error == "", Mode: h.Mode, Folders: h.Folders, Watches: h.Watches, Overflows: h.Overflows, Error: h.Error}
}

// An Unsaved edit stays in the folder, with the reasons.
type Unsaved struct {
	folder.Edit
	Problems problem.List
}

func (s *Site) CheckLiveAndRelease(ctx context.Context, live *folder.Folder) {
	defer s.Release()
	strays, err := live.Sweep(ctx)
	for _, stray := range strays {
		s.Log.Warn(stray.Error())
	}
	if s.Folders.Hold(strays); err != nil && ctx.Err() == nil {
		s.Log.Warn("cannot check live/ for edits", "error", err)
		s.NeedRecovery()
	}
}

// WatcherHealth says how edits in folders are noticed.
type WatcherHealth struct {
	OK bool `json:"ok"`
	// Mode is "events", "polling", or "off" without a daemon.
	Mode      string `json:"mode"`
	Folders   int    `json:"folders"`
	Watches   int    `json:"watches"`
	Overflows int    `json:"overflows"`
	Error     string `json:"error,omitempty"`
}
