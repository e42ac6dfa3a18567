package versions

import (
	"slices"

	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
)

// Discussed returns the versions of a record that have comments which the user may read, newest first.
func Discussed(w *txn.Workspace, scope request.Scope, record request.Selector) ([]LogVersion, error) {
	h, err := OpenHistory(w.Tx)
	if err != nil {
		return nil, err
	}
	s, err := h.Find(w, scope, record)
	if err != nil {
		return nil, err
	}
	tree, err := h.tree(s)
	var discussed []LogVersion
	for _, v := range tree {
		if v.Discussion.IsZero() {
			continue
		}
		if logged := logVersion(h.Tx, v, s.Key.Lang); len(logged.Discussion) > 0 {
			discussed = append(discussed, logged)
		}
	}
	return discussed, err
}

// discussionOf returns the comments on a version. They quote text that may never have gone
// live, so after the publish they stay with the workspace's members and those who took part.
func discussionOf(tx *txn.Tx, v *history.Version) []report.Remark {
	remarks := report.Discussion(tx, v.Discussion)
	if len(remarks) == 0 || len(v.Entries) == 0 || tx.Guard.NeedMembership(v.Workspace) == nil {
		return remarks
	}
	user := tx.Guard.User
	commented := slices.ContainsFunc(remarks, func(r report.Remark) bool { return r.User == user })
	tookStep := slices.ContainsFunc(v.Trail, func(s draft.Step) bool { return s.User == user })
	if commented || tookStep {
		return remarks
	}
	return nil
}
