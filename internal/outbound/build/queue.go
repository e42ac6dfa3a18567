package build

import (
	"context"
	"errors"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"sync"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/internal/store/layout"
)

// maxPreviews bounds the previews that run at once. Live's build never waits for them.
const maxPreviews = 4

// Queues has a queue for live and for each workspace. A queue holds at most one
// run, and what that run builds is decided when it begins, so runs that pile up
// become one. Queues belongs to the process that holds the site.
type Queues struct {
	site     layout.Site
	settings settings.Settings
	log      *slog.Logger
	previews chan struct{} // holds a value for each preview that runs
	added    chan struct{}

	mu     sync.Mutex
	queues map[content.Workspace]*queue
}

type queue struct {
	record Record
	// While a goroutine works on the queue, stop ends its run, and it closes idle when it leaves.
	stop context.CancelFunc
	idle chan struct{}
}

// New returns a site's queues. It reads nothing until it is asked.
func New(site layout.Site, config settings.Settings, log *slog.Logger) *Queues {
	return &Queues{
		site:     site,
		settings: config,
		log:      log,
		previews: make(chan struct{}, maxPreviews),
		added:    make(chan struct{}, 1),
		queues:   map[content.Workspace]*queue{},
	}
}

// HookOf returns the name of the hook that builds live or a workspace.
func HookOf(name content.Workspace) string {
	if name == content.Live {
		return layout.BuildHook
	}
	return layout.PreviewHook
}

func (q *Queues) program(name content.Workspace) string {
	return filepath.Join(q.site.Hooks(), HookOf(name))
}

func (q *Queues) folder(name content.Workspace) folder {
	return folder(filepath.Join(q.site.Builds(), string(name)))
}

// HasHook reports whether there is a hook to build name with. A link to nothing
// counts as one, and so fails instead of being skipped.
func (q *Queues) HasHook(name content.Workspace) bool {
	info, err := os.Lstat(q.program(name))
	return err == nil && !info.IsDir()
}

// of returns a queue, which it loads if need be. The caller holds q.mu.
func (q *Queues) of(name content.Workspace) *queue {
	if q.queues[name] == nil {
		q.queues[name] = &queue{record: q.folder(name).load()}
	}
	return q.queues[name]
}

// Record returns what is known of name's builds. Its Routes must not be changed.
func (q *Queues) Record(name content.Workspace) Record {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.of(name).record
}

// update changes a record. The change stands in memory even if it cannot be saved.
func (q *Queues) update(name content.Workspace, change func(*Record)) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	record := &q.of(name).record
	change(record)
	return q.folder(name).save(*record)
}

// Add asks for a run. It waits, through a restart too, until someone calls Work.
func (q *Queues) Add(name content.Workspace, actor content.User) error {
	err := q.update(name, func(r *Record) {
		r.Pending = true
		r.Actor = actor
	})
	select {
	case q.added <- struct{}{}:
	default:
	}
	return err
}

// Added receives a value after one or more calls of Add.
func (q *Queues) Added() <-chan struct{} { return q.added }

// Unattended lists the loaded queues that have a run waiting and no goroutine at work.
func (q *Queues) Unattended() (names []content.Workspace) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for name, one := range q.queues {
		if one.record.Pending && one.idle == nil {
			names = append(names, name)
		}
	}
	return names
}

// Load reads the queues of all that have a folder under builds/, and returns their names.
func (q *Queues) Load() ([]content.Workspace, error) {
	entries, err := os.ReadDir(q.site.Builds())
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var names []content.Workspace
	for _, entry := range entries {
		name := content.Workspace(entry.Name())
		// Without a record, the folder is not Stet's.
		if _, err := os.Stat(q.folder(name).record()); err == nil {
			q.Record(name)
			names = append(names, name)
		}
	}
	return names, err
}

// Work does name's runs until none is waiting, or ctx ends. It returns at once
// if another goroutine is doing so.
func (q *Queues) Work(ctx context.Context, name content.Workspace, prepare Prepare) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	one := q.enter(name, stop)
	if one == nil {
		return
	}
	for !q.leaveIfDone(ctx, one) {
		if name == content.Live {
			q.run(ctx, name, prepare)
			continue
		}
		select {
		case q.previews <- struct{}{}:
			q.run(ctx, name, prepare)
			<-q.previews
		case <-ctx.Done():
		}
	}
}

func (q *Queues) enter(name content.Workspace, stop context.CancelFunc) *queue {
	q.mu.Lock()
	defer q.mu.Unlock()
	one := q.of(name)
	if one.idle != nil {
		return nil
	}
	one.stop = stop
	one.idle = make(chan struct{})
	return one
}

// leaveIfDone tests and leaves under one lock, so that no run is added unseen in between.
func (q *Queues) leaveIfDone(ctx context.Context, one *queue) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	if one.record.Pending && ctx.Err() == nil {
		return false
	}
	one.record = one.record.interrupted()
	close(one.idle)
	one.idle = nil
	return true
}

// Remove ends name's run, and removes its checkout, with the objects of its previews, and its log.
func (q *Queues) Remove(name content.Workspace) error {
	// Taking the worker's place keeps any run from starting while the files go.
	one := q.enter(name, func() {})
	for one == nil {
		q.stopWorker(name)
		one = q.enter(name, func() {})
	}
	f := q.folder(name)
	killOrphan(f.lock())
	// The record goes last, as it is what marks the folder for another try.
	err := removeAll(f.checkout())
	if err == nil {
		err = removeAll(string(f))
	}

	q.mu.Lock()
	defer q.mu.Unlock()
	delete(q.queues, name)
	close(one.idle)
	return err
}

func (q *Queues) stopWorker(name content.Workspace) {
	q.mu.Lock()
	one := q.of(name)
	idle := one.idle
	if idle != nil {
		one.stop()
	}
	q.mu.Unlock()
	if idle != nil {
		<-idle
	}
}

// removeAll also removes read-only folders, such as those of Go's module cache.
func removeAll(dir string) error {
	if os.RemoveAll(dir) == nil {
		return nil
	}
	// RemoveAll reports whatever this could not mend.
	_ = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			_ = os.Chmod(path, 0o700)
		}
		return nil
	})
	return os.RemoveAll(dir)
}
