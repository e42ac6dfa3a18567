package folder

import (
	"context"
	"errors"
	"maps"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/repo"
)

// A timing says how long a watch waits.
type timing struct {
	quiet   time.Duration // without events, before edits count as settled
	longest time.Duration // in all, when the events never stop
	missing time.Duration // for a file that has just gone to turn up again
	exodus  time.Duration // in all, while more and more files go
	poll    time.Duration // between scans, at least, where there are no events
}

var defaultTiming = timing{
	quiet: 70 * time.Millisecond, longest: time.Second,
	missing: 400 * time.Millisecond, exodus: 30 * time.Second, poll: 500 * time.Millisecond,
}

// news is as much of an edit as tells it from the last one at its path.
type news struct {
	file    repo.File
	refusal string
	unseen  bool
}

// A notifier decides when the owner of a watch is called.
type notifier struct {
	*watch
	existed      bool
	rechecking   bool      // the folder was replaced, and waits to be filled
	graceEnds    time.Time // when the last file to go has been waited for
	missing      pathSet   // deleted files that have been waited for
	waitingSince time.Time // zero unless a call is being put off
}

func (wt *watch) run(ctx context.Context, changed func()) {
	n := notifier{watch: wt}
	n.check(ctx, true)
	call, wait := true, time.Duration(0)
	var cost time.Duration
	for ctx.Err() == nil {
		if call {
			changed()
		}
		if wait == 0 && wt.needsPolling() {
			wait = max(wt.watcher.timing.poll, 10*cost)
		}
		wt.await(ctx, wait)
		start := time.Now()
		call, wait = n.check(ctx, false)
		cost = time.Since(start)
	}
}

// needsPolling is also true while the folder is not on disk to be watched.
func (wt *watch) needsPolling() bool {
	wt.watcher.mu.Lock()
	defer wt.watcher.mu.Unlock()
	_, watching := wt.watched[""]
	return !watching
}

// await returns when events have come and settled, or after limit if none come
// and it is not zero.
func (wt *watch) await(ctx context.Context, limit time.Duration) {
	var timeout <-chan time.Time
	if limit > 0 {
		timeout = time.After(limit)
	}
	select {
	case <-wt.wake:
	case <-timeout:
		return
	case <-ctx.Done():
		return
	}
	t := wt.watcher.timing
	longest := time.After(t.longest)
	for {
		select {
		case <-wt.wake:
		case <-time.After(t.quiet):
			return
		case <-longest:
			return
		case <-ctx.Done():
			return
		}
	}
}

// check scans, and says whether to call the owner, or when to check again.
func (n *notifier) check(ctx context.Context, first bool) (call bool, wait time.Duration) {
	f, t := n.folder, n.watcher.timing
	if ctx.Err() != nil || f.lock() != nil {
		return false, 0
	}
	defer f.mu.Unlock()
	edits, err := f.scan(ctx, false)
	exists := f.Exists()
	if !exists {
		n.forget()
	}
	now := map[content.Path]news{}
	if err != nil {
		now[""] = news{refusal: err.Error()} // the owner's own scan will meet it
		if wait = 4 * t.poll; errors.Is(err, ErrUnknown) {
			wait = 0
		}
	}
	for _, e := range edits {
		item := news{file: e.File}
		if e.Refusal != nil {
			item.refusal = e.Refusal.Message
		}
		now[e.Path] = item
	}
	if n.newlyMissing(edits) && !first {
		if n.waitingSince.IsZero() {
			n.waitingSince = time.Now()
		}
		n.graceEnds = time.Now().Add(t.missing)
	}
	if rest := time.Until(n.graceEnds); rest > 0 && len(n.missing) > 0 && time.Since(n.waitingSince) < t.exodus {
		return false, rest
	}
	call = exists != n.existed || !maps.Equal(now, n.told) || exists && f.mirror.memory.state.Recheck && !n.rechecking
	n.rechecking = f.mirror.memory.state.Recheck
	n.told, n.existed, n.waitingSince = now, exists, time.Time{}
	return call, wait
}

// forget drops the watches of a folder that has gone, so that it is polled for.
func (n *notifier) forget() {
	n.watcher.mu.Lock()
	defer n.watcher.mu.Unlock()
	n.unwatch("")
}

// newlyMissing reports whether a file has gone since the last check. It may be
// in the middle of a save or a move, or the whole folder may be going.
func (n *notifier) newlyMissing(edits []Edit) bool {
	before, found := n.missing, false
	n.missing = pathSet{}
	for _, e := range edits {
		if e.deletes() {
			n.missing[e.Path] = true
			found = found || !before[e.Path]
		}
	}
	return found
}
