package folder

import (
	"context"
	"errors"
	"log/slog"
	"maps"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/fsnotify/fsnotify"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/folder/osdir"
)

// A Watcher notices edits in any number of folders. A process needs only one.
type Watcher struct {
	log    *slog.Logger
	events *fsnotify.Watcher // nil if the system would not give one
	done   chan struct{}
	timing timing
	budget int // the descriptors that watches may hold; zero where they need none
	// addWatch is events.Add, unless a test has the watches run out.
	addWatch func(string) error

	// fsnotifyMu orders the adding and removing of watches. The event loop never
	// takes it, and mu is never held across a call to fsnotify, which may be
	// waiting for that loop.
	fsnotifyMu sync.Mutex

	mu          sync.Mutex               // also guards each watch
	watches     map[string]*watch        // by folder
	stale       []string                 // watched paths that may no longer name what is watched
	cookies     map[string]chan struct{} // by path; each is closed when its event arrives
	lastCookie  int
	descriptors int // that the watches hold
	overflows   int
	failure     string
	closed      bool
}

// Health says how a Watcher is doing.
type Health struct {
	Mode      string `json:"mode"` // "events", or "polling" if any folder is polled
	Folders   int    `json:"folders"`
	Watches   int    `json:"watches"`
	Overflows int    `json:"overflows"`
	Error     string `json:"error"`
}

// NewWatcher starts a Watcher. If the system has no events to give, it polls.
func NewWatcher(log *slog.Logger) (*Watcher, error) {
	if log == nil {
		log = slog.New(slog.DiscardHandler)
	}
	w := &Watcher{
		log: log, done: make(chan struct{}), timing: defaultTiming,
		budget:  descriptorBudget(runtime.GOOS, osdir.DescriptorLimit()),
		watches: map[string]*watch{}, cookies: map[string]chan struct{}{},
	}
	events, err := fsnotify.NewWatcher()
	if err != nil {
		log.Warn("no file events: polling for edits", "error", err)
		w.failure = err.Error()
		close(w.done)
		return w, nil
	}
	w.events, w.addWatch = events, events.Add
	go w.receive()
	return w, nil
}

// Watch calls changed once at the start, and then whenever a burst of edits to f is
// over or f has come or gone. Stet's own writes do not count. Calls for one
// folder do not overlap, and may use f. Close and Remove end the watch without
// waiting for a call that is under way.
func (w *Watcher) Watch(f *Folder, changed func()) {
	f.watch.Load().stop()
	ctx, cancel := context.WithCancel(context.Background())
	wt := &watch{
		watcher:     w,
		folder:      f,
		cancel:      cancel,
		wake:        make(chan struct{}, 1),
		polling:     w.events == nil,
		dirty:       pathSet{"": true},
		watched:     map[content.Path]pathSet{},
		descriptors: map[content.Path]int{},
		reported:    map[content.Path]editFingerprint{},
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.closed {
		cancel()
		return
	}
	w.watches[f.work.Dir] = wt
	f.watch.Store(wt)
	go wt.run(ctx, changed)
}

// Health reports on all the folders together.
func (w *Watcher) Health() Health {
	w.mu.Lock()
	defer w.mu.Unlock()
	h := Health{Mode: "events", Folders: len(w.watches), Overflows: w.overflows, Error: w.failure}
	polling := w.events == nil
	for _, wt := range w.watches {
		h.Watches += len(wt.watched)
		if wt.polling {
			polling = true
		}
		if wt.failure != "" {
			h.Error = wt.failure
		}
	}
	if polling {
		h.Mode = "polling"
	}
	return h
}

// Close ends every watch. The folders stay usable.
func (w *Watcher) Close() error {
	w.mu.Lock()
	w.closed = true
	watches := slices.Collect(maps.Values(w.watches))
	w.mu.Unlock()
	var err error
	if w.events != nil {
		err = w.events.Close()
	}
	for _, wt := range watches {
		wt.stop()
	}
	<-w.done
	return err
}

// receive takes events and errors in one loop, so that an overflow is known
// before any cookie that was queued after it.
func (w *Watcher) receive() {
	defer close(w.done)
	for {
		select {
		case event, open := <-w.events.Events:
			if !open {
				return
			}
			w.dispatch(event)
		case err, open := <-w.events.Errors:
			if !open {
				return
			}
			w.lostEvents(err)
		}
	}
}

func (w *Watcher) dispatch(event fsnotify.Event) {
	if isTemporary(filepath.Base(event.Name)) {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if arrived := w.cookies[event.Name]; arrived != nil {
		close(arrived)
		delete(w.cookies, event.Name)
		return
	}
	// The event belongs to the nearest watched Folder above it.
	for dir := event.Name; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if wt := w.watches[dir]; wt != nil {
			inside := strings.TrimPrefix(filepath.ToSlash(event.Name[len(dir):]), "/")
			wt.handleEvent(content.Path(inside), event.Op)
			return
		}
	}
}

// lostEvents has every folder watched anew and scanned in full.
func (w *Watcher) lostEvents(err error) {
	if isRemovedWatch(err) {
		return
	}
	w.log.Warn("file events were lost: rescanning the folders", "error", err)
	w.mu.Lock()
	defer w.mu.Unlock()
	if errors.Is(err, fsnotify.ErrEventOverflow) {
		w.overflows++
	} else {
		w.failure = err.Error()
	}
	for _, wt := range w.watches {
		wt.unwatch("")
		wt.markDirty("")
	}
	for name, arrived := range w.cookies {
		close(arrived)
		delete(w.cookies, name)
	}
}

// removeStale takes stale watches out of fsnotify. The caller holds watcher.fsnotifyMu.
// It must come before any add, in any folder: a moved folder keeps its watch,
// and fsnotify would go on reporting it under the old name.
func (w *Watcher) removeStale() {
	w.mu.Lock()
	stale := w.stale
	w.stale = nil
	w.mu.Unlock()
	for _, path := range stale {
		_ = w.events.Remove(path) // it may have gone with its folder
	}
}
