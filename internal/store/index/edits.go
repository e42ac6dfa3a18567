package index

import (
	"reflect"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/tracking"
	"github.com/stet-content/stet/repo"
)

// mostEditsCompared bounds how many files EditedSince parses.
const mostEditsCompared = 500

// EditedSince returns the files that differ between another commit and the view's,
// if no difference reaches beyond its own file: every path and ID still leads to
// the same file, and everyone has the same rights. Otherwise, and for a large
// difference, onlyEdits is false.
func (v *View) EditedSince(commit repo.Hash) (edited []content.Path, onlyEdits bool) {
	if v.hasStandIns(commit) || v.hasStandIns(v.Commit) {
		return nil, false
	}
	changes := v.Other(v.ReadCommit(commit).Tree).Diff(v.Hash)
	if len(changes) > mostEditsCompared {
		return nil, false
	}
	for _, change := range changes {
		if !v.isPlainEdit(change) {
			return nil, false
		}
		edited = append(edited, change.Path)
	}
	return edited, v.Err() == nil
}

// hasStandIns reports whether a file that is not in a commit's tree is in force there.
func (v *View) hasStandIns(commit repo.Hash) bool {
	files, err := inForce(v.reader.objects.Reader, commit)
	v.reader.noteError(err)
	return files != tracking.InForce{}
}

// isPlainEdit reports whether a change leaves alone all that other files depend on.
func (t Tree) isPlainEdit(change repo.Change) bool {
	if change.Path == content.PolicyPath || change.Path == content.IDsPath {
		return false
	}
	if change.Old.IsZero() || change.New.IsZero() || change.Old.Mode != change.New.Mode {
		return false
	}
	before := t.Describe(change.Path, change.Old)
	after := t.Describe(change.Path, change.New)
	if before == nil || after == nil || before.Broken || after.Broken {
		return false
	}
	sameIdentity := before.Record == after.Record && before.ID == after.ID && before.IDWritten == after.IDWritten
	return sameIdentity && reflect.DeepEqual(before.Access, after.Access)
}
