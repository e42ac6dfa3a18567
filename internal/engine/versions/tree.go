package versions

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
)

// tree returns the versions of a record that the user may see.
func (c *HistoryView) tree(s Subject) (history.Tree, error) {
	entries := c.Entries(s.thread)
	for i, e := range entries {
		if !c.ReadsMessage(c.Tx.Guard, e.Seq) {
			entries[i].Title = ""
		}
	}
	unpublished, err := c.inWorkspaces(s)
	if err != nil {
		return nil, err
	}
	notes, err := c.notesOf(s, entries)
	return history.Grow(entries, unpublished, notes), cmp.Or(c.Err(), err)
}

// inWorkspaces returns a record's drafts, and the versions that they set aside.
func (c *HistoryView) inWorkspaces(s Subject) ([]*history.Version, error) {
	names, err := c.Tx.Site.States.Names()
	if err != nil {
		return nil, err
	}
	var versions []*history.Version
	for _, name := range names {
		state, err := c.Tx.Site.States.Load(name)
		if err != nil {
			return nil, err
		}
		if state == nil {
			continue // it was deleted a moment ago
		}
		archived := slices.DeleteFunc(slices.Clone(state.Archived), func(d *draft.Draft) bool { return d.Key() != s.Key })
		drafts := slices.Concat(archived, state.Keyed(s.Key))
		if len(drafts) == 0 {
			continue
		}
		w, err := c.Tx.WorkspaceOf(state)
		if err != nil {
			return nil, err
		}
		if w.Admit() != nil {
			continue
		}
		for _, d := range drafts {
			if w.Shows(d) {
				versions = append(versions, versionOf(w, d))
			}
		}
	}
	return versions, nil
}

func versionOf(w *txn.Workspace, d *draft.Draft) *history.Version {
	review := w.Review(d)
	v := &history.Version{
		Name: d.Version, Parent: d.Parent, Base: d.Base.Hash, Status: review.Status, Kind: d.Kind(), File: cmp.Or(d.Work, d.Base),
		Workspace: w.Name(), Time: d.Time, Authors: d.Authors, Comments: d.Comments,
	}
	if v.Kind == draft.Moved {
		v.From = d.Base.Path
	}
	for _, stage := range review.Stages {
		for _, user := range stage.Approvers {
			v.Approvers = draft.WithUser(v.Approvers, user)
		}
	}
	return v
}

// notesOf gathers a record's notes from under every key it has had: what is
// known by its path alone gets another when it moves.
func (c *HistoryView) notesOf(s Subject, entries []history.Entry) (all history.Notes, err error) {
	keys, paths := []content.Key{s.Key}, map[content.Path]bool{s.Place: true}
	for _, e := range entries {
		if paths[e.Path] = true; e.ID != "" && !slices.Contains(keys, e.Key()) {
			keys = append(keys, e.Key())
		}
	}
	for _, key := range keys {
		notes, err := c.Notes.Read(key)
		if err != nil {
			return all, err
		}
		all.Amendments, all.Forgotten = append(all.Amendments, notes.Amendments...), append(all.Forgotten, notes.Forgotten...)
		for _, snapshot := range notes.Snapshots {
			// Another record may have had this ID before, at a place that is closed to the user.
			readable := paths[snapshot.File.Path] || c.Tx.Guard.Allows(acl.Read, snapshot.File.Path)
			if readable && c.Tx.Guard.NeedMembership(snapshot.Workspace) == nil {
				all.Snapshots = append(all.Snapshots, snapshot)
			}
		}
	}
	slices.SortStableFunc(all.Amendments, func(a, b history.Amendment) int { return a.Time.Compare(b.Time) })
	return all, nil
}

// Version returns one version of a record.
func (c *HistoryView) Version(s Subject, v content.Version) (*history.Version, error) {
	tree, err := c.tree(s)
	if err != nil {
		return nil, err
	}
	return tree.Find(v, s.Path)
}
