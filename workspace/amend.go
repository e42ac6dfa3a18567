package workspace

import (
	"cmp"
	"fmt"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// amend updates an old version in place. It reports false if that is not what the save asks for.
func (op *operation) amend(r Save) (result EditResult, amends bool, err error) {
	if !r.ForceCurrent || r.Version == "" {
		return result, false, nil
	}
	c, b, err := op.openChronicle(r.Workspace)
	if err != nil {
		return result, true, err
	}
	record, err := c.find(b, r.Scope, r.Record)
	if err != nil {
		return result, true, err
	}
	v, err := c.version(record, r.Version)
	if err == nil && v.Status.Pending() && v.Workspace != b.name() {
		err = problem.New(problem.Usage, "version %s is a draft in workspace %s", v.Name, v.Workspace).At(record.path).Try("add -w %s", v.Workspace)
	}
	if err != nil || !v.Past() {
		return result, err != nil, err
	}
	if !r.IfMatch.IsZero() && r.IfMatch != v.File.Hash {
		return result, true, matches(&draft.Draft{Work: v.File}, r.IfMatch)
	}
	result, err = c.amend(b, record, v, r)
	return result, true, err
}

func (c *chronicle) amend(b *branch, record subject, v *history.Version, r Save) (EditResult, error) {
	result := EditResult{Workspace: b.name()}
	t, err := status.Next(status.Save{From: v.Status, Action: r.Action, At: r.At != "", ForceNew: r.ForceNew, ForceCurrent: true})
	if err != nil {
		return result, err
	}
	file := v.File
	if r.Content != nil {
		if limit, name := b.Live.Limits.Size(file.Path); int64(len(*r.Content)) > limit {
			return result, problem.New(problem.Invalid, "the file is larger than the %s limit of %d bytes", name, limit).At(record.path).
				Try("make it smaller, or raise limits.%s in server.yaml", name)
		}
		file.File = b.addFile(*r.Content, cmp.Or(file.Mode, repo.Regular))
	}
	event := hooks.Event{
		Workspace: v.Workspace, Actor: c.op.guard.User, Action: status.Default, Message: r.Message,
		ID: record.key.ID, Lang: record.key.Lang, Path: record.path, Change: draft.Modified,
		Transition: hooks.Transition{From: t.From, To: t.To},
	}
	if refusals := c.admitAmendment(b, record, event, t.Before, file); len(refusals) > 0 {
		return result, refusals
	}
	if file != v.File {
		if err := c.noteAmendment(record, history.Amendment{Act: c.act(v.Name, v.FirstPath()), Message: r.Message, File: file.File}); err != nil {
			return result, err
		}
		c.op.warn(b.Live.Describe(file.Path, file.File).Faults...)
		c.op.note(fmt.Sprintf("amended version %s; live and the drafts are as they were, and Git keeps the original", v.Name))
		result.Changes = []Change{{ID: record.key.ID, Lang: record.key.Lang, Path: record.path, Change: draft.Modified,
			Status: v.Status, Version: v.Name, Fields: b.changedFields(v.File, file)}}
	}
	c.op.events = appendEvents(c.op.events, event, t.After)
	return result, nil
}

// admitAmendment sends the before-events, and checks the right that they leave.
func (c *chronicle) admitAmendment(b *branch, record subject, event hooks.Event, names []status.Event, file draft.Placed) Problems {
	event.Right = acl.Edit
	before := appendEvents(nil, event, names)
	refusals, warnings := c.op.site.hooks.Before(c.op.ctx, before, func(Path) string { return b.text(file) })
	c.op.warn(warnings...)
	if right := before[len(before)-1].Right; right != acl.Edit {
		return append(refusals, c.op.guard.Need(right, record.place, record.path)...)
	}
	return append(refusals, needToEditHistory(b, record.place, record.path)...)
}

func (c *chronicle) noteAmendment(record subject, a history.Amendment) error {
	notes, err := c.notes.Read(record.key)
	if err != nil {
		return err
	}
	notes.Amendments = append(notes.Amendments, a)
	if err := c.notes.Write(notes); err != nil {
		return err
	}
	return c.storeNotes(fmt.Sprintf("Amend version %s of %s", a.Version, record.path))
}
