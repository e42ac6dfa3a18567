package comments

import (
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/engine/versions"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/discussion"
	"github.com/stet-content/stet/internal/store/draft"
)

// ListRequest has the fields of workspace.ListComments, which documents them.
type ListRequest struct {
	request.Scope
	Record request.Selector
}

// ListResult has the fields of workspace.CommentsResult, which documents them.
type ListResult struct {
	txn.Report
	Versions   []CommentedVersion
	MayComment bool
}

// A CommentedVersion is a draft, or a version that was published, with its comments.
type CommentedVersion struct {
	Workspace  content.Workspace `json:"workspace"`
	Path       content.Path      `json:"path"`
	Version    content.Version   `json:"version"`
	Status     status.Status     `json:"status"`
	Discussion []report.Remark   `json:"discussion"`
}

// List returns the comments on a workspace's drafts, on those of every workspace, or on a record's versions.
func List(ctx context.Context, s txn.Session, r ListRequest) (ListResult, error) {
	if s.Preview != "" {
		return ListResult{}, problem.List{problem.New(problem.Denied, "a preview link shows no comments").Try("sign in with a token of your own")}
	}
	return save.ReadIn(ctx, s, r.Workspace, func(w *txn.Workspace) (ListResult, error) {
		if err := w.Tx.NeedUser(); err != nil {
			return ListResult{}, err
		}
		result := ListResult{MayComment: !s.ReadOnly()}
		var err error
		if r.Record != "" {
			result.Versions, err = ofRecord(w, r)
		} else {
			result.Versions, err = ofDrafts(w)
		}
		return result, err
	})
}

// ofDrafts lists the comments on a workspace's drafts or, for live, on those of all that admit the user.
func ofDrafts(opened *txn.Workspace) (found []CommentedVersion, err error) {
	workspaces := []*txn.Workspace{opened}
	if opened.IsLive() {
		if workspaces, err = opened.Tx.Workspaces(); err != nil {
			return nil, err
		}
	}
	for _, w := range workspaces {
		for _, d := range w.State.Drafts {
			if d.Discussion.IsZero() || !w.Shows(d) {
				continue
			}
			version, err := ofDraft(w, d)
			if err != nil {
				return nil, err
			}
			found = append(found, version)
		}
	}
	return found, nil
}

func ofDraft(w *txn.Workspace, d *draft.Draft) (CommentedVersion, error) {
	version := CommentedVersion{Workspace: w.Name(), Path: d.Path(), Version: d.Version, Status: w.Review(d).Status}
	comments, err := discussion.Read(w.Tx.Batch, d.Discussion)
	for _, c := range comments.Comments {
		remark := report.RemarkOf(c)
		if c.Suggestion != nil && c.Accepted == nil {
			remark.Acceptable, remark.Clashes = tryToAccept(w, d, c)
		}
		version.Discussion = append(version.Discussion, remark)
	}
	return version, err
}

// ofRecord lists the comments on the record's draft in a workspace. If it has none
// there, it lists those on its other drafts and its published versions, newest first.
func ofRecord(w *txn.Workspace, r ListRequest) (found []CommentedVersion, err error) {
	if d, err := findDraft(w, r.Scope, r.Record); err == nil && d.Version != "" {
		if d.Discussion.IsZero() {
			return nil, nil
		}
		version, err := ofDraft(w, d)
		return []CommentedVersion{version}, err
	}
	logged, err := versions.Discussed(w, r.Scope, r.Record)
	for _, v := range logged {
		found = append(found, CommentedVersion{Workspace: v.Workspace, Path: v.Path, Version: v.Version, Status: v.Status, Discussion: v.Discussion})
	}
	return found, err
}
