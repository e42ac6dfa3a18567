package versions

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// versionWithoutHistory returns the current or the published version, or nil if v names another.
func versionWithoutHistory(w *txn.Workspace, current *draft.Draft, v content.Version) *history.Version {
	live := w.Counterpart(current)
	switch {
	case v == "" || v == current.Version:
		return &history.Version{Name: current.Version, File: current.Work, Status: w.Review(current).Status}
	case v == content.Version(content.Live) && live != nil:
		return &history.Version{File: draft.Placed{Path: live.Path, File: live.File}, Status: status.Published}
	}
	return nil
}

// PastVersion returns any version of the record that the workspace has as current.
func PastVersion(w *txn.Workspace, current *draft.Draft, v content.Version) (*history.Version, error) {
	if found := versionWithoutHistory(w, current, v); found != nil {
		return found, nil
	}
	h, err := OpenHistory(w.Tx)
	if err != nil {
		return nil, err
	}
	s := h.subjectOf(w, current)
	found, err := h.Version(s, v)
	if err == nil || w.IsLive() || w.Guest || w.Tx.Session.Preview != "" {
		return found, err
	}
	// It may name a save. A failure to look leaves the first error.
	if d, _ := findSave(h, w, s, string(v)); d != nil && !d.Work.IsZero() {
		return &history.Version{Name: v, File: d.Work, Status: status.Archived, Workspace: w.Name(), Authors: d.Authors}, nil
	}
	return nil, err
}

// FindVersion returns a version of the record that text names, which may have been deleted or moved since.
func FindVersion(w *txn.Workspace, scope request.Scope, text request.Selector, v content.Version) (content.Key, *history.Version, error) {
	d, err := lookup.Record(w, scope, text)
	if err == nil {
		found, err := PastVersion(w, d, v)
		return d.Key(), found, err
	}
	h, historyErr := OpenHistory(w.Tx)
	if historyErr != nil {
		return content.Key{}, nil, err // whoever cannot read history only learns that the record is not there
	}
	s, err := h.Find(w, scope, text)
	if err != nil {
		return content.Key{}, nil, err
	}
	tree, err := h.tree(s)
	if err != nil {
		return s.Key, nil, err
	}
	if v == "" && len(tree) > 0 {
		return s.Key, tree.Newest(w.Name()), nil
	}
	found, err := tree.Find(v, s.Path)
	return s.Key, found, err
}
