package workspace

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
)

// Rollback makes a new version of a record from an old one, with today's ID,
// place, _access and unique fields. A version that was live exactly so, under
// today's stages, goes straight back. Any other becomes a draft in Workspace.
type Rollback struct {
	Scope
	Record  Selector `json:"record"`
	To      Version  `json:"to"`
	Message string   `json:"message,omitempty"`
	// Expect refuses unless a Diff from live to this version still has this digest.
	Expect Digest `json:"expect,omitempty"`
}

// Run rolls the record back.
func (r Rollback) Run(ctx context.Context, s Session) (EditResult, error) {
	if r.To == "" {
		return EditResult{}, Problems{problem.New(problem.Usage, "rollback needs --to").Try("to see its versions, run: stet log %s", problem.Shell(r.Record))}
	}
	return write(ctx, s, func(op *operation) (EditResult, error) {
		c, b, err := op.openChronicle(r.Workspace)
		if err != nil {
			return EditResult{}, err
		}
		record, err := c.find(b, r.Scope, r.Record)
		if err != nil {
			return EditResult{}, err
		}
		v, err := c.version(record, r.To)
		if err != nil {
			return EditResult{}, err
		}
		now := c.Now(record.thread)
		if now.Deleted() && b.pathOf(record.key) == "" {
			return EditResult{}, problem.New(problem.NotFound, "it is deleted, so it has no place to go back to").At(record.path).
				Try("bring it back first: %s", restoreCommand(b, record.path))
		}
		if err := r.expected(op.liveBranch(), now.Path); err != nil {
			return EditResult{}, err
		}
		unreviewed := c.NeedsReview(v, now)
		switch unversioned := now.Live() && !op.live.Policy.TypeOf(now.Path).Versioned; {
		case unreviewed == "" || unversioned:
			return r.straight(op.liveBranch(), now.Path, v, unreviewed == "")
		case b.isLive():
			return EditResult{}, problem.New(problem.Usage, "version %s %s, so it can only come back as a draft", v.Name, unreviewed).At(record.path).
				Try("name a workspace: stet rollback -w WORKSPACE %s --to %s", problem.Shell(record.path), v.Name)
		}
		result, err := r.asDraft(b, record, v)
		if err == nil && len(result.Changes) > 0 {
			op.note(fmt.Sprintf("version %s %s, so it came back as a draft", v.Name, unreviewed))
		}
		return result, err
	})
}

func (r Rollback) expected(live *branch, path Path) error {
	if r.Expect == "" {
		return nil
	}
	diff, err := diffVersions(live, Diff{Records: []Selector{Selector("/" + path)}, From: "live", To: r.To})
	if err == nil && diff.Digest != r.Expect {
		return problem.New(problem.Conflict, "it has changed since the two versions were compared").At(path).Try("compare them again")
	}
	return err
}

// straight publishes v at once. An unversioned record has no other way, reviewed or not.
func (r Rollback) straight(live *branch, path Path, v *history.Version, reviewed bool) (EditResult, error) {
	e, kept, err := rollBack(live, live.DraftAt(path), live.Live.Entry(path), v)
	if err != nil {
		return EditResult{}, err
	}
	if !e.Changes() && len(v.Entries) > 1 && v.Entries[0].File != v.File.File {
		live.op.note(fmt.Sprintf("version %s was edited in place; to have it as it was first published, give --to %s", v.Name, v.Entries[0].Commit.Short()))
	}
	message := cmp.Or(r.Message, fmt.Sprintf("Roll back %s to version %s", path, v.Name))
	return live.undo([]*edit.Edit{e}, kept, publication{message: message, reviewed: reviewed, refusals: e.Objections})
}

func (r Rollback) asDraft(b *branch, record subject, v *history.Version) (EditResult, error) {
	d, err := b.findRecord(Scope{}, Selector("/"+cmp.Or(b.pathOf(record.key), record.path)))
	if err != nil {
		return EditResult{}, err
	}
	today := cmp.Or(b.Counterpart(d), b.Work.Entry(d.Work.Path))
	e, kept, err := rollBack(b, d, today, v)
	if err != nil {
		return EditResult{}, err
	}
	if base := (draft.Placed{Path: d.Base.Path, File: today.File}); b.Counterpart(d) != nil && base != d.Base {
		e.Base = &base // or the merge would bring back what live has gained since
	}
	if !e.Changes() {
		return EditResult{Workspace: b.name(), Kept: kept}, e.Objections.Err()
	}
	// The draft that it replaces stays in the log.
	e.Step.ForceNew, e.Step.Message = d.Version != "", r.Message
	result, err := saveSound(b, b.editor(b.op.guard.User), []*edit.Edit{e})
	result.Kept = append(kept, result.Kept...)
	return result, err
}

// rollBack returns the edit that gives d the content of v, but for what stays as it is today.
func rollBack(b *branch, d *draft.Draft, today *index.Entry, v *history.Version) (*edit.Edit, []Kept, error) {
	file, kept, err := keeping(b, v.File.File, today, history.Lasting(today))
	if err != nil {
		return nil, nil, err
	}
	e := &edit.Edit{From: d, To: draft.Placed{Path: d.Work.Path, File: file}, Step: edit.Step{Parent: v.Name, Authors: v.UnreviewedWriters()}}
	p := guard.Publication{Workspace: b.name(), Result: b.LivePlace(d), Shown: d.Path(), Right: acl.Publish}
	if live := b.Counterpart(d); live != nil {
		p.Live = live.Path
	}
	e.Objections = slices.Concat(b.op.guard.NeedMembership(b.name()), b.op.guard.NeedToPublish(p))
	return e, kept, nil
}
