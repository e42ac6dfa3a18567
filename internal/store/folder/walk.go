package folder

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

// A walk compares parts of the folder with the memory.
type walk struct {
	*mirror
	dirs     *dirs
	watch    *watch
	withData bool
	slots    chan struct{} // one for each extra goroutine
	patience time.Time     // how long to wait for editors in mid-save

	mu    sync.Mutex
	seen  map[content.Path]bool // remembered files that have been compared
	edits []Edit
	fresh []outcome // new signatures of unchanged files
	err   error
}

// A place is an open folder with its ignore rules.
type place struct {
	*dir
	ignores *ignores
}

func newWalk(m *mirror, top *dir, watch *watch, withData bool) *walk {
	return &walk{
		mirror: m, dirs: newDirs(top), watch: watch, withData: withData,
		slots: make(chan struct{}, cpuWorkers()-1), seen: map[content.Path]bool{},
	}
}

// run covers each path of scope and all under it. None may lie within another.
func (w *walk) run(ctx context.Context, scope []content.Path) error {
	defer w.dirs.close()
	rules := map[content.Path]*ignores{}
	for _, p := range scope {
		if w.dirs.trim(); len(w.dirs.open) == 0 {
			clear(rules) // they read from the folders
		}
		if p == "" {
			w.list(ctx, "", w.dirs.top, nil)
		} else if at, ok := w.placeOf(p.Dir(), rules); ok {
			w.visit(ctx, at, p)
		}
	}
	for _, p := range scope {
		if w.fail(ctx.Err()); w.err == nil {
			w.findMissing(p)
		}
	}
	return w.err
}

func (w *walk) placeOf(p content.Path, rules map[content.Path]*ignores) (place, bool) {
	d, err := w.dirs.find(p)
	if err != nil || p.Name() == ".git" {
		return place{}, false
	}
	if rules[p] == nil {
		var above place
		if ok := p == ""; !ok {
			if above, ok = w.placeOf(p.Dir(), rules); !ok {
				return place{}, false
			}
		}
		rules[p] = above.ignores.enter(p, d)
	}
	return place{d, rules[p]}, true
}

// list visits all that is in a folder. It is watched first, so that whatever
// the listing misses raises an event.
func (w *walk) list(ctx context.Context, p content.Path, d *dir, above *ignores) {
	w.watch.add(p)
	names, err := d.names()
	if p == "" {
		w.fail(err)
	} else if err != nil && !isAbsent(err) {
		w.compare(query{path: p}, unreadable(p, err))
	}
	at := place{d, above.enter(p, d)}
	var group sync.WaitGroup
	defer group.Wait()
	for part := range slices.Chunk(names, max(len(names)/8, 1)) {
		visitAll := func() {
			for _, name := range part {
				w.visit(ctx, at, p.Join(name))
			}
		}
		select {
		case w.slots <- struct{}{}:
			group.Go(func() { visitAll(); <-w.slots })
		default:
			visitAll()
		}
	}
}

func (w *walk) visit(ctx context.Context, at place, p content.Path) {
	name := p.Name()
	if name == ".git" || ctx.Err() != nil {
		return
	}
	had, err := w.memory.get(p)
	if err != nil {
		w.fail(err)
		return
	}
	q := query{path: p, had: had}
	if isTemporary(name) {
		if w.expendable(w.look(at.dir, name, q)) {
			_ = at.Remove(name) // outlived a power cut
		}
		return
	}
	if had.base.IsZero() {
		info, err := at.Lstat(name)
		if isAbsent(err) || !w.isContent(at, p, err == nil && info.IsDir()) {
			return
		}
	}
	found := w.look(at.dir, name, q)
	if !found.file.IsZero() || found.refusal != nil {
		w.compare(q, found)
	} else if found.isDir && (had.base.IsZero() || w.isContent(at, p, true)) {
		w.descend(ctx, at, p)
	}
}

func (w *walk) isContent(at place, p content.Path, isDir bool) bool {
	if (isDir || !IsLitter(p.Name())) && !at.ignores.match(p, isDir) {
		return true
	}
	expected, err := w.memory.expects(p, isDir)
	w.fail(err)
	return expected
}

func (w *walk) descend(ctx context.Context, at place, p content.Path) {
	d, err := at.child(p.Name())
	if err == nil {
		defer d.close()
		w.list(ctx, p, d, at.ignores)
	} else if !isAbsent(err) {
		had, damage := w.memory.get(p)
		w.fail(damage)
		w.compare(query{path: p, had: had}, unreadable(p, err))
	}
}

// findMissing looks for the remembered files at or under p that were not met.
func (w *walk) findMissing(p content.Path) {
	var missing []query
	note := func(p content.Path, had entry) {
		if !had.base.IsZero() && !w.seen[p] {
			missing = append(missing, query{path: p, had: had})
		}
	}
	if p != "" {
		had, err := w.memory.get(p)
		w.fail(err)
		note(p, had)
	}
	w.fail(w.memory.each(p, note))
	for _, q := range missing {
		w.dirs.trim()
		w.awaitEditor(q.path)
		w.compare(q, w.lookAt(w.dirs, q))
	}
}

// awaitEditor gives an editor that has just renamed p to its backup a moment to
// write the new file, lest a save be taken for a delete.
func (w *walk) awaitEditor(p content.Path) {
	d, err := w.dirs.find(p.Dir())
	if err != nil {
		return
	}
	if w.patience.IsZero() {
		w.patience = time.Now().Add(250 * time.Millisecond)
	}
	for time.Now().Before(w.patience) {
		backup, err := d.Lstat(p.Name() + "~")
		if err != nil || time.Since(time.Unix(0, signatureOf(backup).ctime)) > time.Second {
			return
		}
		time.Sleep(5 * time.Millisecond)
	}
}

func (w *walk) compare(q query, found sight) {
	base := q.had.base
	if base.IsZero() && found.refusal == nil {
		if err := q.path.Validate(); err != nil {
			found = refuse(problem.New(problem.Invalid, "%v", err).At(q.path).Try("rename it, or name it in .gitignore"))
		}
	}
	if !w.withData {
		found.data = nil
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if !base.IsZero() {
		w.seen[q.path] = true
	}
	switch {
	case !found.is(base):
		w.edits = append(w.edits, Edit{q.path, base, found.file, found.data, found.refusal})
	case found.sig != q.had.sig && found.sig != (signature{}):
		w.fresh = append(w.fresh, outcome{q.path, entry{base, found.sig}, sameLag})
	}
}

func (w *walk) fail(err error) {
	if err != nil {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.err = err
	}
}
