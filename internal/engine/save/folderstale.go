package save

import (
	"errors"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/folder"
	"github.com/stet-content/stet/repo"
)

// rebaseFolderEdits turns a folder's edits into changes to the branch as it is now.
// foundAt leads from a change's path back to the edit's.
func rebaseFolderEdits(w *txn.Workspace, ed *edit.Editor, found []folder.Edit) (changes []repo.Change, foundAt map[content.Path]content.Path, refused map[content.Path]problem.List) {
	foundAt, refused = map[content.Path]content.Path{}, map[content.Path]problem.List{}
	edited := make(map[content.Path]bool, len(found))
	for _, one := range found {
		edited[one.Path] = true
	}
	for _, one := range found {
		if one.Refusal != nil {
			refused[one.Path] = problem.List{*one.Refusal}
			continue
		}
		if !one.File.IsZero() {
			w.Tx.Batch.AddBlob(one.Data)
		}
		change, problems := mergeStale(w, ed, one, edited)
		if refused[one.Path] = problems; len(problems) == 0 && change.Old != change.New {
			changes, foundAt[change.Path] = append(changes, change), one.Path
		}
	}
	return changes, foundAt, refused
}

// mergeStale merges an edit with what the branch has done to the file since
// Stet wrote it, so that a stale file undoes nothing.
func mergeStale(w *txn.Workspace, ed *edit.Editor, one folder.Edit, edited map[content.Path]bool) (repo.Change, problem.List) {
	change := repo.Change{Path: one.Path, New: one.File}
	if now := w.Work.Entry(one.Path); now != nil {
		change.Old = now.File
	}
	if change.Old == one.Base || change.Old == one.File {
		return change, nil
	}
	if isPruned(w, one.Base) {
		return change, problem.List{staleConflict(one.Path)}
	}
	if was := w.Work.Describe(one.Path, one.Base); was != nil && change.Old.IsZero() && !one.File.IsZero() {
		if moved := lookup.PathOf(w, content.Key{ID: was.ID, Lang: was.Lang}); moved != "" && !edited[moved] {
			change.Path, change.Old = moved, w.Work.File(moved)
		}
	}
	if change.Old == one.Base || change.Old == one.File {
		return change, nil
	}
	if !change.Old.IsZero() && !ed.Guard.Allows(acl.Read, w.PlaceOf(change.Path)) {
		return change, problem.List{ed.Guard.Lacks(acl.Read, one.Path)}
	}
	conflict := staleConflict(one.Path)
	if !change.Old.Mode.IsFile() || !one.File.Mode.IsFile() {
		return change, problem.List{conflict}
	}
	sides := record.Sides{Base: w.Work.Data(one.Base), Ours: one.Data, Theirs: w.Work.Data(change.Old)}
	merged := record.Merge(change.Path, sides, w.Work.Limits)
	var conflicts problem.List
	for _, c := range merged.Conflicts {
		conflicts.Add(conflict.In(c.Field, c.Line))
	}
	if change.New.Hash = w.Tx.Batch.AddBlob(merged.Data); one.File.Mode == one.Base.Mode {
		change.New.Mode = change.Old.Mode
	}
	return change, conflicts
}

func staleConflict(path content.Path) problem.Problem {
	return problem.New(problem.Conflict, "the workspace changed this file too, while it was being edited").At(path).
		Try("set your edit aside and get the workspace's version, then make the edit again: stet discard %s", problem.Shell(path))
}

// keepBases stores the edits that the branch took in another form: merged, or
// with an ID written in. If such a file is edited again before Stet has
// rewritten it, that edit is merged against these bytes.
func keepBases(w *txn.Workspace, saved []folder.Edit) error {
	bases := w.Tx.Site.Repo.Batch()
	for _, one := range saved {
		if !one.File.IsZero() && w.Work.File(one.Path).Hash != one.File.Hash {
			bases.AddBlob(one.Data)
		}
	}
	return bases.Flush()
}

// isPruned reports whether Git has dropped a base, as it may since no ref reaches those that keepBases stores.
func isPruned(w *txn.Workspace, base repo.File) bool {
	if base.IsZero() {
		return false
	}
	_, err := w.Tx.Batch.Size(base.Hash)
	return errors.Is(err, repo.ErrMissing)
}
