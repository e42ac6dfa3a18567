package versions

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"unicode"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/base/progress"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// SnapshotRequest has the fields of workspace.Snapshot, which documents them.
type SnapshotRequest struct {
	request.Scope
	Record request.Selector
	All    bool
	Title  string
}

// SnapshotResult has the fields of workspace.SnapshotResult, which documents them.
type SnapshotResult struct {
	txn.Report
	Versions []LogVersion
	Skipped  int
}

// Snapshot takes the snapshots.
func Snapshot(ctx context.Context, s txn.Session, r SnapshotRequest) (SnapshotResult, error) {
	if err := r.check(); err != nil {
		return SnapshotResult{}, err
	}
	return txn.Write(ctx, s, func(tx *txn.Tx) (result SnapshotResult, err error) {
		c, w, err := OpenHistoryIn(tx, r.Workspace)
		if err != nil {
			return result, err
		}
		drafts, many, err := r.choose(w)
		if err != nil {
			return result, err
		}
		for i, d := range drafts {
			if many {
				progress.Report(ctx, "taking snapshots", i, len(drafts))
			}
			taken, err := c.snapshot(w, d, r.Title, many)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return SnapshotResult{}, err
			}
			result.Versions = append(result.Versions, taken...)
		}
		if result.Skipped = len(drafts) - len(result.Versions); len(result.Versions) == 0 {
			return result, c.Err()
		}
		if len(drafts) == 1 {
			return result, c.StoreNotes("Snapshot " + string(drafts[0].Path()))
		}
		return result, c.StoreNotes(fmt.Sprintf("Snapshot %d records", len(result.Versions)))
	})
}

func (r SnapshotRequest) check() error {
	const longestTitle = 500
	switch {
	case r.All == (r.Record != ""):
		return problem.List{problem.New(problem.Usage, "name a record, or give --all").Try("for example: stet snapshot news/launch.yaml -m 'before the rewrite'")}
	case len(r.Title) > longestTitle || strings.ContainsFunc(r.Title, unicode.IsControl):
		return problem.List{problem.New(problem.Usage, "a snapshot's title is one line of at most %d bytes", longestTitle).Try("shorten it")}
	}
	return nil
}

// choose returns the records that are named, once the user is found to have the rights.
func (r SnapshotRequest) choose(w *txn.Workspace) (drafts []*draft.Draft, many bool, err error) {
	var under content.Path
	if r.All {
		err = w.Tx.Guard.NeedAdmin("", "snapshot every record").Err()
	} else {
		under, err = lookup.Find(w, r.Scope, r.Record)
	}
	if err = cmp.Or(err, w.Tx.Guard.NeedMembership(w.Name()).Err()); err != nil {
		return nil, false, err
	}
	if many = w.Work.IsFolder(under); !many {
		d, err := lookup.RecordAt(w, r.Scope, under)
		if drafts = append(drafts, d); err != nil {
			return nil, false, err
		}
	}
	for path, file := range w.Work.Files(under) {
		if many && path.MayBeRecord() && w.ShowsFile(path) && w.Work.Describe(path, file).Record {
			drafts = append(drafts, w.DraftAt(path))
		}
	}
	refusals := w.UnsavedProblems(func(p content.Path) bool { return p.Within(under) })
	for _, d := range drafts {
		refusals.Add(NeedToEditHistory(w, w.LivePlace(d), d.Path())...)
	}
	return drafts, many, refusals.Err()
}

// NeedToEditHistory lists what the user lacks to add to the history of the record at place.
func NeedToEditHistory(w *txn.Workspace, place, shown content.Path) problem.List {
	g := w.Tx.Guard
	if !g.IsAdmin() && w.Tx.Site.Schemas.Rules(w.Live.Tree)(place) {
		return g.NeedAdmin(shown, "change the policy or a schema")
	}
	return g.Need(acl.Edit, place, shown)
}

// snapshot returns the new version, or none if it may be skipped and is.
func (c *HistoryView) snapshot(w *txn.Workspace, d *draft.Draft, title string, skip bool) ([]LogVersion, error) {
	s := c.subjectOf(w, d)
	notes, err := c.Notes.Read(s.Key)
	if err != nil {
		return nil, err
	}
	if last := notes.LastSnapshot(); skip && last != nil && last.File == d.Work {
		return nil, nil
	}
	taken := history.Snapshot{Act: c.Act(draft.NewVersion(), ""), Title: title, Workspace: w.Name(), Parent: d.Version, Base: d.Base.Hash, File: d.Work}
	if now := c.Now(s.thread); d.Version == "" && now.Live() && now.File == d.Work.File {
		taken.Parent, taken.Workspace = c.VersionOf(now), content.Live
	} else if d.Version != "" {
		// The draft goes on changing, and comes after its snapshot rather than before.
		taken.Parent = d.Parent
	}
	notes.Snapshots = append(notes.Snapshots, taken)
	return []LogVersion{{
		Version: taken.Version, Parent: taken.Parent, Status: status.Archived, Workspace: taken.Workspace,
		Author: taken.User, Authors: []content.User{taken.User}, Time: taken.Time, Title: title, Lang: d.Lang, Path: d.Path(),
	}}, c.Notes.Write(notes)
}

func (c *HistoryView) Act(on content.Version, at content.Path) history.Act {
	return history.Act{Version: on, Path: at, User: c.Tx.Guard.User, Time: c.Tx.Stamp()}
}

func (c *HistoryView) StoreNotes(message string) error {
	update, err := c.Notes.Stage(c.Tx.Signature(c.Tx.Guard.User), message)
	if err = cmp.Or(err, c.Err()); err == nil {
		_, err = c.Tx.Apply(update)
	}
	return err
}
