package workspace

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
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// Snapshot names the current state of a record, in a workspace or on live, as an archived version.
type Snapshot struct {
	Scope
	// Record may be a folder, which stands for the records under it that have changed since their last snapshot.
	Record Selector `json:"record,omitempty"`
	// All is the same for the whole site, and is for admins.
	All   bool   `json:"all,omitempty"`
	Title string `json:"title,omitempty"`
}

// A SnapshotResult lists the new versions.
type SnapshotResult struct {
	Report
	Versions []LogVersion `json:"versions"`
	// Skipped counts the records that had not changed since their last snapshot.
	Skipped int `json:"skipped"`
}

// Run takes the snapshots.
func (r Snapshot) Run(ctx context.Context, s Session) (SnapshotResult, error) {
	if err := r.check(); err != nil {
		return SnapshotResult{}, err
	}
	return write(ctx, s, func(op *operation) (result SnapshotResult, err error) {
		c, b, err := op.openChronicle(r.Workspace)
		if err != nil {
			return result, err
		}
		drafts, many, err := r.choose(b)
		if err != nil {
			return result, err
		}
		for i, d := range drafts {
			if many {
				progress.Report(ctx, "taking snapshots", i, len(drafts))
			}
			taken, err := c.snapshot(b, d, r.Title, many)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return SnapshotResult{}, err
			}
			result.Versions = append(result.Versions, taken...)
		}
		if result.Skipped = len(drafts) - len(result.Versions); len(result.Versions) == 0 {
			return result, c.Err()
		}
		if len(drafts) == 1 {
			return result, c.storeNotes("Snapshot " + string(drafts[0].Path()))
		}
		return result, c.storeNotes(fmt.Sprintf("Snapshot %d records", len(result.Versions)))
	})
}

func (r Snapshot) check() error {
	const longestTitle = 500
	switch {
	case r.All == (r.Record != ""):
		return Problems{problem.New(problem.Usage, "name a record, or give --all").Try("for example: stet snapshot news/launch.yaml -m 'before the rewrite'")}
	case len(r.Title) > longestTitle || strings.ContainsFunc(r.Title, unicode.IsControl):
		return Problems{problem.New(problem.Usage, "a snapshot's title is one line of at most %d bytes", longestTitle).Try("shorten it")}
	}
	return nil
}

// choose returns the records that are named, once the user is found to have the rights.
func (r Snapshot) choose(b *branch) (drafts []*draft.Draft, many bool, err error) {
	var under Path
	if r.All {
		err = b.op.guard.NeedAdmin("", "snapshot every record").Err()
	} else {
		under, err = b.find(r.Scope, r.Record)
	}
	if err = cmp.Or(err, b.op.guard.NeedMembership(b.name()).Err()); err != nil {
		return nil, false, err
	}
	if many = b.Work.IsFolder(under); !many {
		d, err := b.record(r.Scope, under)
		if drafts = append(drafts, d); err != nil {
			return nil, false, err
		}
	}
	for path, file := range b.Work.Files(under) {
		if many && path.MayBeRecord() && b.showsFile(path) && b.Work.Describe(path, file).Record {
			drafts = append(drafts, b.DraftAt(path))
		}
	}
	refusals := b.unsavedProblems(func(p Path) bool { return p.Within(under) })
	for _, d := range drafts {
		refusals.Add(needToEditHistory(b, b.LivePlace(d), d.Path())...)
	}
	return drafts, many, refusals.Err()
}

// needToEditHistory lists what the user lacks to add to the history of the record at place.
func needToEditHistory(b *branch, place, shown Path) Problems {
	g := b.op.guard
	if !g.IsAdmin() && b.op.site.schemas.Rules(b.Live.Tree)(place) {
		return g.NeedAdmin(shown, "change the policy or a schema")
	}
	return g.Need(acl.Edit, place, shown)
}

// snapshot returns the new version, or none if it may be skipped and is.
func (c *chronicle) snapshot(b *branch, d *draft.Draft, title string, skip bool) ([]LogVersion, error) {
	s := c.subjectOf(b, d)
	notes, err := c.notes.Read(s.key)
	if err != nil {
		return nil, err
	}
	if last := notes.LastSnapshot(); skip && last != nil && last.File == d.Work {
		return nil, nil
	}
	taken := history.Snapshot{Act: c.act(draft.NewVersion(), ""), Title: title, Workspace: b.name(), Parent: d.Version, Base: d.Base.Hash, File: d.Work}
	if now := c.Now(s.thread); d.Version == "" && now.Live() && now.File == d.Work.File {
		taken.Parent, taken.Workspace = c.VersionOf(now), content.Live
	} else if d.Version != "" {
		// The draft goes on changing, and comes after its snapshot rather than before.
		taken.Parent = d.Parent
	}
	notes.Snapshots = append(notes.Snapshots, taken)
	return []LogVersion{{
		Version: taken.Version, Parent: taken.Parent, Status: status.Archived, Workspace: taken.Workspace,
		Author: taken.User, Authors: []User{taken.User}, Time: taken.Time, Title: title, Lang: d.Lang, Path: d.Path(),
	}}, c.notes.Write(notes)
}

func (c *chronicle) act(on Version, at Path) history.Act {
	return history.Act{Version: on, Path: at, User: c.op.guard.User, Time: c.op.stamp()}
}

func (c *chronicle) storeNotes(message string) error {
	update, err := c.notes.Stage(c.op.signature(c.op.guard.User), message)
	if err = cmp.Or(err, c.Err()); err == nil {
		_, err = c.op.apply(update)
	}
	return err
}
