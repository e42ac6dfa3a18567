package workspace

import (
	"errors"
	"sync"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/folder"
)

// folders holds the site's open folders, live/ among them.
type folders struct {
	site *Site

	mu      sync.Mutex
	open    map[Name]*folder.Folder
	watcher *folder.Watcher // nil unless the daemon runs
	changed func(Name)
	// held are reports of stray edits in live/ that no request has shown yet.
	held Problems
	// refused are the edits that each folder's last save left on disk.
	refused map[Name]refusals
}

type refusals struct {
	reader  User // the problems are worded for them
	unsaved []unsaved
}

func newFolders(s *Site) *folders {
	return &folders{site: s, open: map[Name]*folder.Folder{}, refused: map[Name]refusals{}}
}

// of returns a branch's folder, which need not be on disk.
func (fs *folders) of(name Name) (*folder.Folder, error) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	if f := fs.open[name]; f != nil {
		return f, nil
	}
	at := fs.site.layout
	// No workspace's name has an @, so a suffix cannot make one memory another's.
	o := folder.Options{Dir: at.Folder(name), Memory: at.Private("folders", string(name)+"@"), Objects: fs.site.repo, Limits: fs.site.settings.Limits}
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

func (fs *folders) watchOne(name Name, f *folder.Folder) {
	changed := fs.changed
	fs.watcher.Watch(f, func() { changed(name) })
}

// watch has every folder, open now or later, watched. A nil watcher ends that.
func (fs *folders) watch(w *folder.Watcher, changed func(Name)) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	if fs.watcher, fs.changed = w, changed; w == nil {
		return
	}
	for name, f := range fs.open {
		fs.watchOne(name, f)
	}
}

// forget closes a folder that was removed.
func (fs *folders) forget(name Name) error {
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

// hold keeps warnings for the operator's next status or publish.
func (fs *folders) hold(warnings Problems) {
	const most = 100
	fs.mu.Lock()
	defer fs.mu.Unlock()
	fs.held = append(fs.held, warnings...)
	fs.held = fs.held[max(len(fs.held)-most, 0):]
}

func (fs *folders) takeHeld() Problems {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	held := fs.held
	fs.held = nil
	return held
}

func (fs *folders) lastRefused(name Name) refusals {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	return fs.refused[name]
}

func (fs *folders) noteRefused(name Name, r refusals) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	fs.refused[name] = r
}

func (fs *folders) health() WatcherHealth {
	fs.mu.Lock()
	w := fs.watcher
	fs.mu.Unlock()
	if w == nil {
		return WatcherHealth{Mode: "off"}
	}
	h := w.Health()
	return WatcherHealth{OK: h.Error == "", Mode: h.Mode, Folders: h.Folders, Watches: h.Watches, Overflows: h.Overflows, Error: h.Error}
}
