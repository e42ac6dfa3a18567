package report

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// A Summary is a workspace at a glance. It counts only the drafts that the user may read.
type Summary struct {
	Name    content.Workspace `json:"name"`
	Commit  repo.Hash         `json:"commit"`
	Creator content.User      `json:"creator"`
	// Folder is where it is open, for the operator. Edits there are made as Opener.
	Folder   string                `json:"folder,omitempty"`
	Opener   content.User          `json:"opener,omitempty"`
	Changes  int                   `json:"changes"`
	Statuses map[status.Status]int `json:"statuses"`
	// Waiting counts the drafts that wait for the user's approval.
	Waiting int `json:"waiting"`
	// Behind says that live has moved since it was last merged in.
	Behind bool `json:"behind"`
	// Build is its latest preview, if it has had one.
	Build *Build `json:"build,omitempty"`
}

// Workspace has the fields of workspace.WorkspaceResult, which documents them.
type Workspace struct {
	txn.Report
	Workspace Summary
	Changed   bool
	Conflicts []Conflict
	Undo      string
	Purged    *Purged
}

// Summaries returns the summary of each workspace.
func Summaries(workspaces []*txn.Workspace) []Summary {
	all := make([]Summary, len(workspaces))
	for i, w := range workspaces {
		all[i] = SummaryOf(w)
	}
	return all
}

// SummaryOf describes a workspace as the user sees it.
func SummaryOf(w *txn.Workspace) Summary { return SummaryOfDrafts(w, w.State.Drafts) }

// SummaryOfDrafts is SummaryOf with counts of only some of the workspace's drafts.
func SummaryOfDrafts(w *txn.Workspace, drafts []*draft.Draft) Summary {
	summary := Summary{
		Name:     w.Name(),
		Commit:   w.State.Tip,
		Creator:  w.State.Creator,
		Statuses: map[status.Status]int{},
		Behind:   w.State.Live != w.Live.Commit,
		Build:    BuildOf(w),
	}
	if !w.Tx.Session.Remote && w.HasFolder() {
		summary.Folder = w.Tx.Site.Layout.Folder(w.Name())
		summary.Opener = w.State.Folder.Opener
	}
	for _, d := range w.Shown(drafts) {
		review := w.Review(d)
		summary.Changes++
		summary.Statuses[review.Status]++
		if w.Tx.Guard.MayApproveNow(review) {
			summary.Waiting++
		}
	}
	return summary
}
