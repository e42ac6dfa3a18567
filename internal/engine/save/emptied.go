package save

import (
	"io/fs"
	"path/filepath"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/folder/ignore"
)

// saveEmptiedFolders follows the removal, or the return, of a folder whose files are all
// marked already. No file changes with that, but it decides whether the folder is deleted as a whole.
func saveEmptiedFolders(w *txn.Workspace) error {
	emptied := w.EmptiedFolders()
	if len(emptied) == 0 {
		w.Tx.Site.Folders.SwapEmptied(w.Name(), nil)
		return nil
	}
	ed := folderEditor(w)
	var onDisk []content.Path
	isBack := map[content.Path]bool{}
	for folder := range emptied {
		if !ed.Gone(folder) {
			onDisk = append(onDisk, folder)
			// With files in it, such as backups, it is only what stet rm could not remove.
			isBack[folder] = holdsNoFile(placeOnDisk(w, folder))
		}
	}

	// Only a folder that was seen after its files went is known to be removed by the user, and not by Stet.
	var marks []*draft.Draft
	seen := map[*draft.Draft]bool{}
	for _, folder := range w.Tx.Site.Folders.SwapEmptied(w.Name(), onDisk) {
		if !ed.Gone(folder) {
			continue
		}
		for _, d := range emptied[folder] {
			markedWithIt := d.Under != "" && folder.Within(d.Under)
			if !markedWithIt && !seen[d] && isBareMark(d) {
				marks = append(marks, d)
				seen[d] = true
			}
		}
	}
	if err := markAgain(w, marks); err != nil {
		return err
	}

	next := w.UnmarkFolders(isBack)
	if next == w.Sides {
		return nil
	}
	w.SetState(next.State)
	return w.Store(ed.Guard.User, "Keep a folder that exists again")
}

// isBareMark reports whether nothing has been done with a mark since it was made.
func isBareMark(d *draft.Draft) bool {
	reviewed := d.Status != status.Draft || len(d.Trail) > 0 || !d.Discussion.IsZero()
	return !reviewed && d.Resolution == nil && d.Unpublish == nil
}

// markAgain saves marks as if their files had gone only now. If that is refused, they stay as they are.
func markAgain(w *txn.Workspace, marks []*draft.Draft) error {
	if len(marks) == 0 {
		return nil
	}
	ed := folderEditor(w)
	drops, err := ed.Prepare(Drops(marks))
	if err != nil || len(edit.Problems(drops)) > 0 {
		return err
	}
	if ed.Sides, err = ed.Apply(drops); err != nil {
		return err
	}
	ed.State.Archived = w.State.Archived
	edits, next, err := Check(w, ed, ed.Pair(ed.Work.Diff(w.Work.Hash)), false)
	if err != nil || len(edit.Problems(edits)) > 0 {
		return err
	}
	return Commit(w, ed, edits, next)
}

// holdsNoFile reports whether dir has only folders in it, and what a file manager leaves.
func holdsNoFile(dir string) bool {
	found := false
	err := filepath.WalkDir(dir, func(_ string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || ignore.IsSystemLitter(entry.Name()) {
			return err
		}
		found = true
		return filepath.SkipAll
	})
	return err == nil && !found
}
