package workspace

import (
	"cmp"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// saveAndPublish makes edits and publishes them as one operation: if the publish
// is refused, nothing is saved. On live that is an edit in place.
func (b *branch) saveAndPublish(ed *edit.Editor, edits []*edit.Edit, p publication) (EditResult, error) {
	edits, next, err := b.judge(ed, edits, true)
	if err = cmp.Or(err, edit.Problems(edits).Err()); err != nil || len(edits) == 0 {
		return EditResult{Workspace: b.name()}, err
	}
	b.stage(next, ed.Guard.User, describeEdits(edits))
	p.named, p.rights = true, map[Path]acl.Right{}
	for _, e := range edits {
		if p.rights[e.Path()] = e.PublishRight; e.Draft != nil {
			p.drafts = append(p.drafts, e.Draft)
		}
	}
	published, err := b.publish(p)
	result := EditResult{Workspace: b.name(), Changes: published.Changes, Kept: published.Kept, Conflicts: published.Conflicts}
	if err != nil {
		return result, err
	}
	if result.Commit = b.op.published; result.Commit.IsZero() {
		return result, b.storeUnlessLive(describeEdits(edits))
	}
	b.tell(ed, edits, result.Commit)
	if standing := b.op.branch; b.isLive() && standing != nil {
		copyUnversioned(standing, p.drafts)
	}
	return result, nil
}

// copyUnversioned shows changes to unversioned records in the workspace that they were made from.
func copyUnversioned(b *branch, published []*draft.Draft) {
	files := map[Path]repo.File{}
	for _, d := range published {
		for _, placed := range []draft.Placed{{Path: d.Base.Path}, d.Work} {
			if placed.Path != "" && !b.Live.Policy.TypeOf(placed.Path).Versioned && b.State.At(placed.Path) == nil {
				files[placed.Path] = placed.File
			}
		}
	}
	if len(files) == 0 {
		return
	}
	const message = "Take unversioned records from live"
	tree, err := b.op.batch.EditTree(b.Work.Hash, files)
	if err == nil {
		b.stage(merge.NewSides(b.Live, b.Work.Other(tree), b.State.With(b.State.Drafts)), b.op.guard.User, message)
		err = b.store(b.op.guard.User, message)
	}
	if err != nil {
		b.op.fellShort("bring the workspace up to date", err)
	}
}

// locate finds the record or folder that an edit names, and the branch to make
// the edit on: live if it is asked for or the record is unversioned.
func (op *operation) locate(scope Scope, text Selector, inPlace bool) (*branch, Path, error) {
	b, err := op.open(scope.Workspace)
	if err != nil {
		return nil, "", err
	}
	path, err := b.find(scope, text)
	if live := op.liveBranch(); err != nil || inPlace || b.unversioned(path) {
		onLive, liveErr := live.find(scope, text)
		if liveErr != nil && err == nil && b.Work.Entry(path) != nil && b.Live.Has(b.PlaceOf(path)) {
			onLive, liveErr = b.PlaceOf(path), nil
		}
		if inPlace || liveErr == nil && live.unversioned(onLive) {
			return live, onLive, liveErr
		}
	}
	if err == nil && b.isLive() {
		err = op.needWorkspace()
	}
	return b, path, err
}

// unversioned reports whether the file at path, or all in the folder there, has no drafts.
func (b *branch) unversioned(path Path) bool {
	found := false
	for file := range b.Work.Files(path) {
		if found = true; b.Live.Policy.TypeOf(file).Versioned || b.State.At(file) != nil {
			return false
		}
	}
	return found
}

// branchFor returns the branch on which a new file at path is made.
func (b *branch) branchFor(path Path) (*branch, error) {
	switch {
	case !b.Live.Policy.TypeOf(path).Versioned:
		return b.op.liveBranch(), nil
	case b.isLive():
		return nil, b.op.needWorkspace()
	}
	return b, nil
}
