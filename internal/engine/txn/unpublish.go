package txn

import (
	"cmp"
	"path"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/repo"
)

// KeepUnpublished adds the records that a publish unpublished to what it left of
// the workspace, tree and state, as new drafts. w is still as it was before the publish.
// It goes by the publish's commit and entry alone, so recovery gets the same result.
func KeepUnpublished(w *Workspace, commit repo.Commit, entry ledger.Entry, tree repo.Hash, state *draft.State) (repo.Hash, *draft.State, error) {
	changes := slices.DeleteFunc(slices.Clone(entry.Changes), func(c ledger.Change) bool { return !c.Unpublished })
	if len(changes) == 0 {
		return tree, state, nil
	}
	parent, err := w.Tx.Batch.Commit(commit.Parents[0])
	if err != nil {
		return tree, state, err
	}
	before := w.Live.Other(parent.Tree)

	// The workspace's own drafts of these records go first, as they free their paths.
	var replaced []*draft.Draft
	files := map[content.Path]repo.File{}
	for _, change := range changes {
		if own := liveDraftOf(state, change); own != nil {
			replaced = append(replaced, own)
			files[own.Work.Path] = repo.File{}
		}
	}
	delete(files, "")
	state = state.Replace(replaced, nil)

	var kept []*draft.Draft
	for _, change := range changes {
		if !w.Live.Policy.TypeOf(change.Path).Versioned {
			continue // it can have no draft, and is in the trash
		}
		own := liveDraftOf(w.State, change)
		d, clashed := unpublishedDraft(w, change, before.File(change.Path), own)
		if clashed {
			noteClash(w, d, change.Path, entry.Publisher)
		}
		d.Authors = draft.WithUser(d.Authors, entry.Publisher)
		if state.At(d.Work.Path) != nil {
			d.Work.Path = w.FreePath(d.Work.Path, path.Ext(string(d.Work.Path)))
		}
		if own != nil && own.Schedule != nil && !own.Work.IsZero() {
			cancelled := &draft.Interruption{Draft: own, Time: d.Time, Reason: "the record was unpublished"}
			state.Interrupted = append(slices.Clip(state.Interrupted), cancelled)
		}
		files[d.Work.Path] = d.Work.File
		kept = append(kept, d)
	}
	tree, err = w.Tx.Batch.EditTree(tree, files)
	return tree, state.Replace(nil, kept), err
}

// liveDraftOf returns a state's draft of the record that change took off live, or nil.
func liveDraftOf(state *draft.State, change ledger.Change) *draft.Draft {
	for _, d := range state.Keyed(content.Key{ID: change.ID, Lang: change.Lang}) {
		if !d.Base.IsZero() {
			return d
		}
	}
	// An asset's key is its path, which live may have changed.
	if d := state.From(change.Path); d != nil && d.ID == content.ID(d.Base.Path) {
		return d
	}
	return nil
}

// unpublishedDraft returns the new draft of a record that was last live as file: that
// file, merged with the workspace's own edit if it has one.
func unpublishedDraft(w *Workspace, change ledger.Change, file repo.File, own *draft.Draft) (d *draft.Draft, clashed bool) {
	if own != nil && own.Work.IsZero() {
		own = own.HeldEdit()
	}
	last := draft.Placed{Path: change.Path, File: file}
	own = cmp.Or(own, &draft.Draft{Base: last, Work: last})

	d = own.Unpublished(w.Tx.Stamp())
	d.ID = change.ID
	d.Parent = change.Version
	d.LastLive = file
	d.Work.File, clashed = withLiveEdits(w, own, last)
	if own.Kind() != draft.Moved {
		d.Work.Path = last.Path
	}
	return d, clashed
}

// noteClash says that d lacks some of what was live at path. The draft says so too, since nobody watches an expiry.
func noteClash(w *Workspace, d *draft.Draft, path content.Path, by content.User) {
	const text = "its edit clashed with one on live, and the draft has the workspace's side"
	d.Comments = []draft.Comment{{User: by, Time: d.Time, Action: string(status.Unpublish), Text: text + "; stet log has live's"}}
	w.Tx.Warn(problem.New(problem.Conflict, text).At(path).Try("to find live's last version, run: %s", problem.Stet("log", path)))
}

// withLiveEdits merges into d's file what live had changed by its last version. Where
// they clash the draft wins, since history has live's side and nothing else has the draft's.
func withLiveEdits(w *Workspace, d *draft.Draft, last draft.Placed) (file repo.File, clashed bool) {
	if last.File == d.Base.File || last.File == d.Work.File {
		return d.Work.File, false
	}
	if d.Work.File == d.Base.File {
		return last.File, false
	}
	sides := record.Sides{Base: w.Live.Data(d.Base.File), Ours: w.Live.Data(d.Work.File), Theirs: w.Live.Data(last.File)}
	rules := w.Live.MergeRules(last.Path)
	merged := rules.Merge(last.Path, sides)
	clashed = len(merged.Conflicts) > 0
	if clashed {
		merged = rules.Merge(last.Path, sides, record.Choice{Take: record.Ours})
	}
	if len(merged.Conflicts) > 0 {
		return d.Work.File, true
	}
	return w.AddFile(merged.Data, d.Work.Mode), clashed
}
