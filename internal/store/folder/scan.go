package folder

import (
	"cmp"
	"context"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/folder/osdir"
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

	read       osdir.Signature // of the file when it was read
	incomplete bool            // it is refused because the file is still being written
}

// Deletes reports whether the file has gone.
func (e Edit) Deletes() bool { return e.File.IsZero() && e.Refusal == nil }

// Scan lists the unsaved edits by path, again each time until they are
// accepted. It sees every edit made before the call. What tools leave, what
// .gitignore files name and a nested .git are left out, unless Stet tracks the
// file. A file that is still being written is refused. A folder that is not on
// disk has no edits.
func (f *Folder) Scan(ctx context.Context) ([]Edit, error) {
	if err := f.lock(); err != nil {
		return nil, err
	}
	defer f.mu.Unlock()
	edits, err := f.scan(ctx, true)
	f.watch.Load().awaitIncomplete(edits)
	return edits, err
}

// scan is Scan for a caller that holds f.mu. Without withData the edits have no Data.
func (f *Folder) scan(ctx context.Context, withData bool) ([]Edit, error) {
	work := f.work
	if !f.Known() {
		if f.Exists() {
			return nil, ErrUnknown
		}
		return nil, nil
	}
	top, err := f.open()
	if top == nil {
		return nil, err
	}
	defer top.Release()

	watch := f.watch.Load()
	scope := watch.takeScope(ctx)
	s := newScanner(work, top, watch, withData)
	if err := s.run(ctx, scope); err != nil {
		watch.includeInNextScan(scope)
		return nil, err
	}
	if slices.ContainsFunc(s.edits, Edit.Deletes) && !work.isSameFolder() {
		return nil, nil // the whole folder went during the walk
	}
	f.noteLeftOut(scope, s.leftOut)
	slices.SortFunc(s.edits, func(a, b Edit) int { return cmp.Compare(a.Path, b.Path) })
	// An edit is listed until it is accepted, though it raises no further event.
	watch.includeInNextScan(pathsOf(s.edits))
	if len(s.newSignatures) > 0 {
		// Signatures only save time, so a full disk must not keep the edits from being listed.
		_ = work.manifest.Commit(work.manifest.State(), s.newSignatures)
	}
	return s.edits, nil
}

func pathsOf(edits []Edit) []content.Path {
	paths := make([]content.Path, len(edits))
	for i, e := range edits {
		paths[i] = e.Path
	}
	return paths
}
