package folder

import (
	"cmp"
	"context"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/repo"
)

// An Edit is a file that differs from its base.
type Edit struct {
	Path content.Path
	Base repo.File // what Stet last wrote or saved there; zero for a new file
	File repo.File // what is on disk; zero for a deleted file, or with a Refusal
	Data []byte    // the content, or a link's target
	// Refusal says why the edit cannot be saved. Check it before File.
	Refusal *problem.Problem
}

func (e Edit) deletes() bool { return e.File.IsZero() && e.Refusal == nil }

// Scan lists the unsaved edits by path, again each time until they are
// accepted. It sees every edit made before the call. Litter, what .gitignore
// files name and a nested .git are left out, unless Stet mirrors the file. A
// folder that is not on disk has no edits.
func (f *Folder) Scan(ctx context.Context) ([]Edit, error) {
	if err := f.lock(); err != nil {
		return nil, err
	}
	defer f.mu.Unlock()
	return f.scan(ctx, true)
}

func (f *Folder) scan(ctx context.Context, withData bool) ([]Edit, error) {
	m := f.mirror
	if !f.Known() {
		if f.Exists() {
			return nil, ErrUnknown
		}
		return nil, nil
	}
	top, err := f.enter()
	if top == nil {
		return nil, err
	}
	defer top.close()

	watch := f.watch.Load()
	scope := watch.take(ctx)
	w := newWalk(m, top, watch, withData)
	if err := w.run(ctx, scope); err != nil {
		watch.revisit(scope)
		return nil, err
	}
	if slices.ContainsFunc(w.edits, Edit.deletes) && !m.stillThere() {
		return nil, nil // the whole folder went during the walk
	}
	slices.SortFunc(w.edits, func(a, b Edit) int { return cmp.Compare(a.Path, b.Path) })
	watch.revisit(pathsOf(w.edits))
	if len(w.fresh) > 0 {
		// Only a cache: on a full disk the edits must still be listed.
		_ = m.memory.commit(m.memory.state, w.fresh)
	}
	return w.edits, nil
}

func pathsOf(edits []Edit) []content.Path {
	paths := make([]content.Path, len(edits))
	for i, e := range edits {
		paths[i] = e.Path
	}
	return paths
}
