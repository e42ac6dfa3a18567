package versions

import (
	"cmp"
	"context"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/repo"
)

// LogRequest has the fields of workspace.Log, which documents them.
type LogRequest struct {
	request.Scope
	Record request.Selector
	Commit request.Revision
	After  request.Cursor
	Limit  int
	Saves  bool
}

// LogResult has the fields of workspace.LogResult, which documents them.
type LogResult struct {
	txn.Report
	Publishes    []LogPublish
	ID           content.ID
	Lang         content.Lang
	Path         content.Path
	Versions     []LogVersion
	Translations []LogTranslation
	Next         request.Cursor
	Saves        []LogSave
}

// A LogTranslation is the first page of a translation's own log.
type LogTranslation struct {
	Lang     content.Lang   `json:"lang"`
	Path     content.Path   `json:"path"`
	Versions []LogVersion   `json:"versions"`
	Next     request.Cursor `json:"next,omitempty"`
}

// A LogVersion is one version of a record.
type LogVersion struct {
	Version content.Version `json:"version"`
	// Parent is the version that it was made from, or "" for the first.
	Parent content.Version `json:"parent"`
	// Number counts the published versions from 1, and can stand for Version.
	Number    int               `json:"number,omitempty"`
	Status    status.Status     `json:"status"`
	Workspace content.Workspace `json:"workspace"`
	Author    content.User      `json:"author"`
	Time      time.Time         `json:"time"`
	// Title is a snapshot's, or the first line of the publish's message.
	Title string `json:"title"`

	Lang   content.Lang `json:"lang,omitempty"`
	Path   content.Path `json:"path"`
	From   content.Path `json:"from,omitempty"`
	Change draft.Kind   `json:"change,omitempty"` // a snapshot has none
	Commit repo.Hash    `json:"commit,omitzero"`

	Authors   []content.User  `json:"authors"`
	Approvers []content.User  `json:"approvers"`
	Publisher content.User    `json:"publisher,omitempty"`
	Comments  []draft.Comment `json:"comments"`
	// Trail is every step up to its publish, and Comments only those that came with a comment.
	Trail []report.TrailStep `json:"trail"`
	// Discussion has the comments that decided nothing, oldest first.
	Discussion []report.Remark `json:"discussion,omitempty"`
	// Unreviewed says how it went live under a stage without approval, if it did: "in-place" for an admin's edit.
	Unreviewed ledger.Bypass `json:"unreviewed,omitempty"`
	// Upstream marks a version that was committed on the hosted branch. Its users are only the names that Git has.
	Upstream bool `json:"upstream,omitempty"`
	// Edits were made in place while it was published, and Amendments once it was old.
	Edits      []LogEdit `json:"edits,omitempty"`
	Amendments []LogEdit `json:"amendments,omitempty"`
}

// A LogEdit is a change to a version that made no new one.
type LogEdit struct {
	User  content.User `json:"user"`
	Time  time.Time    `json:"time"`
	Title string       `json:"title"`
	// Unreviewed says how it went live under a stage without approval, if it did: "in-place" for an admin's edit.
	Unreviewed ledger.Bypass `json:"unreviewed,omitempty"`
	Commit     repo.Hash     `json:"commit,omitzero"`
}

// Log lists a page of a record's versions or of the site's publishes, or describes one publish.
func Log(ctx context.Context, s txn.Session, r LogRequest) (LogResult, error) {
	limit, err := pageSize(r.Limit)
	if err != nil {
		return LogResult{}, err
	}
	if r.Record != "" && r.Commit != "" {
		return LogResult{}, problem.List{problem.New(problem.Usage, "a log is of one record or of one commit").Try("leave one of them out")}
	}
	if r.Saves && r.Record == "" {
		return LogResult{}, problem.List{problem.New(problem.Usage, "--saves lists the saves of one record").Try("name the record")}
	}
	return save.ReadIn(ctx, s, r.Workspace, func(w *txn.Workspace) (LogResult, error) {
		h, err := OpenHistory(w.Tx)
		switch {
		case err != nil:
			return LogResult{}, err
		case r.Saves:
			return savesLog(h, w, r, limit)
		case r.Record != "":
			return recordLog(h, w, r, limit)
		case r.Commit != "":
			return commitLog(h, r.Commit)
		}
		return siteLog(h, r.After, limit)
	})
}

// pageSize checks the limit that a request gives, where 0 asks for the default.
func pageSize(limit int) (int, error) {
	const defaultSize, maxSize = 100, 10_000
	if limit < 0 || limit > maxSize {
		return 0, problem.List{problem.New(problem.Usage, "a page holds 1 to %d entries, not %d", maxSize, limit).Try("ask for fewer, and follow next for the rest")}
	}
	return cmp.Or(limit, defaultSize), nil
}

func noSuchPage(after request.Cursor) error {
	return problem.New(problem.Usage, "no page of this listing ends at %.80q", after).Try("give the value of next from the page before, or start again")
}
