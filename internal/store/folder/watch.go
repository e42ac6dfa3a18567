package folder

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"slices"
	"syscall"

	"github.com/fsnotify/fsnotify"

	"github.com/stet-content/stet/internal/base/content"
)

// maxMarks bounds the marks of one folder. Past it, all is scanned.
const maxMarks = 50_000

type pathSet map[content.Path]bool

// A watch is a Watcher's knowledge of one folder. The methods that Folder calls
// do the right thing on nil, for a folder that is not watched.
type watch struct {
	watcher *Watcher
	folder  *Folder
	cancel  context.CancelFunc
	wake    chan struct{}

	// Guarded by watcher.mu.
	marks   pathSet                  // what the next scan covers; true to watch it anew
	watched map[content.Path]pathSet // each watched folder, with those inside it
	polling bool
	stopped bool
	failure string

	// Guarded by folder.mu.
	told       map[content.Path]news // the edits that changed has been called for
	jarWatched bool                  // the folder for cookies is ready
}

// noticed takes an event. The caller holds watcher.mu.
func (wt *watch) noticed(p content.Path, op fsnotify.Op) {
	if _, isDir := wt.watched[p]; isDir && op == fsnotify.Write {
		return // the file that changed has an event of its own
	}
	if p.Name() == ignoreFile {
		wt.mark(p.Dir())
	}
	wt.unwatch(p)
	wt.mark(p)
}

// mark has p scanned soon. The caller holds watcher.mu.
func (wt *watch) mark(p content.Path) {
	if len(wt.marks) >= maxMarks {
		wt.marks = pathSet{"": true}
	}
	if !wt.marks[""] {
		wt.marks[p] = true
	}
	select {
	case wt.wake <- struct{}{}:
	default:
	}
}

// unwatch gives up the watches at and under p. The caller holds watcher.mu.
func (wt *watch) unwatch(p content.Path) {
	inside, isWatched := wt.watched[p]
	if !isWatched {
		return
	}
	for inner := range inside {
		wt.unwatch(inner)
	}
	delete(wt.watched, p)
	delete(wt.watched[p.Dir()], p)
	wt.watcher.stale = append(wt.watcher.stale, wt.folder.mirror.onDisk(p))
}

// add watches the folder p, or turns to polling if the watches have run out.
func (wt *watch) add(p content.Path) {
	if wt == nil {
		return
	}
	w := wt.watcher
	w.kernel.Lock()
	defer w.kernel.Unlock()
	if !wt.claim(p) {
		return
	}
	w.removeStale()
	err := w.addWatch(wt.folder.mirror.onDisk(p))
	w.mu.Lock()
	if _, still := wt.watched[p]; !still {
		w.stale = append(w.stale, wt.folder.mirror.onDisk(p)) // given up meanwhile
	}
	if err != nil {
		wt.unwatch(p)
	}
	w.mu.Unlock()
	if err != nil && !isAbsent(err) && !errors.Is(err, fs.ErrPermission) && !errors.Is(err, fsnotify.ErrClosed) {
		wt.startPolling(err)
	}
}

// claim records p as watched, unless it already is or should not be. A folder
// whose parent has been given up is reached again by the scan of that parent.
func (wt *watch) claim(p content.Path) bool {
	wt.watcher.mu.Lock()
	defer wt.watcher.mu.Unlock()
	_, already := wt.watched[p]
	siblings, parentWatched := wt.watched[p.Dir()]
	if already || wt.polling || wt.stopped || p != "" && !parentWatched {
		return false
	}
	if p != "" {
		if siblings == nil {
			siblings = pathSet{}
			wt.watched[p.Dir()] = siblings
		}
		siblings[p] = true
	}
	wt.watched[p] = nil
	return true
}

// startPolling also frees the folder's watches. The caller holds watcher.kernel.
func (wt *watch) startPolling(cause error) {
	w := wt.watcher
	if errors.Is(cause, syscall.ENOSPC) {
		cause = errors.New("out of inotify watches: raise fs.inotify.max_user_watches and restart")
	}
	w.log.Warn("cannot watch a folder: polling it for edits", "folder", wt.folder.mirror.Dir, "error", cause)
	w.mu.Lock()
	wt.polling, wt.failure = true, cause.Error()
	wt.unwatch("")
	wt.mark("")
	w.mu.Unlock()
	w.removeStale()
}

// take returns the paths that a scan must cover, none within another.
func (wt *watch) take(ctx context.Context) []content.Path {
	if wt == nil {
		return []content.Path{""}
	}
	caughtUp := wt.catchUp(ctx)
	wt.watcher.mu.Lock()
	defer wt.watcher.mu.Unlock()
	marks := wt.marks
	wt.marks = pathSet{}
	for p, anew := range marks {
		if anew {
			wt.unwatch(p)
		}
	}
	if _, watching := wt.watched[""]; !watching || !caughtUp {
		return []content.Path{""}
	}
	return outermost(marks)
}

func outermost(paths pathSet) []content.Path {
	var outer []content.Path
	for p := range paths {
		covered := false
		for above := p; above != "" && !covered; {
			above = above.Dir()
			_, covered = paths[above]
		}
		if !covered {
			outer = append(outer, p)
		}
	}
	slices.Sort(outer)
	return outer
}

// revisit has the next scan cover paths, without bringing that scan about.
func (wt *watch) revisit(paths []content.Path) {
	if wt == nil {
		return
	}
	wt.watcher.mu.Lock()
	defer wt.watcher.mu.Unlock()
	for _, p := range paths {
		if !wt.marks[p] {
			wt.marks[p] = false
		}
	}
}

// restart has the whole folder watched anew and scanned.
func (wt *watch) restart() {
	if wt != nil {
		wt.watcher.mu.Lock()
		defer wt.watcher.mu.Unlock()
		wt.mark("")
	}
}

// resolved takes note of edits that were accepted or dropped.
func (wt *watch) resolved(edits []Edit) {
	if wt == nil {
		return
	}
	for _, e := range edits {
		delete(wt.told, e.Path)
	}
	wt.revisit(pathsOf(edits))
}

// followed takes note of what an update did that raises no event.
func (wt *watch) followed(steps []*step) {
	if wt == nil {
		return
	}
	wt.watcher.mu.Lock()
	defer wt.watcher.mu.Unlock()
	if wt.polling {
		return
	}
	for _, s := range steps {
		if _, told := wt.told[s.path]; s.verdict == edited && !told {
			// Even if the edit is undone before the next scan, the file is
			// behind, and the owner must hear of it.
			wt.told[s.path] = news{unseen: true}
			wt.mark(s.path)
		}
		if s.want.IsZero() {
			continue
		}
		// An ignored folder is not watched until it has a file of Stet's.
		for p := s.path.Dir(); p != ""; p = p.Dir() {
			if _, isWatched := wt.watched[p]; isWatched {
				break
			}
			wt.mark(p)
		}
	}
}

func (wt *watch) stop() {
	if wt == nil {
		return
	}
	wt.cancel()
	w := wt.watcher
	w.kernel.Lock()
	defer w.kernel.Unlock()
	if !wt.folder.watch.CompareAndSwap(wt, nil) {
		return
	}
	m := wt.folder.mirror
	w.mu.Lock()
	wt.stopped = true
	wt.unwatch("")
	if w.watches[m.Dir] == wt {
		delete(w.watches, m.Dir)
	}
	if w.events != nil {
		w.stale = append(w.stale, m.Memory+cookieSuffix)
	}
	w.mu.Unlock()
	w.removeStale()
	_ = os.RemoveAll(m.Memory + cookieSuffix)
}

// isRemovedWatch knows fsnotify's complaint about a folder that was moved and
// then deleted before it could drop the watch. No event is lost by that.
func isRemovedWatch(err error) bool { return errors.Is(err, syscall.EINVAL) }
