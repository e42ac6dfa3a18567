package site

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/folder"
)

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

// Watch has watcher call onChange when a folder is edited, whether that folder
// is open now or later. A nil watcher stops this for folders opened later.
func (fs *Folders) Watch(watcher *folder.Watcher, onChange func(content.Workspace)) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	fs.watcher = watcher
	fs.onChange = onChange
	if watcher == nil {
		return
	}
	for name, f := range fs.open {
		fs.watchOne(name, f)
	}
}

func (fs *Folders) watchOne(name content.Workspace, f *folder.Folder) {
	onChange := fs.onChange // the callback runs later, without the lock
	fs.watcher.Watch(f, func() { onChange(name) })
}

func (fs *Folders) currentWatcher() *folder.Watcher {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	return fs.watcher
}

// Health reports on the daemon's watcher.
func (fs *Folders) Health() WatcherHealth {
	watcher := fs.currentWatcher()
	if watcher == nil {
		return WatcherHealth{Mode: "off"}
	}
	h := watcher.Health()
	return WatcherHealth{
		OK:        h.Error == "",
		Mode:      h.Mode,
		Folders:   h.Folders,
		Watches:   h.Watches,
		Overflows: h.Overflows,
		Error:     h.Error,
	}
}

// ProbeWatcher reports on the daemon's watcher or, without a daemon, on a new one.
func (fs *Folders) ProbeWatcher() folder.Health {
	if watcher := fs.currentWatcher(); watcher != nil {
		return watcher.Health()
	}
	watcher, err := folder.NewWatcher(nil)
	if err != nil {
		return folder.Health{Mode: "polling", Error: err.Error()}
	}
	defer watcher.Close()
	return watcher.Health()
}
