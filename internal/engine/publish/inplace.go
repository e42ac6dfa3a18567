package publish

import (
	"cmp"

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

// Edits makes edits and publishes them as one operation: if the publish
// is refused, nothing is saved. On live that is an edit in place.
func Edits(w *txn.Workspace, ed *edit.Editor, edits []*edit.Edit, p Options) (report.Edit, error) {
	edits, next, err := save.Judge(w, ed, edits, true)
	if err = cmp.Or(err, edit.Problems(edits).Err()); err != nil || len(edits) == 0 {
		return report.Edit{Workspace: w.Name()}, err
	}
	w.Change(next, ed.Guard.User, save.DescribeEdits(edits))
	p.Named, p.rights = true, map[content.Path]acl.Right{}
	for _, e := range edits {
		if p.rights[e.Path()] = e.PublishRight; e.Draft != nil {
			p.Drafts = append(p.Drafts, e.Draft)
		}
	}
	published, err := Drafts(w, p)
	result := report.Edit{Workspace: w.Name(), Changes: published.Changes, Kept: published.Kept, Conflicts: published.Conflicts}
	if err != nil {
		return result, err
	}
	if result.Commit = w.Tx.Published; result.Commit.IsZero() {
		return result, storeUnlessLive(w, save.DescribeEdits(edits))
	}
	save.Tell(w, ed, edits, result.Commit)
	if standing := w.Tx.Opened; w.IsLive() && standing != nil {
		copyUnversioned(standing, p.Drafts)
	}
	return result, nil
}

// copyUnversioned shows changes to unversioned records in the workspace that they were made from.
func copyUnversioned(w *txn.Workspace, published []*draft.Draft) {
	files := map[content.Path]repo.File{}
	for _, d := range published {
		for _, placed := range []draft.Placed{{Path: d.Base.Path}, d.Work} {
			if placed.Path != "" && !w.Live.Policy.TypeOf(placed.Path).Versioned && w.State.At(placed.Path) == nil {
				files[placed.Path] = placed.File
			}
		}
	}
	if len(files) == 0 {
		return
	}
	const message = "Take unversioned records from live"
	tree, err := w.Tx.Batch.EditTree(w.Work.Hash, files)
	if err == nil {
		w.Change(merge.NewSides(w.Live, w.Work.Other(tree), w.State.With(w.State.Drafts)), w.Tx.Guard.User, message)
		err = w.Store(w.Tx.Guard.User, message)
	}
	if err != nil {
		w.Tx.WarnAndRetryLater("bring the workspace up to date", err)
	}
}
