package publish

import (
	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// Edits makes edits and publishes them as one operation: if the publish is
// refused, nothing is saved. On live, that is an edit in place.
func Edits(w *txn.Workspace, ed *edit.Editor, edits []*edit.Edit, o Options) (report.Edit, error) {
	result := report.Edit{Workspace: w.Name()}
	if err := txn.NeedFetched(w.Tx); err != nil {
		return result, err
	}
	edits, next, err := save.Check(w, ed, edits, true)
	if err != nil {
		return result, err
	}
	if err := edit.Problems(edits).Err(); err != nil {
		return result, err
	}
	if len(edits) == 0 {
		return result, nil
	}

	// The drafts are made in memory only. The publish stores them, or nothing does.
	message := save.CommitMessage(edits)
	w.Change(next, ed.Guard.User, message)
	o.Named = true
	o.rights = map[content.Path]acl.Right{}
	for _, e := range edits {
		o.rights[e.Path()] = e.PublishRight
		if e.Draft != nil {
			o.Drafts = append(o.Drafts, e.Draft)
		}
	}
	published, err := Drafts(w, o)
	result.Changes = published.Changes
	result.Kept = published.Kept
	result.Conflicts = published.Conflicts
	if err != nil {
		return result, err
	}

	result.Commit = txn.Publishing(w.Tx)
	if result.Commit.IsZero() {
		// Live did not move, but the edits may have dropped drafts.
		return result, storeUnlessLive(w, message)
	}
	save.QueueEvents(w, ed, edits, result.Commit)
	if w.IsLive() && w.Tx.Opened != nil {
		name := w.Tx.Opened.Name()
		txn.AfterPublish(w.Tx, func(tx *txn.Tx) {
			if err := copyUnversioned(tx, name, o.Drafts); err != nil {
				tx.WarnAndRetryLater("bring the workspace up to date", err)
			}
		})
	}
	return result, nil
}

// copyUnversioned repeats the published changes to unversioned records in the
// workspace that the user made them from, so that they see them there.
func copyUnversioned(tx *txn.Tx, name content.Workspace, published []*draft.Draft) error {
	w, err := tx.Load(name)
	if w == nil || err != nil {
		return err
	}
	files := map[content.Path]repo.File{}
	for _, d := range published {
		// The old path is emptied first, in case the record was moved or deleted.
		for _, file := range []draft.Placed{{Path: d.Base.Path}, d.Work} {
			if file.Path != "" && !w.Live.Policy.TypeOf(file.Path).Versioned && w.State.At(file.Path) == nil {
				files[file.Path] = file.File
			}
		}
	}
	if len(files) == 0 {
		return nil
	}
	tree, err := w.Tx.Batch.EditTree(w.Work.Hash, files)
	if err != nil {
		return err
	}
	const message = "Take unversioned records from live"
	next := merge.NewSides(w.Live, w.Work.Other(tree), w.State.With(w.State.Drafts))
	w.Change(next, w.Tx.Guard.User, message)
	return w.Store(w.Tx.Guard.User, message)
}
