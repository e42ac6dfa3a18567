package records

import (
	"cmp"
	"fmt"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/engine/versions"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// tryAmend updates an old version in place. It reports false if that is not what the save asks for.
func tryAmend(tx *txn.Tx, r SaveRequest) (result report.Edit, amends bool, err error) {
	if !r.ForceCurrent || r.Version == "" {
		return result, false, nil
	}
	c, w, err := versions.OpenHistoryIn(tx, r.Workspace)
	if err != nil {
		return result, true, err
	}
	record, err := c.Find(w, r.Scope, r.Record)
	if err != nil {
		return result, true, err
	}
	v, err := c.Version(record, r.Version)
	if err == nil && v.Status.Pending() && v.Workspace != w.Name() {
		err = problem.New(problem.Usage, "version %s is a draft in workspace %s", v.Name, v.Workspace).At(record.Path).Try("add -w %s", v.Workspace)
	}
	if err != nil || !v.Past() {
		return result, err != nil, err
	}
	if !r.IfMatch.IsZero() && r.IfMatch != v.File.Hash {
		return result, true, matches(&draft.Draft{Work: v.File}, r.IfMatch)
	}
	result, err = amend(c, w, record, v, r)
	return result, true, err
}

func amend(c *versions.HistoryView, w *txn.Workspace, record versions.Subject, v *history.Version, r SaveRequest) (report.Edit, error) {
	result := report.Edit{Workspace: w.Name()}
	t, err := status.Next(status.Save{From: v.Status, Action: r.Action, At: r.At != "", ForceNew: r.ForceNew, ForceCurrent: true})
	if err != nil {
		return result, err
	}
	file := v.File
	if r.Content != nil {
		if limit, name := w.Live.Limits.Size(file.Path); int64(len(*r.Content)) > limit {
			return result, problem.New(problem.Invalid, "the file is larger than the %s limit of %d bytes", name, limit).At(record.Path).
				Try("make it smaller, or raise limits.%s in server.yaml", name)
		}
		file.File = w.AddFile(*r.Content, cmp.Or(file.Mode, repo.Regular))
	}
	event := hooks.Event{
		Workspace: v.Workspace, Actor: c.Tx.Guard.User, Action: status.Default, Message: r.Message,
		ID: record.Key.ID, Lang: record.Key.Lang, Path: record.Path, Change: draft.Modified,
		Transition: hooks.Transition{From: t.From, To: t.To},
	}
	if refusals := admitAmendment(c, w, record, event, t.Before, file); len(refusals) > 0 {
		return result, refusals
	}
	if file != v.File {
		if err := noteAmendment(c, record, history.Amendment{Act: c.Act(v.Name, v.FirstPath()), Message: r.Message, File: file.File}); err != nil {
			return result, err
		}
		c.Tx.Warn(w.Live.Describe(file.Path, file.File).Faults...)
		c.Tx.Note(fmt.Sprintf("amended version %s; live and the drafts are as they were, and Git keeps the original", v.Name))
		result.Changes = []report.Change{{ID: record.Key.ID, Lang: record.Key.Lang, Path: record.Path, Change: draft.Modified,
			Status: v.Status, Version: v.Name, Fields: report.ChangedFields(w, v.File, file)}}
	}
	c.Tx.Events = txn.AppendEvents(c.Tx.Events, event, t.After)
	return result, nil
}

// admitAmendment sends the before-events, and checks the right that they leave.
func admitAmendment(c *versions.HistoryView, w *txn.Workspace, record versions.Subject, event hooks.Event, names []status.Event, file draft.Placed) problem.List {
	event.Right = acl.Edit
	before := txn.AppendEvents(nil, event, names)
	refusals, warnings := c.Tx.Site.Hooks.Before(c.Tx.Ctx, before, func(content.Path) string { return w.Text(file) })
	c.Tx.Warn(warnings...)
	if right := before[len(before)-1].Right; right != acl.Edit {
		return append(refusals, c.Tx.Guard.Need(right, record.Place, record.Path)...)
	}
	return append(refusals, versions.NeedToEditHistory(w, record.Place, record.Path)...)
}

func noteAmendment(c *versions.HistoryView, record versions.Subject, a history.Amendment) error {
	notes, err := c.Notes.Read(record.Key)
	if err != nil {
		return err
	}
	notes.Amendments = append(notes.Amendments, a)
	if err := c.Notes.Write(notes); err != nil {
		return err
	}
	return c.StoreNotes(fmt.Sprintf("Amend version %s of %s", a.Version, record.Path))
}
