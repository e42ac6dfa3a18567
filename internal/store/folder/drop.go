package folder

import (
	"cmp"
	"errors"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/folder/manifest"
	"github.com/stet-content/stet/internal/store/folder/osdir"
	"github.com/stet-content/stet/internal/store/folder/setaside"
)

// Drop gives up the unsaved edits at these paths. Their files are moved to the
// same paths under setAside, and the next Follow restores what the tree has.
func (f *Folder) Drop(edits []Edit, setAside string) error {
	if setAside == "" {
		return errors.New("dropping an edit needs a folder to set it aside in")
	}
	if err := f.lock(); err != nil {
		return err
	}
	defer f.mu.Unlock()
	_, err := f.drop(edits, setAside)
	return err
}

// drop returns where each file went.
func (f *Folder) drop(edits []Edit, setAside string) (map[content.Path]string, error) {
	if len(edits) == 0 {
		return nil, nil
	}
	top, err := f.open()
	if top == nil {
		return nil, err
	}
	defer top.Release()
	defer f.watch.Load().editsResolved(edits)
	aside := setaside.New(setAside)
	for batch := range slices.Chunk(pathsOf(edits), batchSize) {
		if err := f.work.setAsideAndForget(top, batch, aside); err != nil {
			return aside.Moved, err
		}
	}
	return aside.Moved, nil
}

// setAsideAndForget moves the files at paths out of the folder and the manifest.
// It first records the intent to remove them: otherwise a crash in between would
// make them look deleted by the user.
func (w *workTree) setAsideAndForget(top *osdir.Dir, paths []content.Path, to *setaside.Dir) error {
	next := w.manifest.State()
	for _, p := range paths {
		if validatePath(p) == nil {
			next.Intents = append(next.Intents, manifest.Intent{Path: p})
		}
	}
	if err := w.manifest.Commit(next, nil); err != nil {
		return err
	}
	dirs := newDirCache(top)
	defer dirs.close()
	var failure error
	for _, p := range paths {
		if dirs.hasFile(p) {
			failure = cmp.Or(failure, to.Put(p, w.absPath(p)))
		}
		dirs.markChanged(p)
	}
	// Recovery forgets exactly those files that are gone, so it also covers a failed move.
	return cmp.Or(w.recoverInterrupted(top), failure)
}
