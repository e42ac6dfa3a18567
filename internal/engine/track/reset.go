package track

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/intake"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/repo"
)

// reset moves live to the host's tip even if that does not continue it, and makes drafts of the publishes that it lacks.
func reset(x *txn.Exchange, result *SyncResult) error {
	err := x.Sync()
	if err == nil || !x.Site.Upstream.IsRewritten() {
		return err
	}
	tip, err := x.Site.Upstream.Fetch(x.Ctx)
	if err != nil {
		return err
	}
	if tip.IsZero() {
		return problem.New(problem.Failed, "the upstream is empty, so there is nothing to reset live to").Try("check upstream.url in server.yaml")
	}
	err = x.Reset(tip, func(tx *txn.Tx, dropped []repo.Hash) (err error) {
		result.Restored, err = restoreDropped(tx, dropped, tx.Live.Other(tx.Live.ReadCommit(tip).Tree))
		return err
	})
	result.Reset = err == nil
	return err
}

// A dropped is what one workspace published in commits that the branch has lost.
type dropped struct {
	workspace content.Workspace
	first     repo.Hash
	drafts    []*draft.Draft
}

// restoreDropped makes drafts of what Stet published in some commits, oldest first,
// and returns the workspaces that have them. What the branch still has is left out.
func restoreDropped(tx *txn.Tx, commits []repo.Hash, branch index.Tree) ([]content.Workspace, error) {
	var all []*dropped
	for _, hash := range commits {
		entry, isPublish := ledger.Parse(tx.Live.ReadCommit(hash).Message)
		if !isPublish || entry.Upstream {
			continue
		}
		i := slices.IndexFunc(all, func(d *dropped) bool { return d.workspace == entry.Workspace })
		if i < 0 {
			i = len(all)
			all = append(all, &dropped{workspace: entry.Workspace, first: hash})
		}
		all[i].add(tx, hash, entry)
	}
	var names []content.Workspace
	for _, lost := range all {
		lost.drafts = slices.DeleteFunc(lost.drafts, func(d *draft.Draft) bool { return isOnBranch(d, branch) })
		if len(lost.drafts) == 0 {
			continue
		}
		name, err := lost.restore(tx)
		if err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	return names, tx.Live.Err()
}

// add adds the changes of a publish. One that goes on from an earlier one becomes part of the same draft.
func (lost *dropped) add(tx *txn.Tx, hash repo.Hash, entry ledger.Entry) {
	commit := tx.Live.ReadCommit(hash)
	before := tx.Live.Other(tx.Live.ReadCommit(intake.FirstParent(commit)).Tree)
	after := tx.Live.Other(commit.Tree)
	earlier := map[content.Path]*draft.Draft{}
	for _, d := range lost.drafts {
		earlier[d.Work.Path] = d
	}
	for _, change := range entry.Changes {
		from := cmp.Or(change.From, change.Path)
		d := earlier[from]
		if d == nil || change.Kind == draft.New {
			d = &draft.Draft{ID: change.ID, Lang: change.Lang, Version: draft.NewVersion(), Status: status.Draft, Time: tx.Stamp()}
			if change.Kind != draft.New {
				d.Base = draft.Placed{Path: from, File: before.File(from)}
			}
			lost.drafts = append(lost.drafts, d)
		}
		d.Work = draft.Placed{}
		if change.Kind != draft.Deleted {
			d.Work = draft.Placed{Path: change.Path, File: after.File(change.Path)}
		}
		switch {
		case change.Kind == draft.Deleted:
			d.Until = nil
		case !change.Until.IsZero():
			d.Until = &draft.Until{At: change.Until, User: entry.Publisher}
		}
		for _, author := range change.Authors {
			d.Authors = draft.WithUser(d.Authors, author)
		}
	}
}

// isOnBranch reports whether the branch needs no draft to have d, as after a rebase or a squash.
func isOnBranch(d *draft.Draft, branch index.Tree) bool {
	switch {
	case d.Base == d.Work:
		return true
	case d.Work.IsZero():
		return !branch.Has(d.Base.Path)
	}
	return branch.File(d.Work.Path) == d.Work.File
}

// restore stores the drafts in the workspace that published them. If that was live, or
// has drafts of the same files, they get a workspace of their own.
func (lost *dropped) restore(tx *txn.Tx) (content.Workspace, error) {
	name := lost.workspace
	w, err := tx.Load(name)
	if err != nil {
		return "", err
	}
	if w != nil && lost.isIn(w) {
		return name, nil // a crash cut an earlier reset short
	}
	if name == content.Live || lost.collides(w) {
		name = content.Workspace("dropped-" + lost.first.Short())
		if w, err = tx.Load(name); w != nil || err != nil {
			return name, err
		}
	}
	if w == nil {
		if w, err = tx.NewWorkspace(name); err != nil {
			return "", err
		}
	}

	// All leave before any arrives, so that one can take another's path.
	files := map[content.Path]repo.File{}
	for _, d := range lost.drafts {
		if !d.Base.IsZero() {
			files[d.Base.Path] = repo.File{}
		}
	}
	for _, d := range lost.drafts {
		if !d.Work.IsZero() {
			files[d.Work.Path] = d.Work.File
		}
	}
	tree, err := tx.Batch.EditTree(w.Work.Hash, files)
	if err != nil {
		return "", err
	}
	const message = "Bring back what the upstream dropped"
	w.Change(merge.NewSides(w.Live, w.Work.Other(tree), w.State.Replace(nil, lost.drafts)), tx.Guard.User, message)
	return name, w.Store(tx.Guard.User, message)
}

func (lost *dropped) isIn(w *txn.Workspace) bool {
	d := lost.drafts[0]
	has := cmp.Or(w.State.At(d.Work.Path), w.State.From(d.Base.Path))
	return has != nil && has.Base == d.Base && has.Work == d.Work
}

// collides reports whether w, which may be nil, has a draft at any of the paths.
func (lost *dropped) collides(w *txn.Workspace) bool {
	if w == nil {
		return false
	}
	isTaken := func(path content.Path) bool { return w.State.At(path) != nil || w.State.From(path) != nil }
	return slices.ContainsFunc(lost.drafts, func(d *draft.Draft) bool { return isTaken(d.Base.Path) || isTaken(d.Work.Path) })
}
