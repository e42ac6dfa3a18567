package workspace

import (
	"errors"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/folder"
	"github.com/stet-content/stet/repo"
)

// freshen turns a folder's edits into changes to the branch as it is now.
// foundAt leads from a change's path back to the edit's.
func freshen(b *branch, ed *edit.Editor, found []folder.Edit) (changes []repo.Change, foundAt map[Path]Path, refused map[Path]Problems) {
	foundAt, refused = map[Path]Path{}, map[Path]Problems{}
	edited := make(map[Path]bool, len(found))
	for _, one := range found {
		edited[one.Path] = true
	}
	for _, one := range found {
		if one.Refusal != nil {
			refused[one.Path] = Problems{*one.Refusal}
			continue
		}
		if !one.File.IsZero() {
			b.op.batch.AddBlob(one.Data)
		}
		change, problems := mergeStale(b, ed, one, edited)
		if refused[one.Path] = problems; len(problems) == 0 && change.Old != change.New {
			changes, foundAt[change.Path] = append(changes, change), one.Path
		}
	}
	return changes, foundAt, refused
}

// mergeStale merges an edit with what the branch has done to the file since
// Stet wrote it, so that a stale file undoes nothing.
func mergeStale(b *branch, ed *edit.Editor, one folder.Edit, edited map[Path]bool) (repo.Change, Problems) {
	change := repo.Change{Path: one.Path, New: one.File}
	if now := b.Work.Entry(one.Path); now != nil {
		change.Old = now.File
	}
	if change.Old == one.Base || change.Old == one.File {
		return change, nil
	}
	if isPruned(b, one.Base) {
		return change, Problems{staleConflict(one.Path)}
	}
	if was := b.Work.Describe(one.Path, one.Base); was != nil && change.Old.IsZero() && !one.File.IsZero() {
		if moved := b.pathOf(content.Key{ID: was.ID, Lang: was.Lang}); moved != "" && !edited[moved] {
			change.Path, change.Old = moved, b.Work.File(moved)
		}
	}
	if change.Old == one.Base || change.Old == one.File {
		return change, nil
	}
	if !change.Old.IsZero() && !ed.Guard.Allows(acl.Read, b.PlaceOf(change.Path)) {
		return change, Problems{ed.Guard.Lacks(acl.Read, one.Path)}
	}
	conflict := staleConflict(one.Path)
	if !change.Old.Mode.IsFile() || !one.File.Mode.IsFile() {
		return change, Problems{conflict}
	}
	sides := record.Sides{Base: b.Work.Data(one.Base), Ours: one.Data, Theirs: b.Work.Data(change.Old)}
	merged := record.Merge(change.Path, sides, b.Work.Limits)
	var conflicts Problems
	for _, c := range merged.Conflicts {
		conflicts.Add(conflict.In(c.Field, c.Line))
	}
	if change.New.Hash = b.op.batch.AddBlob(merged.Data); one.File.Mode == one.Base.Mode {
		change.New.Mode = change.Old.Mode
	}
	return change, conflicts
}

func staleConflict(path Path) problem.Problem {
	return problem.New(problem.Conflict, "the workspace changed this file too, while it was being edited").At(path).
		Try("set your edit aside and get the workspace's version, then make the edit again: stet discard %s", problem.Shell(path))
}

// keepBases stores the edits that the branch took in another form: merged, or
// with an ID written in. If such a file is edited again before Stet has
// rewritten it, that edit is merged against these bytes.
func keepBases(b *branch, saved []folder.Edit) error {
	bases := b.op.site.repo.Batch()
	for _, one := range saved {
		if !one.File.IsZero() && b.Work.File(one.Path).Hash != one.File.Hash {
			bases.AddBlob(one.Data)
		}
	}
	return bases.Flush()
}

// isPruned reports whether Git has dropped a base, as it may since no ref reaches those that keepBases stores.
func isPruned(b *branch, base repo.File) bool {
	if base.IsZero() {
		return false
	}
	_, err := b.op.batch.Size(base.Hash)
	return errors.Is(err, repo.ErrMissing)
}
