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
func (h *HistoryView) tree(s Subject) (history.Tree, error) {
	entries := h.past.Entries(s.thread)
	h.past.HideTitles(h.Tx.Guard, entries)
	unpublished, err := h.inWorkspaces(s)
	if err != nil {
		return nil, err
	}
	notes, err := h.notesOf(s, entries)
	return history.BuildTree(entries, unpublished, notes), cmp.Or(h.past.Err(), err)
}

// inWorkspaces returns a record's drafts, and the archived versions that they replaced.
func (h *HistoryView) inWorkspaces(s Subject) ([]*history.Version, error) {
	names, err := h.Tx.Site.States.Names()
	if err != nil {
		return nil, err
	}
	var versions []*history.Version
	for _, name := range names {
		state, err := h.Tx.Site.States.Load(name)
		if err != nil {
			return nil, err
		}
		if state == nil {
			continue // it was deleted a moment ago
		}
		// The workspace has the keys that today's policy gives, which the stored state may not.
		w, err := h.Tx.WorkspaceOf(state)
		if err != nil {
			return nil, err
		}
		archived := slices.DeleteFunc(slices.Clone(w.State.Archived), func(d *draft.Draft) bool { return d.Key() != s.Key })
		drafts := slices.Concat(archived, w.State.Keyed(s.Key))
		if len(drafts) == 0 || w.Admit() != nil {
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

// versionOf returns a draft as a node of its record's tree.
func versionOf(w *txn.Workspace, d *draft.Draft) *history.Version {
	review := w.Review(d)
	v := &history.Version{
		Name: d.Version, Parent: d.Parent, Base: d.Base.Hash, Status: review.Status, Kind: d.Kind(), File: cmp.Or(d.Work, d.Base),
		Workspace: w.Name(), Time: d.Time, Authors: d.Authors, Comments: d.Comments, Trail: d.Trail, Discussion: d.Discussion,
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

// notesOf gathers a record's notes from under every key that it has had. A file
// whose ID is its path gets another key when it moves.
func (h *HistoryView) notesOf(s Subject, entries []history.Entry) (all history.Notes, err error) {
	keys := []content.Key{s.Key}
	paths := map[content.Path]bool{s.Place: true}
	for _, e := range entries {
		paths[e.Path] = true
		if e.ID != "" && !slices.Contains(keys, e.Key()) {
			keys = append(keys, e.Key())
		}
	}
	if !h.notes.IsEmpty() {
		for _, key := range h.past.FormerKeys(s.thread) {
			if !slices.Contains(keys, key) {
				keys = append(keys, key)
			}
		}
	}
	for _, key := range keys {
		notes, err := h.notes.Read(key)
		if err != nil {
			return all, err
		}
		all.Amendments = append(all.Amendments, notes.Amendments...)
		all.Forgotten = append(all.Forgotten, notes.Forgotten...)
		for _, snapshot := range notes.Snapshots {
			// Another record may have had this ID before, at a place that is closed to the user.
			readable := paths[snapshot.File.Path] || h.Tx.Guard.Allows(acl.Read, snapshot.File.Path)
			if readable && h.Tx.Guard.NeedMembership(snapshot.Workspace) == nil {
				all.Snapshots = append(all.Snapshots, snapshot)
			}
		}
	}
	slices.SortStableFunc(all.Amendments, func(a, b history.Amendment) int { return a.Time.Compare(b.Time) })
	return all, nil
}

// Version returns one version of a record.
func (h *HistoryView) Version(s Subject, v content.Version) (*history.Version, error) {
	tree, err := h.tree(s)
	if err != nil {
		return nil, err
	}
	return tree.Find(v, s.Path)
}
